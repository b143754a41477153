"""Any file to a Table. The content decides the format, not the file's extension."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from scenarios.files import limits
from scenarios.files.decoding import decode, guess_notes
from scenarios.files.formats.aspic import is_aspic, read_aspic
from scenarios.files.formats.delimited import read_delimited, split_lines
from scenarios.files.formats.workbooks import is_workbook, read_sheets, sheet_names
from scenarios.files.layout import find_table
from scenarios.files.tables import Table
from simulator.errors import InputError, require
from simulator.wording import quoted, quoted_listing


def open_table(
    path: Path,
    is_key: Callable[[str], bool],
    *,
    sheet: str | None = None,
    encoding: str | None = None,
    suits: Callable[[Table], bool] = lambda table: True,
) -> Table:
    """Read a file's table.

    Args:
        is_key: Recognizes the header of the column of years or dates.
        sheet: Used if the file is a workbook.
        encoding: Used if the file is text.
        suits: Without `sheet`, the first sheet that passes this is read, or else the first that has a table.
    """
    name, data = path.name, _read_bytes(path)
    if is_workbook(data):
        return _from_workbook(data, name, is_key, sheet, suits)
    text, used = decode(data, name, encoding)
    require(
        not text[:200].lstrip().lower().startswith(("<!doctype", "<html", "<?xml", "<table", "%pdf", '{"', "[{")),
        f"{name} is a web page, XML, JSON or PDF, which cannot be read. Save its table as CSV or .xlsx.",
    )
    lines = split_lines(text, name)
    if is_aspic(lines):
        table = read_aspic(lines, name, used)
    else:
        grid = read_delimited(lines, name, used)
        table = find_table(grid, is_key)
    return _noted(table, *guess_notes(name, encoding, used))


def require_file(path: Path) -> None:
    """For a reader that opens the file more than once, which a pipe would not allow."""
    if not path.is_file():
        raise cannot_open(path, FileNotFoundError())


def cannot_open(path: Path, error: Exception) -> InputError:
    """What to tell the user when the system refuses a file."""
    if isinstance(error, FileNotFoundError):
        return InputError(f"{path}: there is no such file. Check its name and folder.")
    cause = getattr(error, "strerror", None) or error
    return InputError(f"{path} cannot be opened ({cause}). Give a readable file, and close it in other programs.")


def _read_bytes(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            data = file.read(limits.FILE_BYTES + 1)
    except (OSError, ValueError) as error:
        raise cannot_open(path, error) from None
    require(
        len(data) <= limits.FILE_BYTES,
        f"{path.name} is larger than the limit of {limits.FILE_BYTES / 1e6:,.0f} MB. "
        "Copy the table that you need to a new file.",
    )
    return data


def _from_workbook(
    data: bytes, name: str, is_key: Callable[[str], bool], sheet: str | None, suits: Callable[[Table], bool]
) -> Table:
    sheets = sheet_names(data, name)
    chosen: Table | None = None
    faults = []
    for grid in read_sheets(data, name, sheets, sheet):
        try:
            table = find_table(grid, is_key)
        except InputError as fault:
            faults.append(fault)
            continue
        if suits(table):
            chosen = table
            break
        chosen = chosen or table
    if chosen is None:
        raise faults[0]
    others = [other for other, visible in sheets.items() if visible and other != chosen.origin.sheet]
    if sheet is None and others:
        read = f"{name}: the sheet {quoted(chosen.origin.sheet)} was read"
        return _noted(chosen, f"{read}, not {quoted_listing(others)}. Choose another with --sheet.")
    return chosen


def _noted(table: Table, *notes: str) -> Table:
    return replace(table, notes=(*notes, *table.notes))
