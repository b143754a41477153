import sys

import numpy as np
import pytest

from scenarios.files import limits
from simulator.errors import InputError
from tests.scenarios.conftest import read_grid

xr = pytest.importorskip("xarray")
# Some wheels of netCDF4 warn on import that NumPy's arrays have grown, which does no harm.
pytestmark = pytest.mark.filterwarnings("ignore:numpy.ndarray size changed")

LON, LAT = np.arange(0, 361, 90.0), np.array([10.0, 0.0])


@pytest.fixture
def save(tmp_path):
    def saved(data, **options):
        data.to_netcdf(tmp_path / "grid.nc", engine="netcdf4", **options)
        return tmp_path / "grid.nc"

    return saved


def dataset(times=(0, 1, 31), unit="days since 2001-01-01", **time):
    """In °C, the step's number + latitude + longitude / 90. The file has kelvin, and both 0 and 360."""
    values = np.arange(len(times))[:, None, None] + LAT[:, None] + LON % 360 / 90 + 273.15
    return xr.Dataset(
        {"analysed_sst": (("time", "lat", "lon"), values, {"units": "kelvin"})},
        {"time": ("time", list(times), {"units": unit, **time}), "lat": LAT, "lon": LON},
    )


@pytest.mark.parametrize("format", ["NETCDF4", "NETCDF3_CLASSIC"])
@pytest.mark.parametrize("block", [limits.BLOCK, 1])
def test_packed_kelvin_with_land_and_a_depth_across_the_seam(save, format, block, monkeypatch):
    monkeypatch.setattr(limits, "BLOCK", block)
    data = dataset()
    data["analysed_sst"][:, 0, 1] = np.nan
    data["analysis_error"] = data["analysed_sst"] * 0
    data = data.expand_dims(zlev=[0.0]).transpose("lon", "zlev", "time", "lat")
    packing = {"dtype": "int16", "scale_factor": np.float32(0.001), "add_offset": np.float32(298.15), "_FillValue": -1}
    grid = read_grid(save(data, format=format, encoding={"analysed_sst": packing}), lon=(-90, 90), months=[1])
    assert (grid.lat.tolist(), grid.lon.tolist(), grid.unit) == ([0, 10], [-90, 0, 90], "°C")
    np.testing.assert_allclose(grid.values, [[[3.5, 0.5, 1.5], [13.5, 10.5, np.nan]]], atol=1e-4)


@pytest.mark.parametrize(
    ("data", "months"),
    [
        (lambda: dataset([59, 360], calendar="360_day"), [1, 12]),
        (lambda: dataset([365 * 4, 365 * 4 + 59], calendar="noleap"), [48, 50]),
        (lambda: dataset([0.5, 13.5], "months since 2001-01-01", calendar="360"), [0, 13]),
        (lambda: dataset([31, 59], bounds="ends").assign(ends=(("time", "two"), [[0, 31], [31, 59]])), [0, 1]),
        (lambda: dataset().isel(time=2), [1]),
        (lambda: dataset().isel(lat=0, lon=0), [0, 1]),
    ],
)
def test_calendars_bounds_and_single_values(save, data, months):
    assert (read_grid(save(data())).months - 12 * 2001).tolist() == months


def test_axes_are_known_by_their_units_and_the_top_depth_is_read(save):
    data = xr.concat([dataset() - 1, dataset()], "k").assign_coords(k=("k", [50, 5], {"axis": "Z"}))
    data = data.rename(time="T", lat="Y", lon="X")
    data["Y"].attrs["units"], data["X"].attrs["units"] = "degrees_north", "degree_E"
    assert read_grid(save(data), lon=(0, 0), lat=(0, 0)).values.ravel().tolist() == [0.5, 2]


def test_undeclared_fills_and_invalid_values_are_missing(save):
    data = dataset()
    data["analysed_sst"].attrs["valid_range"] = [270.0, 310.0]
    data["analysed_sst"][0, 1, :2] = [9.96921e36, 200]
    assert read_grid(save(data), lon=(0, 90), lat=(0, 0)).values[0].tolist() == [[1, 2]]


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (lambda: dataset(unit="fortnights"), "times cannot be read"),
        (lambda: dataset([0, np.nan]), "times cannot be read"),
        (lambda: dataset().expand_dims(member=[1, 2]), 'also varies along "member"'),
        (lambda: dataset().drop_vars("lat"), "regrid"),
    ],
)
def test_faults(save, data, message):
    with pytest.raises(InputError, match=f"^grid.nc.*{message}"):
        read_grid(save(data()))


@pytest.mark.parametrize("format", ["NETCDF4", "NETCDF3_CLASSIC"])
def test_a_download_that_broke_off_is_refused(save, write, format):
    whole = save(dataset(range(100)), format=format).read_bytes()
    for length in (8, 100, len(whole) // 2):
        with pytest.raises(InputError, match=r"Download it again|no variable"):
            read_grid(write(whole[:length], f"{length}.nc"))


def test_the_window_is_chosen_before_the_limit_applies(save, monkeypatch):
    monkeypatch.setattr(limits, "GRID_VALUES", 4)
    path = save(dataset())
    assert read_grid(path, lon=(90, 180), months=[2]).values.size == 4
    with pytest.raises(InputError, match="over the limit"):
        read_grid(path)


def test_a_missing_extra_gets_one_line(write, monkeypatch):
    monkeypatch.setitem(sys.modules, "netCDF4", None)
    with pytest.raises(InputError, match=r'^[^\n]*pip install "\.\[netcdf\]"[^\n]*$'):
        read_grid(write(b"CDF\x01"))
