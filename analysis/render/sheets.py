"""Unrounded tables as CSV and Excel, in which users' text never becomes a formula."""

import io
import math
from collections.abc import Mapping

import pandas as pd
import xlsxwriter

from analysis.render.blocks import printable


def csv(frame: pd.DataFrame) -> bytes:
    """UTF-8, with the byte-order mark that Excel needs to show it only where there is more than ASCII."""
    texts = frame.select_dtypes(exclude="number").columns
    safe = frame.assign(**{str(name): frame[name].map(_inert) for name in texts}).rename(columns=_inert)
    text = safe.to_csv(index=False, lineterminator="\n")
    return text.encode("ascii" if text.isascii() else "utf-8-sig")


def excel(sheets: Mapping[str, pd.DataFrame]) -> bytes:
    """A workbook. Numbers keep every digit, and are only shown rounded."""
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        header = book.add_format({"bold": True, "bottom": 1})
        whole, small = book.add_format({"num_format": "#,##0"}), book.add_format({"num_format": "0.000"})
        wrapped = book.add_format({"text_wrap": True, "valign": "top"})
        for title, frame in sheets.items():
            sheet = book.add_worksheet(title)
            sheet.freeze_panes(1, 1)
            for column, (name, values) in enumerate(frame.items()):
                sheet.write_string(0, column, printable(str(name)), header)
                width = max(len(str(name)), 14)
                for row, value in enumerate(values.tolist(), start=1):
                    if isinstance(value, str):
                        sheet.write_string(row, column, printable(value), wrapped)
                        width = max(width, min(len(value), 90))
                    elif isinstance(value, int):
                        sheet.write_number(row, column, value)
                    elif isinstance(value, float) and math.isfinite(value):
                        sheet.write_number(
                            row, column, value, whole if abs(value) >= 1000 else small if abs(value) >= 0.01 else None
                        )
                sheet.set_column(column, column, width + 2)
    return content.getvalue()


def _inert(value: object) -> object:
    """A spreadsheet runs a cell that starts with one of these signs; an apostrophe makes it text."""
    if not isinstance(value, str):
        return value
    text = printable(value)
    return f"'{text}" if text.lstrip().startswith(("=", "+", "-", "@", "＝", "＋", "－", "＠")) else text
