"""A long table in a text file: its header is found in the first lines, and pandas parses the rest in blocks."""

import csv
import re
import warnings
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import pandas as pd

from scenarios.grids import limits
from scenarios.grids.columns import NEEDED, Columns, find_columns, is_header, is_units_row
from scenarios.grids.grid import Grid
from scenarios.grids.rows import read_rows
from scenarios.grids.window import Window
from scenarios.reading.decoding import decode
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
    options = {
        "sep": r"\s+" if delimiter == " " else delimiter,
        "decimal": marks[columns.value] or ".",
        "names": range(width + 1),
        "dtype": {at: "category" for at in range(width + 1) if at in _coordinates(columns) or at >= len(headers)},
        "na_values": {at: _MISSING + words for at, words in labels.items()},
        "chunksize": max(limits.BLOCK // width, 1),
    }
    blocks = _blocks(path, encoding, start + 1 + (first + 1 if units else 0), len(headers), options)
    return read_rows(name, "line", blocks, columns, marks, window, notes)


def _coordinates(columns: Columns) -> list[int | None]:
    return [*columns.time, columns.lat, columns.lon, columns.level]


def _split(line: str, delimiter: str) -> list[str]:
    line = line[:20_000].replace("\t", " ").strip() if delimiter == " " else line[:20_000]
    return [cell.strip() for cell in next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])]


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


def _blocks(path: Path, encoding: str, skipped: int, named: int, options: dict[str, Any]) -> Iterator[pd.DataFrame]:
    """The rows below the first `skipped` lines, indexed by line number. Only `named` columns may hold anything."""
    too_many = "there are more cells than headers. Remove them, or put quotes round numbers with a decimal comma."
    with path.open(encoding=encoding, errors="replace") as file, warnings.catch_warnings():
        warnings.simplefilter("error", pd.errors.ParserWarning)
        for _ in range(skipped):
            file.readline()
        try:
            for block in pd.read_csv(
                file,
                header=None,
                index_col=False,
                keep_default_na=False,
                skip_blank_lines=False,
                skipinitialspace=True,
                low_memory=False,
                **options,
            ):
                block.index += skipped + 1
                if len(spilled := block.index[block.iloc[:, named:].notna().any(axis=1)]):
                    raise InputError(f"{path.name}, line {spilled[0]}: {too_many}")
                yield block
        except (pd.errors.ParserError, pd.errors.ParserWarning) as error:
            if found := re.search(r"fields in line (\d+)", str(error)):
                raise InputError(f"{path.name}, line {int(found[1]) + skipped}: {too_many}") from None
            raise InputError(
                f"{path.name}: the rows do not match the header, or a quotation mark is never closed. "
                "Download or save it again."
            ) from None
