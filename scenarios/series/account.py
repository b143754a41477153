"""Say what became of each column, and which options would read the same again."""

from dataclasses import replace

from scenarios.series.decoding import GUESSED
from scenarios.series.records import Column, Options, Role
from scenarios.series.roles import Roles
from scenarios.series.sources import Source, Variable, matching, reference
from scenarios.series.wording import quoted

_WHY_UNUSED = {
    "year": "another column gives the years",
    "time": "a time, not an index",
    "error": "an error or a limit that belongs to no index in use",
    "derived": "not an observed catch, index or effort",
    "money": "a price or a cost, not an index",
    "environment": "environmental: used only when named as a covariate",
    "catch": "another column is the catch (see --catch)",
    "index": "not among the indices chosen (see --index)",
    "effort": "not the effort chosen (see --effort)",
    "stock": "names the stock",
    "other": "not a catch, index or effort",
    "unknown": "the header is not recognized (see --catch, --index and --effort)",
}


def describe_columns(
    sources: list[Source],
    roles: Roles,
    options: Options,
    indices: dict[Variable, str],
    years: set[Variable],
    stock: list[Variable],
) -> tuple[Column, ...]:
    """Every column that has a header or a value. `indices` are those that reached the series."""
    found: dict[Variable, tuple[Role, str]] = {}
    for each in roles.indices:
        found[each] = ("index", _why(each, "index", bool(options.index)))
        if each not in indices:
            found[each] = ("unused", "no value above zero in the years of the catch")
        elif each in roles.errors:
            found[roles.errors[each]] = ("error", f"the error of {quoted(indices[each])}")
    found |= {each: ("year", _why(each, "year", bool(options.year))) for each in (*roles.years, *years)}
    found |= {each: ("catch", _why(each, "catch", bool(options.catch))) for each in roles.catch}
    found |= dict.fromkeys(roles.covariates.values(), ("covariate", "named as a covariate"))
    found |= dict.fromkeys(stock, ("stock", "names the stock"))
    if roles.effort:
        use = "recorded beside the index" if roles.indices else "catch divided by it is the index"
        found[roles.effort] = ("effort", use)
    return tuple(
        Column(source.origin.name, each.label, *found.get(each) or ("unused", _why_unused(each)))
        for source in sources
        for each in source.variables
        if each.header or not each.is_empty
    )


def _why(variable: Variable, role: str, named: bool) -> str:
    if named:
        return f"named by --{role}"
    if variable.kind == role or (role, variable.kind) == ("year", "time"):
        return "by its header"
    return "by its values" if role == "year" else "by the file's name and its other columns"


def _why_unused(variable: Variable) -> str:
    if variable.is_empty:
        return "no values"
    if not variable.is_numeric and variable.kind in ("unknown", "other"):
        return "text"
    return _WHY_UNUSED[variable.kind] if variable.header else "no header"


def explicit_options(sources: list[Source], roles: Roles, options: Options) -> Options:
    """The options with each choice that the reader made written out, where one value serves all sources."""
    sheets = {source.origin.sheet for source in sources} - {None}
    encodings = {source.origin.encoding for source in sources} - {None}
    year = reference(roles.years[0], sources[0].variables)
    serves_all = all(
        matching(year, source.variables)[:1] == [column] for source, column in zip(sources, roles.years, strict=True)
    )
    # Naming the effort alone would put it in the place of the index.
    effort = roles.effort if options.effort is not None or not roles.indices else None
    return replace(
        options,
        year=year if serves_all else options.year,
        catch=tuple(reference(each, roles.nameable) for each in roles.catch),
        index=tuple(reference(each, roles.nameable) for each in roles.indices),
        effort=reference(effort, roles.nameable) if effort else None,
        sheet=sheets.pop() if len(sheets) == 1 else options.sheet,
        encoding=encodings.pop() if len(encodings) == 1 and encodings <= set(GUESSED) else options.encoding,
    )
