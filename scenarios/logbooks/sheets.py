"""A logbook's table, from a file or a DataFrame, as headers over pandas columns."""

import io
import re
import warnings
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from scenarios.logbooks import limits
from scenarios.logbooks.section import Logbook
from scenarios.reading.decoding import GUESSED, decode
from scenarios.reading.delimited import read_delimited, split_lines
from scenarios.reading.files import open_table
from scenarios.reading.headings import kinds_mentioned, names_time
from scenarios.reading.layout import find_table
from scenarios.reading.numerals import read_columns
from scenarios.reading.tables import Origin, Table, cell_text
from scenarios.reading.workbooks import is_workbook
from simulator.arrays import Ints
from simulator.errors import InputError, require

#: A number whose mark cannot be one of thousands.
_SHOWS_MARK = re.compile(r"[-−]?(?:\d+(?=[.,](?:\d{1,2}|\d{4,})$)|0|\d{4,})([.,])\d+")


@dataclass(frozen=True, eq=False)
class Sheet:
    """Columns that hold numbers, text or both, and the line of each row.

    Attributes:
        decimal: The decimal mark that the user gave, which holds for every column.
        shown: The mark that the table shows, for a column that does not show its own.
    """

    origin: Origin
    headers: list[str]
    columns: "list[pd.Series[Any]]"
    lines: Ints
    decimal: str | None
    shown: str | None = None
    notes: tuple[str, ...] = ()


def from_frame(frame: pd.DataFrame, options: Logbook) -> Sheet:
    """A DataFrame's columns, with any named levels of its index."""
    origin = Origin("The DataFrame", "pandas DataFrame")
    for option in options.changed("sheet", "encoding"):
        raise InputError(f"{option} is for files, and this is a DataFrame. Leave it out.")
    _check_size(origin.name, *frame.shape)
    in_index = any(level is not None and level not in frame.columns for level in frame.index.names)
    frame = frame.reset_index(drop=not in_index, allow_duplicates=True)
    headers = [cell_text(" ".join(map(str, each)) if isinstance(each, tuple) else str(each)) for each in frame.columns]
    columns = [frame.iloc[:, at] for at in range(len(headers))]
    return Sheet(origin, headers, columns, np.arange(1, len(frame) + 1), options.decimal)


def from_file(path: Path, options: Logbook) -> Sheet:
    """A file's table, by the common reader. In a long text file it finds the header, and pandas parses the rows."""
    try:
        require(path.is_file(), f"{path}: there is no such file. Check its name and folder.")
        require(
            path.stat().st_size <= limits.FILE_BYTES,
            f"{path.name} is larger than the limit of {limits.FILE_BYTES / 1e6:,.0f} MB. Remove unused columns.",
        )
        data = path.read_bytes()
    except OSError as error:
        raise InputError(f"{path} cannot be opened ({error.strerror}). Close it in other programs.") from None
    workbook = is_workbook(data)
    for option in options.changed("encoding" if workbook else "sheet"):
        raise InputError(f"{path.name} is {'' if workbook else 'not '}a workbook. Leave out --{option}.")
    if not workbook and len(data) > limits.HEAD_BYTES:
        return _long_text(data, path.name, options)
    table = open_table(path, names_time, sheet=options.sheet, encoding=options.encoding, suits=_has_records)
    columns = [pd.Series(field.cells, dtype=object) for field in table.fields]
    headers = [field.header for field in table.fields]
    return Sheet(table.origin, headers, columns, np.array(table.lines), options.decimal, _shown(table), table.notes)


def _has_records(table: Table) -> bool:
    return bool({"catch", "index"} & kinds_mentioned(" ".join(field.header for field in table.fields)))


def _shown(table: Table) -> str | None:
    """The one mark that the table's numbers show, if they show one."""
    cells = [cell for field in table.fields for cell in field.cells[:5000] if isinstance(cell, str)]
    shown = {found[1] for cell in cells if (found := _SHOWS_MARK.fullmatch(cell))}
    return shown.pop() if len(shown) == 1 else None


def _check_size(name: str, rows: int, columns: int) -> None:
    require(
        rows <= limits.RECORDS and rows * columns <= limits.CELLS,
        f"{name} has {rows:,} rows of {columns:,} columns, and the limits are {limits.RECORDS:,} records and "
        f"{limits.CELLS:,} cells. Remove unused columns, or sum the records by trip or by cell.",
    )


def _long_text(data: bytes, name: str, options: Logbook) -> Sheet:
    text, encoding = decode(data, name, options.encoding)
    head = split_lines(text[: limits.HEAD_BYTES], name)
    head, count = head[:-1] if len(text) > limits.HEAD_BYTES else head, max(text.count("\n"), text.count("\r"))
    del text
    require(head, f"{name} has no table in its first {limits.HEAD_BYTES:,} characters. Save it as CSV.")
    table = find_table(read_delimited(head, name, encoding), names_time)
    require(table.lines and not table.origin.transposed, f"{name} needs a row for each record, under a header.")
    _check_size(name, count, len(table.fields))

    decimal, first = options.decimal or _shown(table), table.lines[0]
    numbers = read_columns([field.cells for field in table.fields], table.origin.delimiter, decimal)
    # With no mark known, pandas must not settle what a cell such as 1.234 means.
    texts = [at for at, each in enumerate(numbers) if each.unreadable.any() or not each.settled]
    with io.TextIOWrapper(io.BytesIO(data), encoding) as file:
        for _ in range(first - 1):
            file.readline()
        frame = _rows(file, table.origin, len(table.fields), first, decimal, texts)
    headers = [field.header for field in table.fields]
    columns = [frame[at] for at in range(len(headers))]
    sheet = Sheet(table.origin, headers, columns, frame.index.to_numpy(), options.decimal, decimal)
    if options.encoding is None and encoding in GUESSED:
        return replace(sheet, notes=(f"{name} was taken to be in {encoding}. If names look wrong, give --encoding.",))
    return sheet


def _rows(
    file: io.TextIOWrapper, origin: Origin, width: int, first: int, decimal: str | None, texts: Sequence[int]
) -> pd.DataFrame:
    """The rest of the file, indexed by line, without its empty rows."""
    too_many = "there are more cells than headers. Remove them, or put quotes round numbers that hold a comma."
    settings: dict[str, Any] = {
        "sep": r"\s+" if origin.delimiter == " " else origin.delimiter,
        "decimal": decimal or ".",
        "names": range(width + 1),
        "dtype": dict.fromkeys(texts, str),
        "chunksize": max(limits.BLOCK // width, 1),
        "na_values": ["", "NA", "NaN"],
    }
    if origin.delimiter != "，":
        settings["low_memory"] = False
    blocks = []
    with warnings.catch_warnings():
        warnings.simplefilter("error", pd.errors.ParserWarning)
        try:
            for block in pd.read_csv(
                file,
                header=None,
                index_col=False,
                keep_default_na=False,
                skip_blank_lines=False,
                skipinitialspace=True,
                engine="c" if "low_memory" in settings else "python",
                **settings,
            ):
                block.index += first
                if len(spilled := block.index[block.pop(width).notna()]):
                    raise InputError(f"{origin.place(spilled[0])}: {too_many}")
                blocks.append(block.dropna(how="all"))
        except (pd.errors.ParserError, pd.errors.ParserWarning) as error:
            if found := re.search(r"fields in line (\d+)", str(error)):
                raise InputError(f"{origin.place(int(found[1]) + first - 1)}: {too_many}") from None
            raise InputError(
                f"{origin.name}: the rows do not match the header, or a quotation mark is never closed. Save it again."
            ) from None
    frame: pd.DataFrame = pd.concat(blocks)
    return frame
