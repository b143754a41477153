"""The box and the months that are wanted."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from simulator.arrays import Bools, Floats, Ints
from simulator.errors import InputError, require
from simulator.wording import quoted, spans

#: Degrees are compared to this many decimals, which is all that single precision holds.
DECIMALS = 4
_SLACK = 10.0**-DECIMALS


def pair(value: Sequence[float], option: str, example: str) -> tuple[float, float]:
    """An option's two finite numbers."""
    try:
        first, second = map(float, value)
        if np.isfinite([first, second]).all() and not isinstance(value, str):
            return first, second
    except (TypeError, ValueError):
        pass
    raise InputError(f"{option} {quoted(value)}: give two numbers, as in {option} {example}.")


def eastwards(lon: Floats) -> tuple[Floats, Ints]:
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
        lat, lon = np.unique(lat), eastwards(lon)[0]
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
