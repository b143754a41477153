"""Make one name for each column from the rows of a header, and check that the data line up with it."""

from itertools import pairwise, zip_longest

from scenarios.series.numerals import is_missing, is_number
from scenarios.series.row_kinds import is_aside, is_comment, is_data, is_flags, is_units_row, mostly_numbers
from scenarios.series.tables import Cell, Grid, Origin, cell_text
from scenarios.series.units import is_unit, without_brackets
from scenarios.series.wording import quoted
from scenarios.series.years import calendar_year, look_like_years
from simulator.errors import InputError, require

#: The most rows that a header, with its descriptions and units, takes up.
HEADER_DEPTH = 6


def column_names(grid: Grid, header: int | None, start: int, body: list[list[Cell]]) -> tuple[list[str], list[str]]:
    """Each column's header, joined with the rows under it, and its group from the row above."""
    if header is None:
        return [], []
    names = [cell_text(cell) for cell in grid.rows[header]]
    if is_comment(grid.rows[header]):
        names[0] = names[0].lstrip("#/ ")
    for row in grid.rows[header + 1 : start][:HEADER_DEPTH]:
        if not is_aside(row) and not is_flags(row):
            names = _joined(names, row, grid.origin)
    groups = _groups(grid, header)[: len(names)]
    if body and has_row_names(grid, header, body[:20]):
        return ["", *names], []
    return names, groups


def has_row_names(grid: Grid, header: int, body: list[list[Cell]]) -> bool:
    width = len(grid.rows[header])
    return (
        grid.origin.delimiter is not None
        and all(len(row) == width + 1 for row in body)
        and look_like_years([row[1] for row in body])
        and not look_like_years([row[0] for row in body])
    )


def _joined(names: list[str], row: list[Cell], origin: Origin) -> list[str]:
    texts = ["" if is_missing(cell) else cell_text(cell) for cell in row]
    are_units = is_units_row(row)
    if origin.delimiter == " " and len(texts) != len(names):
        if not are_units:
            return names
        require(
            len(texts) == len(names) - 1,
            f"{origin.title}: the units under the header cannot be matched to the columns. "
            "Put each in brackets after its header.",
        )
        texts = ["", *texts]
    joined, spanning = [], ""
    for name, text in zip_longest(names, texts, fillvalue=""):
        spanning = name or spanning
        if text and (are_units or is_unit(text)):
            joined.append(f"{name} ({text if without_brackets(text) else text[1:-1]})".strip())
        else:
            joined.append(f"{spanning} {text}".strip() if text else name)
    return joined


def _groups(grid: Grid, header: int) -> list[str]:
    if header == 0 or grid.lines[header] - grid.lines[header - 1] > 1 or grid.origin.delimiter == " ":
        return []
    row = grid.rows[header - 1]
    if is_comment(row) or is_data(row) or not any(row[1:]):
        return []
    if is_units_row(row):
        return [f"({cell_text(cell)})" if cell else "" for cell in row]
    groups = [""]
    for cell, _ in zip_longest(row, grid.rows[header], fillvalue=""):
        groups.append(cell_text(cell) or groups[-1])
    return groups[1:]


def check_lengths(grid: Grid, width: int, body: list[list[Cell]], lines: list[int]) -> None:
    """Refuse rows whose numbers may have slipped into the wrong columns."""
    if grid.origin.transposed:
        return
    spaced = grid.origin.delimiter == " "
    some_fit = any(len(row) == width for row in body)
    for row, line in zip(body, lines, strict=True):
        if len(row) == width or not (is_number(row[0]) or calendar_year(row[0]) or mostly_numbers(row)):
            continue
        if spaced and (len(row) < width or any(map(is_number, row[width:]))):
            remedy = "Write NA in empty cells, and put names that hold spaces in quotes."
        elif any(map(is_number, row[width:])) or (len(row) > width and some_fit and _has_split_number(row)):
            remedy = f"Give every column a header, and quote numbers that hold {quoted(grid.origin.delimiter)}."
        else:
            continue
        raise InputError(f"{grid.origin.place(line)} has {len(row)} cells, but the header has {width}. {remedy}")


def _has_split_number(row: list[Cell]) -> bool:
    """Whether two neighbouring cells could be the halves of "1,234"."""
    digits = [len(cell) if isinstance(cell, str) and cell.isdigit() else 0 for cell in row]
    return any(0 < first <= 3 and second == 3 for first, second in pairwise(digits))
