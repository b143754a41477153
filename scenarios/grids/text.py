"""A long table in a text file: its header is found in the first lines, and pandas parses the rest in blocks."""

import re
from pathlib import Path

from scenarios.grids import limits
from scenarios.grids.columns import NEEDED, Columns, find_columns, is_header, is_units_row
from scenarios.grids.grid import Grid
from scenarios.grids.rows import read_rows
from scenarios.grids.window import Window
from scenarios.series.blocks import read_blocks
from scenarios.series.decoding import decode
from scenarios.series.delimited import split_cells
from scenarios.series.tables import Origin
from simulator.errors import InputError, require

_DELIMITERS = (",", ";", "\t", "|", " ")
_MISSING = ["", "NaN", "nan", "NA", "N/A", "#N/A", "null"]


def read_text(path: Path, head: bytes, variable: str | None, window: Window) -> Grid:
    """Read a delimited file, whose first bytes are `head`."""
    name, notes = path.name, list[str]()
    require(
        path.stat().st_size <= limits.TEXT_BYTES,
        f"{name} is over the limit of {limits.TEXT_BYTES / 1e9:g} GB for text. Download a smaller box, or NetCDF.",
    )
    if len(head) == limits.HEAD_BYTES and b"\0" not in head:
        head = head[: max(head.rfind(b"\n"), head.rfind(b"\r")) + 1]  # Not within a character.
    try:
        text, encoding = decode(head, name)
    except InputError:
        raise InputError(f"{name} is neither NetCDF nor text in a known encoding. Save it as CSV in UTF-8.") from None
    lines = re.split("\r\n|\r|\n", text)
    start, delimiter = _find_header(name, lines)
    headers, *rows = (_split(line, delimiter) for line in lines[start:])
    width = max(map(len, [headers, *rows]))
    require(width <= limits.COLUMNS, f"{name} has {width:,} columns, and the limit is {limits.COLUMNS}. {NEEDED}")

    first = next((at for at, row in enumerate(rows) if any(row)), 0)
    units = rows[first] if rows and is_units_row(headers, rows[first]) else []
    columns = find_columns(name, headers, units, variable, notes)
    marks = _decimal_marks(rows, columns)
    # Files joined end to end repeat their headers and units.
    labels = {at: [row[at] for row in (headers, units) if at < len(row)] for at in range(width + 1)}
    with path.open(encoding=encoding, errors="replace") as file:
        blocks = read_blocks(
            file,
            Origin(name, "text", delimiter, encoding),
            skipped=start + 1 + (first + 1 if units else 0),
            named=len(headers),
            width=width,
            cells=limits.BLOCK,
            decimal=marks[columns.value] or ".",
            dtype={at: "category" for at in range(width + 1) if at in _coordinates(columns) or at >= len(headers)},
            na_values={at: _MISSING + words for at, words in labels.items()},
        )
        return read_rows(name, "line", blocks, columns, marks, window, notes)


def _coordinates(columns: Columns) -> list[int | None]:
    return [*columns.time, columns.lat, columns.lon, columns.level]


def _split(line: str, delimiter: str) -> list[str]:
    line = line[:20_000].replace("\t", " ").strip() if delimiter == " " else line[:20_000]
    return split_cells(line, delimiter)


def _find_header(name: str, lines: list[str]) -> tuple[int, str]:
    for number, line in enumerate(lines):
        for delimiter in _DELIMITERS:
            cells = _split(line, delimiter)
            # A title can name the coordinates too, but has no figures under it.
            if is_header(cells) and (delimiter != " " or _has_figures_below(lines, number)):
                return number, delimiter
    raise InputError(f"{name}: no header was found. {NEEDED} From ERDDAP, download .csv, .csvp or .nc.")


def _has_figures_below(lines: list[str], number: int) -> bool:
    return any(re.match(r"\s*\d\S*\s+-?\d", line) for line in lines[number + 1 : number + 3])


def _decimal_marks(rows: list[list[str]], columns: Columns) -> dict[int, str | None]:
    """Each column's mark. One whose cells do not show it follows the others."""
    shown = {}
    for at in (columns.lat, columns.lon, columns.level, columns.value):
        if at is not None:
            # Coordinates have no thousands, but a value such as 1,234 shows nothing.
            form = r"[-−]?\d*([.,])(?!\d{3}$)\d+" if at == columns.value else r"[-−]?\d*([.,])\d+"
            found = (re.fullmatch(form, row[at]) for row in rows if at < len(row))
            shown[at] = next((each[1] for each in found if each), None)
    shared = next(filter(None, shown.values()), None)
    return {at: mark or shared for at, mark in shown.items()}
