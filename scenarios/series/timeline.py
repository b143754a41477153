"""Which year each row belongs to, and a column's values by year."""

import math
import re
from dataclasses import dataclass

import numpy as np

from scenarios.files import limits
from scenarios.files.dates import look_like_years, parse_year
from scenarios.files.numerals import is_missing, is_spreadsheet_error
from scenarios.files.tables import cell_text, check_years
from scenarios.files.vocabulary import compact, mentions, plain
from scenarios.series.sources import Source, Variable, matching, no_such_column
from simulator.errors import InputError, require
from simulator.wording import quoted, quoted_listing, spans

_NINES = re.compile(r"-99+(?:\.9+)?")
#: Also written for a missing value, but possible as a real one. Pointed out if this many times all the others.
_HIGH_NINES, _FAR_ABOVE = (9999, 99999), 3


@dataclass(frozen=True, eq=False)
class Timeline:
    """A column of years, and the row of each year in it."""

    column: Variable
    rows: dict[int, int]


def year_columns(sources: list[Source], wanted: str | None) -> list[Variable]:
    """Each source's column of years. `wanted` applies to the sources that have it."""
    named = [matching(wanted, source.variables) if wanted else [] for source in sources]
    if wanted and not any(named):
        raise no_such_column(wanted, [each for source in sources for each in source.variables], "--year")
    return [found[0] if found else _year_column(source) for found, source in zip(named, sources, strict=True)]


def _year_column(source: Source) -> Variable:
    variables = source.variables
    named = [each for each in variables if each.kind == "year" and any(map(parse_year, each.cells[:50]))]
    timed = [each for each in variables if each.kind == "time" and any(map(parse_year, each.cells[:50]))]
    unnamed = [each for each in variables if each.kind in ("unknown", "other") or each.meaning.symbol]
    found = [each for each in named + timed if look_like_years(each.cells)] or named
    found = found or [each for each in unnamed if look_like_years(each.cells)][:1] or timed
    require(
        found,
        f"{source.origin.title}: no column of years was found among "
        f"{quoted_listing(each.label for each in variables)}. Name it with --year.",
    )
    return found[0]


def own_years(variable: Variable, source: Source, main: Variable) -> Variable:
    """The years that go with a column: timeI for SPiCT's obsI, or the nearest in tables set side by side."""
    name = compact(variable.name)
    is_spict = name.startswith("obs") and name != "obsc"
    for wanted in ("time" + name[3:], "time" + name[3:4]) if is_spict else (name + "year",):
        if wanted in source.by_compact_name:
            found = [each for each in source.variables if wanted in (compact(each.name), compact(each.label))]
            return min(found, key=lambda each: abs(each.position - variable.position))
    between = source.variables[main.position + 1 : variable.position]
    before = [each for each in between if each.kind == "year" or (each.header and each.header == main.header)]
    starts_table = [each for each in before if each.position > main.position + 1 and look_like_years(each.cells)]
    return starts_table[-1] if starts_table else main


def row_years(column: Variable) -> list[tuple[int, bool] | None]:
    """Each row's year. A number far from the other years, such as their sum in a row of totals, is none."""
    parsed = [parse_year(cell) for cell in column.cells]
    years = sorted({each[0] for each in parsed if each})
    middle = years[(len(years) - 1) // 2] if years else 0
    reach = limits.YEARS + len(years)
    return [each if each and abs(each[0] - middle) <= reach else None for each in parsed]


def read_timeline(column: Variable, used: list[Variable], source: Source, notes: list[str]) -> Timeline:
    """Give each row its year. A row without one must be a total, a note, or empty in the columns `used`."""
    rows: dict[int, int] = {}
    yearless, inexact = [], None
    for row, (cell, parsed) in enumerate(zip(column.cells, row_years(column), strict=True)):
        if parsed is None:
            yearless.append(row)
            continue
        year, has_more = parsed
        if year in rows:
            raise InputError(
                f"{column.place(row)}: the year {year} is also in {column.origin.row_word} "
                f"{column.lines[rows[year]]}. Give one row a year: add up months or fleets, give each "
                "index a column, or choose one stock with --stock."
            )
        rows[year] = row
        if has_more and inexact is None:
            inexact = f"{quoted(cell)} was read as {year}"
        check_years(column.origin.title, len(rows))
    require(rows, f"{column.origin.title}: {quoted(column.label)} holds no years. Name their column with --year.")
    if inexact:
        notes.append(f"{column.origin.title}: in {quoted(column.label)}, {inexact}, and the rest likewise.")

    dated = list(rows.values())
    left_out = [column.lines[row] for row in yearless if _is_remark(row, dated, column, used, source)]
    if left_out:
        where = f"{column.origin.row_word} {spans(left_out)}"
        notes.append(f"{column.origin.title}: totals or notes with no year were left out ({where}).")
    return Timeline(column, rows)


def _is_remark(row: int, dated: list[int], column: Variable, used: list[Variable], source: Source) -> bool:
    """True for a row to report as left out, False for an empty one. Data without a year are refused."""
    numbers = [each for each in used if not math.isnan(each.numbers.values[row])]
    words = [each for each in used if each.numbers.unreadable[row]]
    label = column.cells[row]
    if not numbers:
        if words and dated[0] < row < dated[-1] and not is_missing(label):
            repeats_header = all(plain(each.header).startswith(plain(cell_text(each.cells[row]))) for each in words)
            require(
                repeats_header, f"{column.place(row)}: another table seems to start here. Give each table its own file."
            )
        return bool(words) or not is_missing(label)
    if any(isinstance(cell := each.cells[row], str) and mentions(cell, "summary") for each in source.variables):
        return True
    if row > dated[-1]:
        set_apart = column.lines[row] - column.lines[dated[-1]] > row - dated[-1]
        if (set_apart and not re.search(r"\d{4}", cell_text(label))) or _is_sum(numbers[0], row, dated):
            return True
    fault = "the year is missing" if is_missing(label) else f"{quoted(label)} is not a year"
    if parse_year(label):
        raise InputError(f"{column.place(row)}: {fault} near the others. Write every year in full, such as 1998.")
    raise InputError(f"{column.place(row)}: {fault}. Write the year, such as 1998 or 1998/99, or remove the row.")


def _is_sum(variable: Variable, row: int, dated: list[int]) -> bool:
    values = variable.numbers.values
    return math.isclose(values[row], float(np.nansum(values[dated])), rel_tol=1e-3)


def values_by_year(variable: Variable, timeline: Timeline, role: str, notes: list[str]) -> dict[int, float]:
    """A column's values, without the missing ones. Only a covariate may be negative."""
    _check_decimal_mark(variable, role, notes)
    values, marked = {}, {}
    for year, row in timeline.rows.items():
        value, cell = float(variable.numbers.values[row]), variable.cells[row]
        if variable.numbers.unreadable[row]:
            raise InputError(
                f"{variable.place(row)}: {quoted(cell)} in {quoted(variable.label)} is not a usable number "
                f'(the decimal mark is "{variable.numbers.decimal}"). Correct it, or write NA.'
            )
        if _marks_missing(value, role) or is_spreadsheet_error(cell):
            marked[year] = cell
        elif value < 0 and role != "covariate":
            raise InputError(
                f"{variable.place(row)}: the {role} {quoted(variable.label)} is negative ({value:g}) "
                f"in {year}. Correct it, or write NA if it is missing."
            )
        elif not math.isnan(value):
            values[year] = value
    if marked:
        marks = quoted_listing(dict.fromkeys(map(cell_text, marked.values())))
        notes.append(f"{quoted(variable.label)}: {marks} was taken as missing in {spans(marked)}.")
    if role in ("catch", "index", "effort"):
        _note_high_nines(variable, values, notes)
    return values


def _note_high_nines(variable: Variable, values: dict[int, float], notes: list[str]) -> None:
    largest = max((value for value in values.values() if value not in _HIGH_NINES), default=0)
    for nines in _HIGH_NINES:
        years = [year for year, value in values.items() if value == nines]
        if years and 0 < _FAR_ABOVE * largest < nines:
            notes.append(
                f"{quoted(variable.label)} is {nines} in {spans(years)}, far above its other values, and was used "
                "as it is. If that marks a missing value, write NA."
            )


def _marks_missing(value: float, role: str) -> bool:
    if not value < 0:
        return False
    return _NINES.fullmatch(f"{value:.15g}") is not None or (role in ("index", "effort", "error") and value in (-1, -9))


def _check_decimal_mark(variable: Variable, role: str, notes: list[str]) -> None:
    numbers = variable.numbers
    if numbers.doubtful is None:
        return
    example = f"{variable.origin.title}: {quoted(numbers.doubtful)} in {quoted(variable.label)}"
    require(
        numbers.settled,
        f'{example} may have a decimal or a thousands mark. Give the decimal mark: --decimal "." or ",".',
    )
    if numbers.decimal == "," or "," in numbers.doubtful or role in ("catch", "effort"):
        mark = "decimals" if numbers.decimal in numbers.doubtful else "thousands"
        notes.append(f"{example} was read with its mark as that of {mark}. If that is wrong, give --decimal.")
