"""Files as other people saved them."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from scenarios.series import Options
from simulator.errors import InputError
from tests.scenarios.conftest import read_data, read_stocks

pytestmark = pytest.mark.reference

BLUE_SHARK = "CatchBSH_IOTC.csv cpueBSH_IOTC.csv"


@pytest.mark.parametrize(
    ("names", "catch", "years", "total", "indices", "values"),
    [
        ("lam_sur_1979-2021.csv", (), (1979, 2021), 87_874.32, 2, 51),
        ("Data_SAus_XI_2021.txt", (), (2006, 2020), 34_354, 1, 8),
        ("swon.inp", (), (1950, 2011), 636.8238, 1, 45),
        ("seSWO_SA.csv CatchSWO_SA.csv cpueSWO_SA.csv", (), (1950, 2015), 503_490.2449, 8, 112),
        (BLUE_SHARK, ("Nominal",), (1950, 2015), 497_534.9, 7, 110),
        ("akagarei.csv", (), (1995, 2017), 103_366.0835, 1, 23),
        ("type2.xlsx", (), (1995, 2017), 103_366.0835, 1, 23),
        ("Rocklobster.xls", (), (1945, 1990), 178_881, 1, 46),
        ("FlounderTimeseries.xlsx", (), (1982, 2016), 95_330, 1, 35),
    ],
)
def test_files_as_saved(public, names, catch, years, total, indices, values):
    paths = [public / "as_saved" / name for name in names.split()]
    reading = read_data(paths, Options(catch=catch))
    series = reading.series
    assert (series.years[0], series.years[-1]) == years
    assert series.catch.sum() == pytest.approx(total)
    assert len(series.indices) == indices
    assert np.isfinite(list(series.indices.values())).sum() == values
    assert repr(read_data(paths, reading.options).series) == repr(series)


@pytest.mark.parametrize(
    ("names", "message"),
    [
        (BLUE_SHARK, '"Nominal", "GAM", "EUROPA".*--catch'),
        ("catches-trawl-1966-2008.csv", "index .* or the effort is missing"),
    ],
)
def test_files_that_need_a_question(public, names, message):
    with pytest.raises(InputError, match=message):
        read_data([public / "as_saved" / name for name in names.split()])


def test_series_agree_with_pandas(public):
    # The herring has a row for each gear, which pandas does not add up.
    paths = sorted(path for path in (public / "series").glob("*.csv") if path.stem != "herring_by_gear")
    assert paths
    for path in paths:
        frame, series = pd.read_csv(path), read_data([path]).series
        if "f" in frame:
            frame = pd.DataFrame({"year": frame["year"], "catch": frame["Y"], "cpue": frame["Y"] / frame["f"]})
        errors = [name for name in frame if name.endswith("_se")]
        expected = frame.drop(columns=["sst", *errors], errors="ignore")
        assert [f"{name}_se" for name in series.errors] == errors
        assert list(series.indices) == list(expected.columns[2:])
        assert_allclose(np.column_stack([series.years, series.catch, *series.indices.values()]), expected)


def test_stocks_agree_with_pandas(public):
    readings = read_stocks([public / "stocks.csv"], "stock")
    groups = dict(list(pd.read_csv(public / "stocks.csv").groupby("stock", sort=False)))
    assert list(readings) == list(groups)
    for name, rows in groups.items():
        assert_allclose(readings[name].series.catch, rows["catch"])
        assert_allclose(readings[name].series.indices["index"], rows["index"])
