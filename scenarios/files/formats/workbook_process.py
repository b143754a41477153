"""A script that prints a workbook's sheet names, or one sheet's cells, as JSON.

It runs in a process of its own, because the spreadsheet library aborts its process on some damaged files, and
allocates a sheet's whole rectangle however few cells are filled. To start quickly, it imports nothing
of ours.
"""

import contextlib
import datetime
import io
import json
import sys
from typing import Any


def _limit_memory(size: int) -> None:
    if sys.platform != "win32":
        import resource

        with contextlib.suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
            resource.setrlimit(resource.RLIMIT_AS, (size, size))


def _cell(value: object) -> str | float:
    if isinstance(value, int | float) and not isinstance(value, bool):
        return float(value)
    return value.isoformat() if isinstance(value, datetime.date) else str(value)[:300].strip()


def _answer(data: bytes, most_cells: int, wanted: str | None) -> dict[str, Any]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    if wanted is None:
        return {
            sheet.name: sheet.typ == SheetTypeEnum.WorkSheet and sheet.visible == SheetVisibleEnum.Visible
            for sheet in book.sheets_metadata
        }
    sheet = book.get_sheet_by_index(int(wanted))
    height, width = (sheet.end[0] + 1, sheet.end[1] + 1) if sheet.end else (0, 0)
    rows = sheet.to_python(skip_empty_area=False) if 0 < height * width <= most_cells else []
    return {"height": height, "width": width, "rows": [[_cell(value) for value in row] for row in rows]}


if __name__ == "__main__":
    _limit_memory(int(sys.argv[1]))
    sheet_number = sys.argv[3] if len(sys.argv) > 3 else None
    sys.stdout.write(json.dumps(_answer(sys.stdin.buffer.read(), int(sys.argv[2]), sheet_number)))
