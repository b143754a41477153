"""Monthly fields, in one order and one unit whatever their source."""

import re
from dataclasses import dataclass, replace

import numpy as np

from scenarios.files import limits
from scenarios.grids.headers import is_temperature
from scenarios.grids.window import DECIMALS, Window, eastwards
from simulator.arrays import Bools, Floats, Ints
from simulator.errors import InputError, require
from simulator.wording import listing, quoted

CELSIUS = "°C"
_SCALES = {"c": "c", "celsius": "c", "centigrade": "c", "k": "k", "kelvin": "k", "f": "f", "fahrenheit": "f"}
_FILLS = (-32768, -32767, -9999, -999.9, -999, 9999, 32767, 99999, -99999)
#: No temperature has these values, though a sea level in millimetres may.
_TEMPERATURE_FILLS = (-1000, -327.68, -327.67, -99.99, -99.9, -99, -9.99, 99.9, 99.99, 999, 999.9)


@dataclass(frozen=True, eq=False)
class Grid:
    """One variable's monthly means.

    Attributes:
        name: The source, for messages.
        unit: "°C" for a temperature with a known unit; otherwise as the source has it, which may be "".
        months: Rising, each as 12 × year + month - 1. There may be gaps.
        lat: Cell centres, from south to north.
        lon: Cell centres, from west to east. The first is in [-180, 180), and the rest go past 180 rather than
            jump, so a longitude x lies at `lon[0] + (x - lon[0]) % 360`.
        values: By month, latitude and longitude. NaN on land and where there are no data.
    """

    name: str
    variable: str
    unit: str
    months: Ints
    lat: Floats
    lon: Floats
    values: Floats
    notes: tuple[str, ...] = ()


def month_listing(months: Ints) -> str:
    return listing([f"{month // 12}-{month % 12 + 1:02}" for month in months.tolist()])


def assemble(raw: Grid, times: Ints, fills: int) -> Grid:
    """Put a reader's grid in order and in Celsius, and say what went into it.

    Args:
        raw: With its latitudes, longitudes and unit as the source has them.
        times: For each month, the number of times that were averaged.
        fills: The number of fill values that were left out.
    """
    notes = list(raw.notes)
    lat, rows = np.unique(raw.lat.round(DECIMALS), return_index=True)
    lon, columns = eastwards(raw.lon)
    if len(lon) < len(raw.lon):
        notes.append("A meridian that comes twice, as 0 and 360 or as -180 and 180 do, was counted once.")
    if fills:
        notes.append(f"Taken as missing: {fills:,} values that are fill values, such as -999, or marked as invalid.")
    if times.max() > 1:
        notes.append(f"Up to {times.max()} times a month were averaged to monthly means.")
    if (thin := times < 0.75 * np.median(times)).any():
        notes.append(f"Only part of the month has data in {month_listing(raw.months[thin])}. Its mean may be biased.")
    values = raw.values[:, rows[:, None], columns]
    _require_sea(raw, values)
    unit = _to_celsius(values, raw.name, raw.variable, raw.unit, notes)
    return replace(raw, unit=unit, lat=lat, lon=lon, values=values, notes=tuple(notes))


def cut(grid: Grid, window: Window) -> Grid:
    """The part of a grid that lies in a window."""
    notes = window.check(grid.name, grid.months, grid.lat, grid.lon)
    months, rows = window.has_month(grid.months), window.has_lat(grid.lat)
    inside = np.flatnonzero(window.has_lon(grid.lon))
    lon, order = eastwards(grid.lon[inside])
    values = grid.values[np.ix_(months, rows, inside[order])]
    _require_sea(grid, values)
    return replace(
        grid, months=grid.months[months], lat=grid.lat[rows], lon=lon, values=values, notes=(*grid.notes, *notes)
    )


def check_degrees(name: str, lat: Floats, lon: Floats) -> None:
    """Refuse axes that are not in degrees."""
    for axis, values, limit in (("latitude", lat, 90), ("longitude", lon, 720)):
        if len(bad := values[~(np.abs(values) <= limit)]):
            raise InputError(
                f"{name}: {bad[0]:g} is not a {axis}. Give degrees, and check that the two are not swapped."
            )


def check_values(name: str, months: int, lats: int, lons: int) -> None:
    """Refuse a grid that would be too large, before it is made."""
    require(
        months * lats * lons <= limits.GRID_VALUES,
        f"{name}: {months:,} months of {lats:,} latitudes by {lons:,} longitudes are over the limit of "
        f"{limits.GRID_VALUES:,} values. Choose less with --lon, --lat or --months, or use a coarser grid.",
    )


def _require_sea(grid: Grid, values: Floats) -> None:
    require(
        not np.isnan(values).all(),
        f"{grid.name}: {quoted(grid.variable)} has no value in the box and months: every cell is land or missing. "
        "Check --lon and --lat; west and south are negative.",
    )


def is_fill(values: Floats, variable: str, unit: str) -> Bools:
    """Where a number is one that is commonly written in place of a missing value."""
    fills = _FILLS + (_TEMPERATURE_FILLS if _scale(unit) or is_temperature(variable) else ())
    huge = np.abs(values) >= 1e19
    found: Bools = huge | np.isin(np.where(huge, 0, values).round(3), fills)
    return found


def _to_celsius(values: Floats, name: str, variable: str, unit: str, notes: list[str]) -> str:
    """Convert the values in place if they are temperatures, and return the unit that they are then in."""
    scale, label = _scale(unit), quoted(variable)
    low, high = np.nanmin(values), np.nanmax(values)
    if not scale and not unit and low > 260 and high < 320:
        scale = "k"
        notes.append(f"{label} has no unit, and was taken to be in kelvin, as it runs from {low:g} to {high:g}.")
    if scale == "k" and high < 60:
        notes.append(f"{label} is marked as kelvin but is at most {high:g}, so 273.15 was not taken off.")
    elif scale in ("k", "f"):
        values -= 273.15 if scale == "k" else 32
        values /= 1 if scale == "k" else 1.8
        values.round(4, out=values)  # Or 283.15 K in single precision would fall short of 10 °C.
        notes.append(f"{label} was converted from {'kelvin' if scale == 'k' else 'Fahrenheit'} to {CELSIUS}.")
    if scale or (not unit and is_temperature(variable)):
        require(
            np.nanmin(values) > -90 and np.nanmax(values) < 60,
            f"{name}: {label} has monthly means from {low:g} to {high:g} {unit or 'with no unit'}, which cannot all "
            "be temperatures. Put its one right unit in the file, and mark missing values as NaN.",
        )
    return CELSIUS if scale else unit


def _scale(unit: str) -> str | None:
    return _SCALES.get(re.sub(r"degrees?|deg|[^a-z]", "", unit.casefold().replace("º", "").replace("oc", "c")))
