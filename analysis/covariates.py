"""A yearly covariate from gridded sea temperature."""

import re
from collections.abc import Sequence
from itertools import pairwise

import numpy as np
import pandas as pd

from scenarios.grids import Grid, Source, read_grid
from scenarios.grids.grid import CELSIUS, month_listing
from scenarios.grids.window import pair
from scenarios.series.headers import meaning
from simulator.arrays import Floats
from simulator.errors import InputError, require
from simulator.wording import quoted, spans

#: A month in which fewer of the sea cells than this have a value is pointed out.
_WELL_SEEN = 0.9


def covariate(
    grid: Source,
    *,
    lon: Sequence[float] | None = None,
    lat: Sequence[float] | None = None,
    months: Sequence[int] | int | str | None = None,
    within: Sequence[float] | None = None,
    variable: str | None = None,
    name: str | None = None,
) -> pd.DataFrame:
    """The yearly mean over a box and a season, or the share of its sea cells that lie within a range.

    Each month gives one figure from the cells that have a value T: the mean by area, Σ T cos(lat) / Σ cos(lat),
    or the share by count with low ≤ T ≤ high. A year's figure is the plain mean of its months'.

    Args:
        grid: A long CSV or NetCDF file, a long DataFrame, or a Grid.
        lon: West and east, in either convention. (170, -170) crosses 180.
        lat: South and north.
        months: In the season's order: [3, 4], or "11-2" for [11, 12, 1, 2]. A season across New Year counts to
            the year in which it ends. By default, every calendar month that the grid has.
        within: Low and high, in °C for a temperature.
        name: The column's name; by default "sst", or "habitat" with `within`.

    Returns:
        The columns `year` and `name`, without the years that lack a month. `attrs["notes"]` says what was done.
    """
    season = None if months is None else _season(months)
    band = None if within is None else pair(within, "--within", "10,19")
    if band:
        require(band[0] < band[1], f"--within {band[0]:g},{band[1]:g}: give the low end and then a higher one.")
    column = ("habitat" if band else "sst") if name is None else name.strip()
    require(
        column[:1].isalpha() and column.isprintable() and column.casefold() != "year",
        f'--name {quoted(column)}: give a name that starts with a letter and is not "year", such as sst_spring.',
    )

    found = read_grid(grid, variable, lon=lon, lat=lat, months=season)
    season = season or sorted(set((found.months % 12 + 1).tolist()))
    notes = [_description(found, season, band), *found.notes, *_gaps(found)]
    yearly = _by_year(found, _by_month(found, band), season, notes)
    if band and (yearly.max() == 0 or yearly.min() == 1):
        span = f"{np.nanmin(found.values):g} to {np.nanmax(found.values):g} {found.unit}".strip()
        notes.append(f"The share is {yearly.max():g} in every year, as the values run from {span}. Check --within.")
    if name is None and not band and found.unit not in (CELSIUS, ""):
        notes.append(f'The column is named "sst", but is in {quoted(found.unit)}. Rename it with --name.')
    if name is not None and meaning(column).kind != "environment":
        notes.append(
            f"Unless a scenario names {quoted(column)} as its [environment] column, it may be taken for an index. "
            'A name with "sst" or "env" as one of its words never is.'
        )
    frame = pd.DataFrame({"year": yearly.index, column: yearly.to_numpy()})
    frame.attrs["notes"] = notes
    return frame


def _season(months: Sequence[int] | int | str) -> list[int]:
    """The months in order, with ranges written out."""
    text = months if isinstance(months, str) else ",".join(map(str, np.ravel(months)))
    season: list[int] = []
    for part in re.split("[,，;]", text):
        found = re.fullmatch(r"\s*(0?[1-9]|1[0-2])\s*(?:[-–]\s*(0?[1-9]|1[0-2])\s*)?", part)
        if found is None:
            raise InputError(f"--months {quoted(text)}: give months from 1 to 12, as in 3,4 or 11-2.")
        first, last = int(found[1]), int(found[2] or found[1])
        season += [(first - 1 + step) % 12 + 1 for step in range((last - first) % 12 + 1)]
    require(
        sum((later - earlier) % 12 or 12 for earlier, later in pairwise(season)) < 12,
        f"--months {quoted(text)}: give each month once, in the season's order, as in 3,4 or 12,1,2.",
    )
    return season


def _by_month(grid: Grid, band: tuple[float, float] | None) -> Floats:
    """Each month's mean or share, or NaN where no cell has a value."""
    seen = ~np.isnan(grid.values)
    if band:
        low, high = band[0] - 1e-6 * abs(band[0]), band[1] + 1e-6 * abs(band[1])  # Files hold single precision.
        weights, totals = np.ones(len(grid.lat)), ((grid.values >= low) & (grid.values <= high)).sum(axis=2)
    else:
        weights, totals = np.cos(np.radians(grid.lat)), grid.values.sum(axis=2, where=seen)
    with np.errstate(invalid="ignore"):
        figures: Floats = (totals @ weights) / (seen.sum(axis=2) @ weights)
    return figures


def _by_year(grid: Grid, figures: Floats, season: list[int], notes: list[str]) -> "pd.Series[float]":
    years = grid.months // 12 + (grid.months % 12 + 1 > season[-1])
    grouped = pd.Series(figures).groupby(years)
    yearly = grouped.mean()[grouped.count() == len(season)]
    require(
        len(yearly),
        f"{grid.name}: no year has a value in every month of {_in_order(season)}. It has values in "
        f"{month_listing(grid.months[~np.isnan(figures)])}. Choose fewer with --months.",
    )
    if season[0] > season[-1]:
        last = yearly.index[-1]
        notes.append(
            f"The season counts to the year in which it ends: {last} runs from {last - 1}-{season[0]:02} "
            f"to {last}-{season[-1]:02}."
        )
    if lacking := set(range(years[0], years[-1] + 1)) - set(yearly.index):
        notes.append(f"Left out, for lack of values in some or all of the months: {spans(lacking)}.")
    return yearly


def _description(grid: Grid, season: list[int], band: tuple[float, float] | None) -> str:
    label = quoted(grid.variable) + (f" ({grid.unit})" if grid.unit else "")
    what = f"share of cells with {label} from {band[0]:g} to {band[1]:g}" if band else f"mean by area of {label}"
    sea = ~np.isnan(grid.values).all(axis=0)
    return f"{grid.name}: the {what}. Months: {_in_order(season)}. Sea cells: {sea.sum():,} of {sea.size:,}."


def _gaps(grid: Grid) -> list[str]:
    """Cloud, ice or a download that broke off can leave a month to stand on part of the box."""
    seen = ~np.isnan(grid.values)
    shares = seen.sum(axis=(1, 2)) / seen.any(axis=0).sum()
    patchy = (shares > 0) & (shares < _WELL_SEEN)
    if not patchy.any():
        return []
    return [
        f"As few as {shares[patchy].min():.0%} of the sea cells have a value in {month_listing(grid.months[patchy])}. "
        "Each month's figure rests on the cells that have one."
    ]


def _in_order(season: list[int]) -> str:
    return "1-12" if season == list(range(1, 13)) else ", ".join(map(str, season))
