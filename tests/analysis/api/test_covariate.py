import json

import numpy as np
import pandas as pd
import pytest
import typer
from typer.testing import CliRunner

from analysis import covariate
from analysis.cli.covariate import covariate as command
from scenarios.grids import read_grid
from scenarios.series import read_data
from simulator.errors import InputError


def run(*arguments):
    app = typer.Typer()
    app.command()(command)
    return CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False)


def notes(frame):
    return " ".join(frame.attrs["notes"])


def ring(lons):
    """One month round the equator, where a cell's value is a tenth of its degrees east."""
    return pd.DataFrame({"time": "2001-03", "lat": 0, "lon": lons, "sst": np.mod(lons, 360) / 10})


def counting(length=36):
    """One cell, whose value counts the months from January 2001."""
    times = pd.date_range("2001-01", periods=length, freq="MS")
    return pd.DataFrame({"time": times, "lat": 0, "lon": 0, "sst": np.arange(float(length))})


def test_the_mean_is_by_area(write, erddap):
    # A cell at 60° has half the area: (17.5 + 19.5 + 8.5 / 2) / 2.5 = 16.5 in the first month.
    assert covariate(write(erddap)).to_dict("list") == {"year": [2001, 2002], "sst": pytest.approx([17, 19])}


@pytest.mark.parametrize(("months", "thirds"), [(3, [2, 3]), ([4], [3, 2]), ("3,4", [2.5, 2.5])])
def test_the_share_is_of_sea_cells(write, erddap, months, thirds):
    assert (3 * covariate(write(erddap), months=months, within=(9, 22))["habitat"]).tolist() == pytest.approx(thirds)


def test_the_share_is_taken_month_by_month_with_its_ends_included(write):
    # March has both cells in range and April neither, though their two-month means are out of range.
    cells = [(3, 0, 283.15), (3, 1, 292.15), (4, 0, 280), (4, 1, 300)]
    text = "year,month,lat,lon,sst (K)\n" + "".join(f"2001,{month},0,{lon},{sst}\n" for month, lon, sst in cells)
    shares = [covariate(write(text), months=each, within=(10, 19))["habitat"].item() for each in (3, 4, None)]
    assert shares == [1, 0, 0.5]


@pytest.mark.parametrize("lons", [np.arange(0, 361, 10), np.arange(-180, 181, 10)])
@pytest.mark.parametrize(
    ("box", "mean"),
    [
        *(((170, -160), 18.5), ((170, 200), 18.5), ((-30, -10), 34), ((330, 350), 34)),
        *(((-10, 10), 12), ((350, 10), 12), ((-180, 180), 17.5), ((0, 360), 17.5), (None, 17.5)),
    ],
)
def test_both_conventions_in_file_and_box(lons, box, mean):
    for source in (ring(lons), read_grid(ring(lons))):
        frame = covariate(source, lon=box)
        assert frame["sst"].item() == pytest.approx(mean)
        assert "part of the box" not in notes(frame)


def test_longitudes_rise_across_180():
    assert read_grid(ring([-170, 170, -180])).lon.tolist() == [170, 180, 190]


def test_a_box_that_is_partly_covered_or_reversed_is_pointed_out():
    assert "part of the box" in notes(covariate(ring([10, 20, 30]), lon=(10, 50)))
    assert "short way round" in notes(covariate(ring([10, 20, 30]), lon=(30, 10)))


@pytest.mark.parametrize("months", ["11-2", [11, 12, 1, 2], "11,12-2"])
def test_a_season_counts_to_the_year_in_which_it_ends(months):
    frame = covariate(counting(), months=months)
    assert frame.to_dict("list") == {"year": [2002, 2003], "sst": [11.5, 23.5]}
    assert "2003 runs from 2002-11 to 2003-02" in notes(frame)
    assert "months: 2001, 2004." in notes(frame)


def test_years_that_lack_a_month_are_left_out():
    cell = counting(50).drop(range(12, 24))
    cell.loc[30, "sst"] = np.nan
    frame = covariate(cell)
    assert frame.to_dict("list") == {"year": [2001, 2004], "sst": [5.5, 41.5]}
    assert "2002-2003, 2005" in notes(frame)


def test_cloud_and_a_range_that_misses_are_pointed_out(write, erddap):
    said = notes(covariate(write(erddap.replace("11.5", "NaN")), within=(283, 292)))
    assert "67% of the sea cells have a value in 2002-04" in said
    assert "0 in every year" in said


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--lon 0,10", "no cell has its centre.*120.125 to 121.125"),
        ("--lon 121,122 --lat 50,70", "land"),
        ("--lon 120", "two numbers"),
        ("--lon nan,1", "two numbers"),
        ("--lon 0,400", "west and east"),
        ("--lat 35,25", "south and then north"),
        ("--months 13", "from 1 to 12"),
        ("--months 3,3", "each month once"),
        ("--months 3,5,4", "season's order"),
        ("--months 3-5", "no month 5"),
        ("--within 19,10", "low end"),
        ("--name Year", "--name"),
        ("--out .", "is a folder"),
        ("--out sst.xlsx", "as CSV"),
        ("--out grid.csv", "the grid itself"),
        ("--out new/../grid.csv", "the grid itself"),
        ("--out grid.csv/sst.csv", "cannot be written"),
    ],
)
def test_faults(write, erddap, options, message, monkeypatch):
    path = write(erddap)
    monkeypatch.chdir(path.parent)
    with pytest.raises(InputError, match=message):
        run(path, *options.split())
    assert path.read_text() == erddap


def test_the_command_prints_csv_or_json_with_notes_apart(write, erddap):
    arguments = [write(erddap), "--lon", "-170,125", "--lat", "-5,5", "--months", "3"]
    printed = run(*arguments)
    assert printed.stdout == "year,sst\n2001,18.5\n2002,20.5\n"
    assert printed.stderr.startswith("Note: grid.csv")
    assert json.loads(run(*arguments, "--json").stdout)["covariate"][0] == {"year": 2001, "sst": 18.5}


@pytest.fixture
def joined(write, tmp_path):
    """Writes a covariate for 2001-2008, and gives it with a file of catches."""
    cell = counting(96).assign(sst=lambda frame: 15 + np.sin(frame["sst"]))
    grid = write(pd.concat([cell, cell.assign(lon=1, sst=15.0)]).to_csv(index=False))

    def files(header, *options):
        assert run(grid, *options, "--out", tmp_path / "out.csv").stdout == ""
        rows = "".join(f"{2002 + at},{100 + at * at},{50 - at * at}\n" for at in range(6))
        return [write(f"year,catch,{header}\n{rows}", "fishery.csv"), tmp_path / "out.csv"]

    return files


KINDS = [("sst", []), ("habitat", ["--months", "3,4", "--within", "14.5,15.5"])]


@pytest.mark.parametrize(("name", "options"), KINDS)
def test_the_output_joins_on_year(joined, name, options):
    files = joined("cpue", *options)
    series = read_data(files, covariates=[name]).series
    np.testing.assert_allclose(series.covariates[name], pd.read_csv(files[1], index_col="year")[name][series.years])
    assert list(series.indices) == ["cpue"]


@pytest.mark.parametrize(("name", "options"), KINDS)
def test_the_output_is_never_taken_for_an_index(joined, name, options):
    for header, index in [("cpue", "cpue"), ("effort", "cpue"), ("Longline", "Longline")]:
        assert list(read_data(joined(header, *options)).series.indices) == [index]


def test_a_name_that_could_pass_for_an_index_is_pointed_out():
    assert "taken for an index" in notes(covariate(counting(), name="spring"))
    assert "taken for an index" not in notes(covariate(counting(), name="sst_spring"))
