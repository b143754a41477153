"""NetCDF through xarray. Only the window is loaded, a block at a time."""

from __future__ import annotations

import re
import warnings
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from scenarios.files import limits
from scenarios.grids.grid import Grid, Window, assemble, check_degrees, check_values, is_fill
from scenarios.grids.headers import axis_of, choose
from simulator.arrays import Floats, Ints
from simulator.errors import InputError, Note, note, require

if TYPE_CHECKING:
    from xarray import DataArray, Dataset

_AXES = ("time", "lat", "lon")
_BY_UNIT = {"time": r"\w+ since .*", "lat": "degrees?_?n(orth)?", "lon": "degrees?_?e(ast)?"}


def is_netcdf(head: bytes) -> bool:
    return head.startswith((b"CDF\x01", b"CDF\x02", b"CDF\x05", b"\x89HDF\r\n\x1a\n"))


def read_netcdf(path: Path, variable: str | None, window: Window) -> Grid:
    try:
        import netCDF4
        import xarray
    except ImportError:
        raise InputError(note("needs_netcdf_extra", file=path.name)) from None
    try:
        # The library takes some relative names for addresses, but never an absolute one.
        with warnings.catch_warnings(action="ignore"), netCDF4.Dataset(path.resolve()) as file:
            _check_size(path, file)
            store = xarray.backends.NetCDF4DataStore(file)  # type: ignore[no-untyped-call, unused-ignore]
            dataset = xarray.open_dataset(store, decode_times=False, decode_timedelta=False, cache=False)
            return _read(path.name, dataset, variable, window)
    except InputError:
        raise
    except Exception as error:  # A damaged file can make these libraries raise nearly anything.
        reason = str(getattr(error, "strerror", None) or error)
        raise InputError(note("netcdf_damaged", file=path.name, reason=reason)) from None


def _check_size(path: Path, file: Any) -> None:
    """Done before xarray opens the file, as that loads the axes."""
    for dimension in file.dimensions.values():
        limits.check(dimension.size, limits.GRID_AXIS, "netcdf_axis_too_long", path.name, axis=dimension.name)
    if file.data_model.startswith("NETCDF3"):  # The library would read the lost part as zeros.
        needed = sum(int(each.size) * each.dtype.itemsize for each in file.variables.values())
        require(path.stat().st_size > needed, note("netcdf_cut_short", file=path.name))


def _read(name: str, dataset: Dataset, variable: str | None, window: Window) -> Grid:
    notes: list[Note] = []
    dataset = dataset.set_coords([key for key in dataset.data_vars if dataset[key].ndim <= 1 and _axis(dataset[key])])
    fields = [each for each in dataset.data_vars.values() if each.dtype.kind in "fiu" and _axes(each)]
    require(fields, note("netcdf_without_axes", file=name))
    field = fields[choose(name, [str(each.name) for each in fields], variable, notes)]
    axes = _axes(field)
    lat, lon = (np.atleast_1d(axes[axis].to_numpy()).astype(float) for axis in ("lat", "lon"))
    require(field.size, note("netcdf_variable_empty", file=name, variable=field.name))
    check_degrees(name, lat, lon)
    month_of = _months(name, dataset, axes["time"])
    notes += window.check(name, month_of, lat, lon)
    months, times = np.unique(month_of[window.has_month(month_of)], return_counts=True)
    rows, columns = np.flatnonzero(window.has_lat(lat)), np.flatnonzero(window.has_lon(lon))
    check_values(name, len(months), len(rows), len(columns))

    dims = {axis: each.dims[0] for axis, each in axes.items() if each.ndim}
    field = field.isel({dim: _surface(name, field, dim, notes) for dim in field.dims if dim not in dims.values()})
    label, unit, (low, high) = str(field.name), str(field.attrs.get("units", "")).strip(), _valid_range(field)
    means, fills = np.zeros((len(months), len(rows), len(columns))), 0
    for mean, month in zip(means, months, strict=True):
        steps, count = np.flatnonzero(month_of == month), np.zeros(mean.shape)
        length = max(limits.BLOCK // mean.size, 1)
        for at in range(0, len(steps), length):
            values = _load(field, dims, steps[at : at + length], rows, columns)
            invalid = is_fill(values, label, unit) | (values < low) | (values > high)
            good = ~invalid & ~np.isnan(values)
            mean += values.sum(axis=0, where=good)
            count += good.sum(axis=0)
            fills += int(invalid.sum())
        mean /= np.where(count, count, np.nan)
    return assemble(Grid(name, label, unit, months, lat[rows], lon[columns], means, tuple(notes)), times, fills)


def _axis(coordinate: DataArray) -> str | None:
    unit = str(coordinate.attrs.get("units", "")).strip().casefold()
    named = axis_of(str(coordinate.name)) or axis_of(str(coordinate.attrs.get("standard_name", "")))
    return next((axis for axis, form in _BY_UNIT.items() if re.fullmatch(form, unit)), named)


def _axes(field: DataArray) -> dict[str, DataArray]:
    """The time, latitude and longitude, each a dimension of its own or a single value. Empty if one is lacking."""
    found = {_axis(each): each for each in sorted(field.coords.values(), key=lambda each: each.ndim) if each.ndim <= 1}
    axes = {axis: found[axis] for axis in _AXES if axis in found}
    dims = [dim for each in axes.values() for dim in each.dims]
    return axes if len(axes) == 3 and len(set(dims)) == len(dims) and field.ndim else {}


def _months(name: str, dataset: Dataset, time: DataArray) -> Ints:
    import cftime

    unit, calendar = str(time.attrs.get("units", "")), str(time.attrs.get("calendar", "standard")).casefold()
    values = np.atleast_1d(time.to_numpy()).astype(float)
    bounds = dataset.get(str(time.attrs.get("bounds")))
    if bounds is not None and bounds.shape == (len(values), 2):
        # Some models stamp a monthly mean with the first instant of the next month.
        start, end = bounds.to_numpy().astype(float).T
        values = np.where((values == end) & (start < end), (start + end) / 2, values)
    fault = note("netcdf_times_unreadable", file=name, unit=unit, calendar=calendar)
    require((np.abs(values) < 1e19).all(), fault)
    if found := re.match(r"months? since (\d{1,4})-(\d\d?)", unit):
        require((np.abs(values) < 1e6).all(), fault)
        return np.array(12 * int(found[1]) + int(found[2]) - 1 + np.floor(values + 1e-6), dtype=np.int64)
    try:
        moments = cftime.num2date(values, unit, calendar)
    except (ValueError, OverflowError, TypeError):
        raise InputError(fault) from None
    return np.array([12 * moment.year + moment.month - 1 for moment in moments])


def _surface(name: str, field: DataArray, dim: Any, notes: list[Note]) -> int:
    """The position to take along a fourth dimension."""
    if field.sizes[dim] == 1:
        return 0
    levels = field[dim]
    is_depth = dim in field.coords and (_axis(levels) == "level" or levels.attrs.get("axis") == "Z")
    require(is_depth, note("netcdf_extra_dimension", file=name, variable=field.name, dimension=dim))
    top = int(np.nanargmin(np.abs(levels.to_numpy())))
    notes.append(note("surface_chosen", count=len(levels), depth=float(levels[top])))
    return top


def _valid_range(field: DataArray) -> tuple[float, float]:
    """What the file calls valid, which xarray does not apply. Whole numbers are in the packed scale."""
    attrs, packing = field.attrs, field.encoding
    ends = attrs.get("valid_range", (attrs.get("valid_min", -np.inf), attrs.get("valid_max", np.inf)))
    if np.shape(ends) != (2,) or any(isinstance(end, str) for end in ends):
        return -np.inf, np.inf
    scale, offset = float(packing.get("scale_factor", 1)), float(packing.get("add_offset", 0))
    low, high = sorted(int(end) * scale + offset if isinstance(end, np.integer) else float(end) for end in ends)
    return low - 1e-4, high + 1e-4


def _load(field: DataArray, dims: dict[str, Any], steps: Ints, rows: Ints, columns: Ints) -> Floats:
    """Values by time, latitude and longitude. A box across the file's seam is read as two slabs, which is quick."""
    slabs = []
    for run in np.split(columns, np.flatnonzero(np.diff(columns) > 1) + 1):
        wanted = {"time": steps, "lat": rows, "lon": run}
        slab = field.variable.isel({dim: wanted[axis] for axis, dim in dims.items()}).load()
        slabs.append(slab.transpose(*dims.values()).to_numpy().reshape(len(steps), len(rows), len(run)))
    return np.concatenate(slabs, axis=2, dtype=float)
