"""A pandas DataFrame as a Table, and its headers and cells for the readers that keep it a DataFrame."""

import datetime
from numbers import Real
from typing import TYPE_CHECKING

from scenarios.files.tables import Cell, Field, Origin, Table, cell_text, check_size
from simulator.errors import require

if TYPE_CHECKING:
    import pandas as pd


def frame_table(frame: "pd.DataFrame", name: str) -> Table:
    """The frame's columns, then its index unless that only counts the rows."""
    import pandas as pd

    require(
        isinstance(frame, pd.DataFrame),
        f"Data must be a file's path or a pandas DataFrame, not {type(frame).__name__}.",
    )
    check_size(name, *frame.shape)
    require(len(frame), f"{name} is empty. It needs a row for each year.")
    columns = [(label, frame.iloc[:, at]) for at, label in enumerate(frame.columns)]
    for level, index_name in enumerate(frame.index.names):
        values = pd.Series(frame.index.get_level_values(level))
        is_counter = index_name is None and values.equals(pd.Series(range(len(frame))))
        if not is_counter and (index_name is None or index_name not in list(frame.columns)):
            columns.append(("" if index_name is None else str(index_name), values))
    fields = tuple(
        Field(_header(label), ["" if gap else as_cell(each) for each, gap in zip(cells, cells.isna(), strict=True)])
        for label, cells in columns
    )
    return Table(Origin(name, "pandas DataFrame"), fields, range(1, len(frame) + 1))


def flattened(frame: "pd.DataFrame") -> tuple[list[str], "pd.DataFrame"]:
    """The headers, and the frame with any named index made into columns. Rows count from 1, and columns from 0."""
    in_index = any(level is not None and level not in frame.columns for level in frame.index.names)
    frame = frame.reset_index(drop=not in_index, allow_duplicates=True)
    headers = [_header(label) for label in frame.columns]
    return headers, frame.set_axis(range(len(headers)), axis=1).set_axis(range(1, len(frame) + 1))


def _header(label: object) -> str:
    return cell_text(" ".join(map(str, label)) if isinstance(label, tuple) else str(label))


def as_cell(value: object) -> Cell:
    """A value that is not missing, as a number or as text."""
    if isinstance(value, Real) and not isinstance(value, bool):
        try:
            return float(value)
        except OverflowError:
            return "a number too large"
    return value.isoformat() if isinstance(value, datetime.date) else str(value).strip()
