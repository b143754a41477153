"""Tell rows apart by their looks: data, comments, units and years set across."""

from itertools import pairwise

from scenarios.series.numerals import is_missing, is_number, is_spreadsheet_error
from scenarios.series.tables import Cell, cell_text
from scenarios.series.units import is_unit
from scenarios.series.vocabulary import mentions
from scenarios.series.years import calendar_year, look_like_years


def is_comment(row: list[Cell]) -> bool:
    first = row[0]
    return isinstance(first, str) and first.startswith(("#", "//", "```")) and not is_spreadsheet_error(first)


def is_aside(row: list[Cell]) -> bool:
    """Whether a row near the header is a comment or a subheading, and not a row of names or units."""
    return is_comment(row) or not any(row[1:])


def has_numbers(row: list[Cell]) -> bool:
    return sum(map(is_number, row)) > 1


def mostly_numbers(row: list[Cell]) -> bool:
    first = next(cell for cell in row if cell != "")
    return bool(calendar_year(first)) or (has_numbers(row) and 2 * sum(map(is_number, row)) >= sum(map(bool, row)))


def is_data(row: list[Cell]) -> bool:
    return not is_comment(row) and any(is_number(cell) or calendar_year(cell) for cell in row)


def is_units_row(row: list[Cell]) -> bool:
    texts = [text for cell in row if not is_missing(cell) and (text := cell_text(cell))]
    if texts and len(texts[0]) <= 10 and mentions(texts[0], "unit"):
        return True
    units = [text for text in texts if is_unit(text) and not is_number(text)]
    # "Year", "Y" and "C" are units, but a row of nothing else is a header.
    telling = [text for text in units if text.casefold() not in ("year", "yr", "y", "c", "a", "d", "年")]
    return bool(telling) and 2 * len(units) > len(texts) - 1


def is_flags(row: list[Cell]) -> bool:
    return sum(cell in ("Y", "N") for cell in row) >= max(sum(map(bool, row)) - 1, 2)


def counts_up(row: list[Cell]) -> bool:
    years = [calendar_year(cell) for cell in row]
    steps = [later - earlier for earlier, later in pairwise(years) if earlier and later]
    return len(steps) >= 2 and set(steps) in ({1}, {-1}) and look_like_years(row[1:])
