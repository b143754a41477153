"""Rows of time, place and value to monthly fields. Each distinct date and coordinate is parsed once a block."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
import pandas as pd

from scenarios.grids import dates, limits
from scenarios.grids.columns import NEEDED, Columns, find_columns, is_units_row
from scenarios.grids.grid import Grid, assemble, check_degrees
from scenarios.grids.units import is_fill
from scenarios.grids.window import DECIMALS, Window
from scenarios.series.frames import flattened
from scenarios.series.numerals import read_columns
from scenarios.series.wording import quoted, spans
from simulator.arrays import Bools, Floats, Ints
from simulator.errors import InputError, require


def read_frame(frame: pd.DataFrame, variable: str | None, window: Window) -> Grid:
    """Read a long table from a DataFrame, whose coordinates may be in its index."""
    name, notes = "The DataFrame", list[str]()
    headers, frame = flattened(frame)
    first = ["" if pd.isna(cell) else str(cell) for cell in frame.iloc[0]] if len(frame) else []
    units = first if any(first) and is_units_row(headers, first) else []
    columns = find_columns(name, headers, units, variable, notes)
    blocks = (frame.iloc[at : at + limits.BLOCK] for at in range(bool(units), len(frame), limits.BLOCK))
    return read_rows(name, "row", blocks, columns, {}, window, notes)


def read_rows(
    name: str,
    noun: str,
    blocks: Iterable[pd.DataFrame],
    columns: Columns,
    marks: Mapping[int, str | None],
    window: Window,
    notes: list[str],
) -> Grid:
    """Keep the rows that lie in the window, and average them by month.

    Args:
        noun: What the blocks' index counts, for messages: "line" or "row".
        marks: The decimal mark of each column, where it is known.
    """
    stamps: dict[str, tuple[int, int, int]] = {}  # For each date: its number, and its two readings.
    lats, lons, kept, remarks, count = np.empty(0), np.empty(0), [], [], 0
    for block in blocks:
        rows, skipped = _parse(f"{name}, {noun}", block, columns, marks, stamps)
        remarks += skipped[:100]
        lats, lons = np.union1d(lats, rows["lat"].unique()), np.union1d(lons, rows["lon"].unique())
        check_degrees(name, lats, lons)
        require(
            max(len(stamps), len(lats), len(lons)) <= limits.AXIS,
            f"{name} has over {limits.AXIS:,} different times, latitudes or longitudes. Give a coarser grid.",
        )
        wanted = window.has_lat(rows["lat"].to_numpy()) & window.has_lon(rows["lon"].to_numpy())
        wanted &= window.has_month(rows.pop("day_first").to_numpy()) | window.has_month(rows.pop("other").to_numpy())
        kept.append(rows[wanted])
        count += len(kept[-1])
        require(
            count <= limits.ROWS,
            f"{name} has over {limits.ROWS:,} rows to use. Choose less with --lon, --lat or --months, or use NetCDF.",
        )
    require(stamps, f"{name} has no rows under its header. {NEEDED}")
    if remarks:
        notes.append(f"Left out, with no date or place: {noun} {spans(remarks)}.")
    months = dates.settle(name, list(stamps), np.array(list(stamps.values()))[:, 1:])
    notes += window.check(name, months, lats, lons)

    rows = pd.concat(kept, ignore_index=True)
    kept.clear()
    wanted = window.has_month(months)[rows["time"]]
    if "level" in rows and len(levels := rows["level"].dropna().unique()) > 1:
        top = levels[np.abs(levels).argmin()]
        notes.append(f"Of {len(levels)} depths, the one nearest the surface was read: {top:g}.")
        wanted &= rows["level"].to_numpy() == top
    require(wanted.any(), f"{name} has no row in the box and months. Change --lon, --lat or --months.")
    return _average(name, rows if wanted.all() else rows[wanted], months, columns, notes)


def _parse(
    place: str,
    block: pd.DataFrame,
    columns: Columns,
    marks: Mapping[int, str | None],
    stamps: dict[str, tuple[int, int, int]],
) -> tuple[pd.DataFrame, list[int]]:
    """A block's data as numbers, and the lines that hold only a remark. New dates are added to `stamps`."""
    positions = {"lat": columns.lat, "lon": columns.lon, "level": columns.level, "value": columns.value}
    parsed = {role: _numbers(block[at], marks.get(at)) for role, at in positions.items() if at is not None}
    numbers = {role: values for role, (values, _) in parsed.items()}
    codes, texts = _dates(block, columns.time)
    known = [
        stamps.setdefault(text, (len(stamps), *both)) if max(both) != dates.NONE else (dates.NONE,) * 3
        for text, both in zip(texts, map(dates.readings, texts), strict=True)
    ]
    time, day_first, other = np.array(known, dtype=np.int32).reshape(-1, 3)[codes].T

    data = (time != dates.NONE) | ~np.isnan(numbers["lat"]) | ~np.isnan(numbers["lon"])
    if (undated := data & (time == dates.NONE)).any():
        row = int(undated.argmax())
        raise InputError(f"{place} {block.index[row]}: {quoted(texts[codes[row]])} is not a date. {dates.REMEDY}")
    for role, (values, unreadable) in parsed.items():
        is_place = role in ("lat", "lon")
        if (faulty := data & (~np.isfinite(values) if is_place else unreadable)).any():
            row = int(faulty.argmax())
            cell = block[positions[role]].iloc[row]
            remedy = "Give degrees, with west and south negative." if is_place else "Correct it, or write NaN."
            what = {"lat": "latitude", "lon": "longitude"}.get(role, "number")
            raise InputError(
                f"{place} {block.index[row]}: {quoted('' if pd.isna(cell) else cell)} is not a {what}. {remedy}"
            )
        if is_place:
            numbers[role] = values.clip(-1e9, 1e9).round(DECIMALS)
    rest = block[~data]
    rows = pd.DataFrame({"time": time, "day_first": day_first, "other": other, **numbers})
    return rows[data], rest.index[rest.notna().any(axis=1)].tolist()


def _numbers(cells: "pd.Series[Any]", decimal: str | None) -> tuple[Floats, Bools]:
    """A column's values, and where a cell is neither a number nor a mark for a missing one."""
    if cells.dtype.kind in "fiu":
        return cells.to_numpy(dtype=float, na_value=np.nan), np.zeros(len(cells), dtype=bool)
    codes, distinct = pd.factorize(cells)
    # A missing cell has the code -1, and so gets the last entry.
    (found,) = read_columns([[*(str(cell).strip().lstrip("'") for cell in distinct), ""]], ",", decimal)
    # With no mark known, a cell such as 1,234 could be read both ways.
    doubtful = [decimal is None and found.decimal == "." and "," in str(cell) for cell in (*distinct, "")]
    return found.values[codes], (found.unreadable | doubtful)[codes]


def _dates(block: pd.DataFrame, positions: list[int]) -> tuple[Ints, list[str]]:
    """The distinct dates as text, and each row's place among them. A year, a month and a day are joined."""
    codes = np.zeros(len(block), dtype=np.int64)
    for at in positions:
        part, distinct = pd.factorize(block[at])
        codes = pd.factorize(codes * (len(distinct) + 1) + part + 1)[0]
    examples = block[positions].iloc[np.unique(codes, return_index=True)[1]]
    return codes, [
        "-".join("" if pd.isna(cell) else str(cell).strip().removesuffix(".0") for cell in row)
        for row in examples.itertuples(index=False)
    ]


def _average(name: str, rows: pd.DataFrame, month_of: Ints, columns: Columns, notes: list[str]) -> Grid:
    time, values = rows["time"].to_numpy(np.int64), rows["value"].to_numpy()
    months, times = np.unique(month_of[pd.unique(time)], return_counts=True)
    lat, lon = np.sort(rows["lat"].unique()), np.sort(rows["lon"].unique())
    limits.check_values(name, len(months), len(lat), len(lon))
    size = len(lat) * len(lon)
    cell = np.searchsorted(lat, rows["lat"]) * len(lon) + np.searchsorted(lon, rows["lon"])
    if repeats := int((np.diff(np.sort(time * size + cell)) == 0).sum()):
        notes.append(f"Rows that repeat another's time and place were averaged with it: {repeats:,}.")

    fills = is_fill(values, columns.variable, columns.unit)
    good = ~fills & ~np.isnan(values)
    slot = (np.searchsorted(months, month_of)[time] * size + cell)[good]
    means = np.bincount(slot, values[good], len(months) * size).astype(float, copy=False)
    with np.errstate(invalid="ignore"):
        means /= np.bincount(slot, minlength=len(means))
    fields = means.reshape(len(months), len(lat), len(lon))
    raw = Grid(name, columns.variable, columns.unit, months, lat, lon, fields, tuple(notes))
    return assemble(raw, times, int(fills.sum()))
