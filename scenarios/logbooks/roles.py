"""Which columns of a logbook hold what."""

from dataclasses import dataclass
from functools import partial
from re import search

from scenarios.files.units import without_brackets
from scenarios.files.vocabulary import any_of, choices, compact, plain
from scenarios.files.vocabulary import vocabulary as words_of
from scenarios.logbooks.section import Logbook
from scenarios.series.headers import meaning
from simulator.errors import Note, note, require

#: The options that name a column, each also the common reader's word for what it holds.
_NAMED = ("year", "catch", "effort", "index")
#: The words in this package's vocabulary.toml.
vocabulary = partial(words_of, "scenarios.logbooks")


@dataclass(frozen=True)
class Roles:
    """Positions of columns.

    Attributes:
        at: By role: year, date, month, lon, lat, catch, effort, index and stock, for those that are there.
        names: What each column is called in formulas and results.
    """

    at: dict[str, int]
    groups: list[int]
    covariates: list[int]
    names: list[str]


def matches(wanted: str, headers: list[str]) -> list[int]:
    """The columns that a name means: exactly, or else in any letter case, or else without units and punctuation."""
    tests = (str, str.casefold, compact, lambda text: compact(without_brackets(text)))
    found = ([at for at, each in enumerate(headers) if test(each) == test(wanted) != ""] for test in tests)
    return next(filter(None, found), [])


def locate(title: str, wanted: str, headers: list[str], asker: Note | str) -> int:
    """The one column that a name means."""
    found = matches(wanted, headers)
    require(
        found, note("logbook_column_absent", file=title, wanted=wanted, asker=asker, choices=choices(wanted, headers))
    )
    require(len(found) == 1, note("logbook_column_ambiguous", file=title, count=len(found), wanted=wanted))
    return found[0]


def find_roles(title: str, headers: list[str], options: Logbook, notes: list[Note]) -> Roles:
    """Go by the options, and then by the headers."""
    require(any(headers), note("logbook_without_header", file=title))
    given = {role: name for role in _NAMED if (name := getattr(options, role))}
    at = {role: locate(title, name, headers, f"--{role}") for role, name in given.items()}
    require(len(set(at.values())) == len(at), note("column_named_twice", file=title))

    def spare(found: list[int]) -> list[int]:
        return [each for each in found if each not in at.values()]

    for role, entry in vocabulary()["roles"].items():
        if found := spare(_listed(headers, entry)):
            at[role] = found[0]
            if len(found) > 1:
                others = [headers[each] for each in found[1:]]
                notes.append(note("role_guessed", column=headers[found[0]], role=role, others=others))
    grouped = {name: found[0] for name, entry in vocabulary()["groups"].items() if (found := _listed(headers, entry))}
    kinds = [meaning(header) for header in headers]
    for role in (*_NAMED, "stock"):
        is_needless = role in at or (role == "index" and {"catch", "effort"} <= at.keys())
        found = [each for each, kind in enumerate(kinds) if kind.kind == role and each not in grouped.values()]
        found = [] if is_needless else _likeliest(role, headers, spare(found))
        if len(found) > 1 and role in ("catch", "effort") and "index" in given:
            continue
        rivals = [headers[each] for each in found]
        require(len(found) < 2 or role == "stock", note("role_ambiguous", file=title, columns=rivals, role=role))
        at |= {role: found[0]} if found else {}
    times = spare([each for each, kind in enumerate(kinds) if kind.kind == "time"])
    if times and not {"year", "date"} & at.keys():
        at["date"] = times[0]

    require({"year", "date"} & at.keys(), note("logbook_without_years", file=title, headers=headers))
    has_cpue = "index" in at or {"catch", "effort"} <= at.keys()
    require(has_cpue, note("logbook_without_cpue", file=title, headers=headers))
    measured = [each for each, kind in enumerate(kinds) if kind.kind == "environment"]
    measured += [each for entry in vocabulary()["covariates"].values() for each in _listed(headers, entry)]
    groups = spare([each for name, each in grouped.items() if name != "quarter" or not {"month", "date"} & at.keys()])
    known = {each: role for role, each in (grouped | at).items() if role not in ("stock", "index")}
    return Roles(at, groups, sorted(set(spare(measured))), _names(headers, known))


def _listed(headers: list[str], entry: dict[str, list[str]]) -> list[int]:
    texts = [plain(without_brackets(header)) for header in headers]
    named = [at for at, text in enumerate(texts) if text in entry.get("names", ())]
    return named or [at for at, text in enumerate(texts) if search(any_of(entry.get("words", ())), text)]


def _likeliest(role: str, headers: list[str], found: list[int]) -> list[int]:
    """Of several, the header that is the role's own word. Identifiers, such as "trip_id", are never measurements."""
    texts = {at: plain(without_brackets(headers[at])) for at in found}
    if role != "stock":
        texts = {at: text for at, text in texts.items() if not search(r"\b(id|code|name|key)$", text)}
    exact = [at for at, text in texts.items() if text == ("cpue" if role == "index" else role)]
    return exact or [at for at in texts if not meaning(headers[at]).symbol] or list(texts)


def _names(headers: list[str], known: dict[int, str]) -> list[str]:
    names = [without_brackets(header) or header or f"column {at + 1}" for at, header in enumerate(headers)]
    taken = [*known.values(), "year", "month", *(name for at, name in enumerate(names) if at not in known)]
    return [known.get(at) or (name if taken.count(name) == 1 else f"{name} {at + 1}") for at, name in enumerate(names)]
