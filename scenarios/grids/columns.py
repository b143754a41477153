"""Which columns of a long table hold the time, the place and the variable."""

from collections.abc import Sequence
from dataclasses import dataclass

from scenarios.grids.names import axis_of, choose, name_and_unit
from scenarios.series.wording import quoted_listing
from simulator.errors import require

NEEDED = "Give a row for each time and cell, under the headers time (or year and month), latitude and longitude."


@dataclass(frozen=True)
class Columns:
    """Positions in a table. `time` is one column of dates, or those of the year, the month and perhaps the day."""

    time: list[int]
    lat: int
    lon: int
    level: int | None
    value: int
    variable: str
    unit: str


def is_header(cells: Sequence[str]) -> bool:
    axes = set(map(axis_of, cells))
    return {"lat", "lon"} <= axes and ("time" in axes or {"year", "month"} <= axes)


def find_columns(
    name: str, headers: Sequence[str], units: Sequence[str], variable: str | None, notes: list[str]
) -> Columns:
    """Go by the headers. `units` is the row under them, or empty."""
    require(is_header(headers), f"{name} has the columns {quoted_listing(headers)}. {NEEDED}")
    axes = [axis_of(header) for header in headers]
    for axis in filter(None, axes):
        same = [header for header, each in zip(headers, axes, strict=True) if each == axis]
        require(len(same) == 1, f"{name}: {quoted_listing(same)} could each be the {axis}. Keep one of them.")
    at = {axis: position for position, axis in enumerate(axes) if axis}
    others = [position for position, header in enumerate(headers) if header.strip() and not axes[position]]
    value = others[choose(name, [name_and_unit(headers[each])[0] for each in others], variable, notes)]
    chosen, unit = name_and_unit(headers[value])
    by_parts = {"year", "month"} <= at.keys() and ("day" in at or "time" not in at)
    time = [at[part] for part in ("year", "month", "day") if part in at] if by_parts else [at["time"]]
    unit = unit or (units[value] if value < len(units) else "")
    return Columns(time, at["lat"], at["lon"], at.get("level"), value, chosen, unit)


def is_units_row(headers: Sequence[str], cells: Sequence[str]) -> bool:
    """Whether a row has words, such as UTC and degrees_north, and no figures, under the coordinates."""
    under = [cell for header, cell in zip(headers, cells, strict=False) if axis_of(header) in ("lat", "lon")]
    return bool(under) and not any(letter.isdigit() for cell in under for letter in cell)
