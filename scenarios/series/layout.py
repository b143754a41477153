"""Find the header and the body among titles, comments and units rows."""

from collections.abc import Callable
from dataclasses import replace
from itertools import takewhile, zip_longest

from scenarios.series import limits
from scenarios.series.header_rows import HEADER_DEPTH, check_lengths, column_names, has_row_names
from scenarios.series.numerals import is_number
from scenarios.series.row_kinds import (
    counts_up,
    has_numbers,
    is_aside,
    is_comment,
    is_data,
    is_flags,
    is_units_row,
    mostly_numbers,
)
from scenarios.series.tables import Cell, Field, Grid, Table, cell_text, check_size
from scenarios.series.wording import spans
from scenarios.series.years import calendar_year, parse_year
from simulator.errors import require

_FOOTER_ROWS = 20


def find_table(grid: Grid, is_key: Callable[[str], bool]) -> Table:
    """Split a grid into header and columns. `is_key` recognizes the header of the column of years or dates.

    A table whose years run across is turned. Totals and notes below the table stay in it as rows, since only
    a reader that knows the columns can tell them from data.
    """
    require(grid.rows, f"{grid.origin.title} is empty. It needs a header, and a row for each year.")
    found = _by_key(grid, is_key)
    across = None if found else _row_of_years(grid)
    titles: list[list[Cell]] = []
    if across is not None:
        titles, grid = grid.rows[:across], _turned(grid, across)
        found = _by_key(grid, is_key)
    header, start = found or _by_numbers(grid)

    kept = [row for row in range(start, len(grid.rows)) if not is_comment(grid.rows[row])]
    body, lines = [grid.rows[row] for row in kept], [grid.lines[row] for row in kept]
    names, groups = column_names(grid, header, start, body)
    if grid.origin.delimiter and names:
        check_lengths(grid, len(names), body, lines)

    columns = zip_longest(*body, fillvalue="")
    fields = tuple(
        Field(name or "", cells or ("",) * len(body), group or "")
        for name, group, cells in zip_longest(names, groups, columns)
    )
    word = grid.origin.row_word
    where = "no header" if header is None else f"header in {word} {grid.lines[header]}"
    commented = set(grid.lines[start:]) - set(lines)
    above = [row for at, row in enumerate(grid.rows[:start]) if header is None or at < header or is_aside(row)]
    around = titles + above[-limits.HEADER_ROWS :]
    around += [row for row in grid.rows[start:][-_FOOTER_ROWS:] if not any(map(is_number, row[:1]))]
    return Table(
        replace(grid.origin, layout=f"{grid.origin.layout}, {where}"),
        fields,
        lines,
        remarks=tuple(" ".join(filter(None, map(cell_text, row))) for row in around if not has_numbers(row)),
        notes=(f"{grid.origin.title}: comments left out ({word} {spans(commented)}).",) if commented else (),
    )


def _top(grid: Grid) -> list[list[Cell]]:
    """The rows in which the header is looked for."""
    rows = grid.rows[: limits.HEADER_ROWS]
    return rows[: limits.HEADER_CELLS // max(1, *(sum(map(bool, row)) for row in rows))]


def _by_key(grid: Grid, is_key: Callable[[str], bool]) -> tuple[int, int] | None:
    """The rows of the header and of the first data, where a key header stands above years."""
    rows = grid.rows
    header: int | None = None
    keys: list[int] = []
    for number, row in enumerate(_top(grid)):
        if header is not None and is_data(row):
            if _heads_years(grid, header, keys, number):
                return header, number
            header = None
        named = [at for at, cell in enumerate(row) if isinstance(cell, str) and cell and is_key(cell)]
        named = [at for at in named if not parse_year(row[at])]
        is_near = header is not None and number - header <= HEADER_DEPTH and not is_comment(rows[header])
        explains_header = is_near and (is_comment(row) or is_units_row(row))
        if named and sum(map(bool, row)) > 1 and not explains_header:
            header, keys = number, named
    return None


def _heads_years(grid: Grid, header: int, keys: list[int], start: int) -> bool:
    # R writes row names with no header above them, which moves the years one cell to the right.
    shift = has_row_names(grid, header, grid.rows[start : start + 20])
    first_rows = takewhile(is_data, grid.rows[start : start + 5])
    below = [row[at + shift] for row in first_rows for at in keys if at + shift < len(row)]
    return any(map(parse_year, below)) and not counts_up(grid.rows[header])


def _by_numbers(grid: Grid) -> tuple[int | None, int]:
    """The same for any table: the data begin where two rows of numbers follow each other."""
    rows = _top(grid)
    starts = [
        number
        for number, row in enumerate(rows)
        if is_data(row) and all(map(is_data, rows[number + 1 : number + 2])) and mostly_numbers(row)
    ]
    starts = starts or [number for number, row in enumerate(rows) if is_data(row)]
    require(starts, f"{grid.origin.title}: no rows of numbers were found. It needs a header, and a row for each year.")
    start = starts[0]
    while start > 1 and is_data(rows[start - 1]) and calendar_year(rows[start - 1][0]):
        start -= 1
    above = [row for row in range(max(start - HEADER_DEPTH, 0), start) if sum(map(bool, rows[row])) > 1]
    named = [row for row in above if not is_units_row(rows[row])] or above
    named = [row for row in named if not is_comment(rows[row]) or len(rows[row]) == len(rows[start])]
    named = [row for row in named if not is_flags(rows[row])]
    return (named[-1] if named else None), start


def _row_of_years(grid: Grid) -> int | None:
    return next((number for number, row in enumerate(_top(grid)) if counts_up(row)), None)


def _turned(grid: Grid, first: int) -> Grid:
    rows = [row for row in grid.rows[first:] if not is_comment(row)]
    check_size(grid.origin.title, max(map(len, rows), default=0), len(rows))
    if grid.origin.delimiter and rows:
        check_lengths(grid, len(rows[0]), grid.rows[first:], grid.lines[first:])
    turned = {number: list(row) for number, row in enumerate(zip_longest(*rows, fillvalue=""), 1) if any(row)}
    require(turned, f"{grid.origin.title} holds only comments. It needs a header, and a row for each year.")
    origin = replace(grid.origin, layout=f"{grid.origin.layout}, years across", transposed=True)
    return Grid(origin, list(turned.values()), list(turned))
