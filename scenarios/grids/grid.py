"""Monthly fields in one order and one unit whatever their source, and the box and months that are cut from them."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from scenarios.files import limits
from scenarios.grids.headers import is_temperature
from simulator.arrays import Bools, Floats, Ints
from simulator.errors import InputError, require
from simulator.wording import listing, quoted, spans

#: Degrees are compared to this many decimals, which is all that single precision holds.
DECIMALS = 4
_SLACK = 10.0**-DECIMALS

CELSIUS = "°C"
_SCALES = {"c": "c", "celsius": "c", "centigrade": "c", "k": "k", "kelvin": "k", "f": "f", "fahrenheit": "f"}
_FILLS = (-32768, -32767, -9999, -999.9, -999, 9999, 32767, 99999, -99999)
#: No temperature has these values, though a sea level in millimetres may.
_TEMPERATURE_FILLS = (-1000, -327.68, -327.67, -99.99, -99.9, -99, -9.99, 99.9, 99.99, 999, 999.9)


def pair(value: Sequence[float], option: str, example: str) -> tuple[float, float]:
    """An option's two finite numbers."""
    try:
        first, second = map(float, value)
        if np.isfinite([first, second]).all() and not isinstance(value, str):
            return first, second
    except (TypeError, ValueError):
        pass
    raise InputError(f"{option} {quoted(value)}: give two numbers, as in {option} {example}.")


def _eastwards(lon: Floats) -> tuple[Floats, Ints]:
    """The distinct meridians from west to east, and where each first comes in `lon`.

    The first lies in [-180, 180). The rest rise from it, past 180 if the grid crosses that line.
    """
    wrapped = ((lon.round(DECIMALS) + 180) % 360 - 180).round(DECIMALS)
    distinct, first = np.unique(wrapped, return_index=True)
    gaps = np.diff(distinct, prepend=distinct[-1] - 360)
    start = int(gaps.argmax()) if gaps.max() > 1.5 * gaps[0] else 0
    distinct[:start] += 360
    return np.roll(distinct, -start).round(DECIMALS), np.roll(first, -start)


@dataclass(frozen=True)
class Window:
    """A box that runs east from `lon[0]` to `lon[1]`, edges included, and calendar months. None means all."""

    lon: tuple[float, float] | None
    lat: tuple[float, float] | None
    months: tuple[int, ...] | None

    def has_lon(self, lon: Floats) -> Bools:
        if self.lon is None:
            return np.ones(len(lon), dtype=bool)
        return (lon - self.lon[0] + _SLACK) % 360 <= _width(self.lon) + 2 * _SLACK

    def has_lat(self, lat: Floats) -> Bools:
        south, north = self.lat or (-90, 90)
        return (lat >= south - _SLACK) & (lat <= north + _SLACK)

    def has_month(self, months: Ints) -> Bools:
        return np.isin(months % 12 + 1, self.months or range(1, 13))

    def check(self, name: str, months: Ints, lat: Floats, lon: Floats) -> list[str]:
        """Refuse a window that misses a source with these axes, and note one that the source only partly covers."""
        lat, lon = np.unique(lat), _eastwards(lon)[0]
        west, east = lon[0], lon[-1] - 360 * (lon[-1] > 360)
        extent = f"longitudes {west:g} to {east:g} and latitudes {lat[0]:g} to {lat[-1]:g}"
        lats, lons = lat[self.has_lat(lat)], lon[self.has_lon(lon)]
        require(
            len(lats) and len(lons),
            f"{name}: no cell has its centre in the box. The grid has {extent}. Move or widen --lon and --lat.",
        )
        held = set((months % 12 + 1).tolist())
        absent = set(self.months or ()) - held
        require(not absent, f"{name} has no month {spans(absent)} in any year, only {spans(held)}. Change --months.")

        notes, short = [], False
        if self.lat:
            short = _falls_short(lats - self.lat[0], self.lat[1] - self.lat[0], lat)
        if self.lon:
            width = _width(self.lon)
            short |= _falls_short(np.sort((lons - self.lon[0] + _SLACK) % 360), width, lon)
            if self.lon[0] > self.lon[1] and width > 180:
                notes.append(
                    f"The box runs east from {self.lon[0]:g} to {self.lon[1]:g}, over {width:g} degrees. "
                    "If you meant the short way round, give the western edge first in --lon."
                )
        if short:
            notes.append(f"{name} covers only part of the box: its cells have {extent}.")
        return notes


def window(lon: Sequence[float] | None, lat: Sequence[float] | None, months: Sequence[int] | None) -> Window:
    """A Window from what the user gave."""
    across = None if lon is None else pair(lon, "--lon", "120,130")
    up = None if lat is None else pair(lat, "--lat", "25,35")
    if across:
        require(
            min(across) >= -180 and max(across) <= 360 and abs(across[1] - across[0]) <= 360,
            f"--lon {across[0]:g},{across[1]:g}: give west and east, from -180 to 180 or from 0 to 360.",
        )
    if up:
        require(-90 <= up[0] <= up[1] <= 90, f"--lat {up[0]:g},{up[1]:g}: give south and then north, from -90 to 90.")
    if months is not None:
        require(
            len(months) and all(month in range(1, 13) for month in months),
            f"--months {quoted(','.join(map(str, months)))}: give months from 1 to 12, as in --months 3,4.",
        )
    return Window(across, up, None if months is None else tuple(map(int, months)))


def _width(lon: tuple[float, float]) -> float:
    return 360 if lon[1] - lon[0] == 360 else (lon[1] - lon[0]) % 360


def _falls_short(centres: Floats, width: float, axis: Floats) -> bool:
    """Whether cells, placed by their distance from one edge, leave room for more between that edge and the other."""
    step = float(np.median(np.diff(axis))) if len(axis) > 1 else 0
    edge = max(centres[0], width - centres[-1])
    return bool(edge > 1.05 * step + 2 * _SLACK or np.diff(centres).max(initial=0) > 3 * step)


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
    lon, columns = _eastwards(raw.lon)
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
    lon, order = _eastwards(grid.lon[inside])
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
