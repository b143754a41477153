"""Which column is what, the rules for gaps and zeros, and several sources."""

from itertools import permutations

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from scenarios.series import Options
from simulator.errors import InputError
from tests.scenarios.conftest import read_data, read_stocks


def table(header):
    """Three years under the header, with other numbers in each column."""
    width = header.count(",")
    rows = [[2001 + row, *(10 * column + row * row for column in range(1, width + 1))] for row in range(3)]
    return header + "\n" + "".join(",".join(map(str, row)) + "\n" for row in rows)


@pytest.mark.parametrize(
    ("header", "roles"),
    [
        ("year,catch,biomass,sst", "year catch index unused"),
        ("year,catch,cpue,cpue2", "year catch index index"),
        ("year,catch,survey,survey tows,survey depth", "year catch index unused unused"),
        ("year,Y,f", "year catch effort"),
        ("yr,ct,bt", "year catch index"),
        ("year,catch,cpue,effort", "year catch index effort"),
        ("year,catch,cpue,F", "year catch index unused"),
        ("year,catch,JPN_LL,ESP_LL", "year catch index index"),
        ("year,catch,cpue,mystery", "year catch index unused"),
        ("year,catch,effort,price index,Nino index", "year catch effort unused unused"),
        ("year,catch,landings ($),catch per trip,log cpue", "year catch unused index unused"),
        ("year,catch,cpue,cv,survey,survey_se,survey_upper", "year catch index error index error unused"),
        ("year,catch,cpue,Bv,seCatch,seBv", "year catch index index unused error"),
        ("year,catch,cpue,cpue RSE,index_time,Southern Oscillation Index", "year catch index unused unused unused"),
        ("year,catch,survey biomass,survey CV", "year catch index error"),
        ("year,catch,nominal cpue,standardized cpue", "year catch unused index"),
    ],
)
def test_roles(read, header, roles):
    reading = read(table(header))
    assert [column.role for column in reading.columns] == roles.split()
    assert all(column.reason for column in reading.columns)


@pytest.mark.parametrize(
    ("header", "message"),
    [
        ("year,catch trawl,catch seine,cpue", "could be the catch.*--catch"),
        ("year,catch,hours,trips", "could be the effort.*--effort"),
        ("year,catch,cpue,cpue_std", "standard deviation.*--index"),
        ("year,catch,cpue,cpue_min,cpue_max", "limit.*--index"),
        ("year,catch,cpue,cpue 2.5,cpue 97.5", "limit.*--index"),
        ("year,catch,sst,price", "index .* or the effort is missing"),
        ("year,north,south,total catch", "index .* or the effort is missing"),
    ],
)
def test_an_ambiguous_table_gets_a_question(read, header, message):
    with pytest.raises(InputError, match=message):
        read(table(header))


@pytest.mark.parametrize("header", ["year,catch,JPN_LL", "year,catch,cpue,JPN_LL", "year,catch,cpue,high seas catch"])
def test_a_guess_is_reported(read, header):
    assert header.split(",")[-1] in " ".join(read(table(header)).notes)


def test_listed_catches_are_added(read):
    reading = read("year,a (t),b (kg),cpue\n2001,1,,1\n2002,2,500,2\n", catch=("A", "b"))
    assert reading.series.catch.tolist() == [1, 2.5]
    assert any("missing in 2001" in note for note in reading.notes)


def test_named_effort_takes_the_place_of_the_index(read):
    series = read(table("year,catch,survey,effort"), effort="effort").series
    assert list(series.indices) == ["cpue"]
    assert_allclose(series.indices["cpue"], series.catch / series.effort)


def test_each_rule_is_reported(read):
    reading = read("year,catch,cpue\n2000,,4\n2001,5,0\n2002,0,-999\n2003,7,2\n2004,NA,\n")
    assert reading.series.catch.tolist() == [5, 0, 7]
    assert_array_equal(reading.series.indices["cpue"], [np.nan, np.nan, 2])
    for words in ("no catch for 2000, 2004", "zero in 2001", "missing in 2002", "left out in 2000"):
        assert words in " ".join(reading.notes)


@pytest.mark.parametrize(
    ("header", "value", "expected"),
    [("se", 0.2, 0.2), ("cv", 0.2, 0.198), ("CV (%)", 20, 0.198), ("cpue_sd", 100, 0.198)],
)
def test_errors_come_on_the_log_scale(read, header, value, expected):
    errors = read(f"year,catch,cpue,{header}\n2001,5,500,{value}\n2002,6,400,\n").series.errors
    assert_allclose(errors["cpue"], [expected, np.nan], rtol=1e-3)


@pytest.mark.parametrize("names", [("catchX.csv", "cpueX.csv", "seX.csv"), ("a.csv", "b.csv", "c.csv")])
def test_jabba_files_in_any_order(read, names):
    texts = ("Yr,Total\n2001,5\n2002,6\n", "Yr,JPN,ESP\n2001,3,\n2002,4,9\n", "Yr,JPN,ESP\n2001,0.1,\n2002,0.2,0.3\n")
    for files in permutations(zip(names, texts, strict=True)):
        series = read(dict(files)).series
        assert series.catch.tolist() == [5, 6]
        assert series.indices["JPN"].tolist() == [3, 4]
        assert_array_equal(series.errors["ESP"], [np.nan, 0.3])


def test_indices_with_one_header_keep_apart(read):
    files = {"a.csv": table("year,catch,cpue"), "b.csv": table("year,cpue")}
    assert len(read(files).series.indices) == 2
    assert read(files, index=("b.csv:cpue",)).series.indices["cpue"].tolist() == [10, 11, 14]


def test_groups_above_the_header_tell_columns_apart(read):
    series = read(",Catch,CPUE,\n" + table("year,trawl,trawl,seine")).series
    assert list(series.indices) == ["CPUE trawl", "seine"]


def test_a_covariate_joins_from_its_own_file(read):
    files = {"a.csv": table("year,catch,cpue"), "b.csv": "year,Anom\n2000,1\n2001,-1\n2003,0\n"}
    assert_array_equal(read(files, covariates=["anom"]).series.covariates["anom"], [-1, np.nan, 0])


@pytest.mark.parametrize(
    "index",
    [
        pd.Index([2001, 2002, 2003], name="year"),
        pd.RangeIndex(2001, 2004),
        pd.period_range("2001", periods=3, freq="Y"),
        pd.date_range("2001", periods=3, freq="YE"),
    ],
)
def test_a_dataframe_may_have_the_years_as_its_index(index):
    frame = pd.DataFrame({"catch": [5, 6, 7], "cpue": pd.array([1, None, 3], dtype="Int64")}, index=index)
    reading = read_data([frame])
    assert reading.series.years.tolist() == [2001, 2002, 2003]
    assert_array_equal(read_data([frame], reading.options).series.indices["cpue"], [1, np.nan, 3])


LONG = "name,year,catch,cpue\nling,2001,5,1\ncod,2001,-6,2\nling,2002,7,3\ncod,2002,8,4\nTotal,,14,\n"


def test_one_bad_stock_stops_no_other(write):
    path = write(LONG)
    stocks = read_stocks([path], "name")
    assert list(stocks) == ["ling", "cod"]
    assert "line 3" in str(stocks["cod"])
    assert stocks["ling"].series.catch.tolist() == [5, 7]
    assert read_data([path], stocks["ling"].options).series.catch.tolist() == [5, 7]


def test_a_long_table_needs_a_stock(read):
    with pytest.raises(InputError, match=r'"ling", "cod".*--stock'):
        read(LONG)
    with pytest.raises(InputError, match='Did you mean "ling"'):
        read(LONG.replace("name", "stock"), stock="lign")


def test_a_fault_that_all_stocks_share_is_raised(write):
    with pytest.raises(InputError, match="Did you mean"):
        read_stocks([write(LONG)], "name", Options(catch=("cach",)))


def test_a_stock_named_once_covers_the_rows_below(write):
    path = write("stock,year,catch,cpue\nling,2001,5,1\n,2002,7,3\ncod,2001,6,2\n,2002,8,4\n")
    assert read_stocks([path], "stock")["cod"].series.catch.tolist() == [6, 8]


def test_a_header_that_extends_an_index_is_reported(read):
    assert "cpue smoothed" in " ".join(read(table("year,catch,cpue,cpue smoothed")).notes)


def test_fleets_whose_names_are_other_words_are_not_lost(read):
    files = {"catch.csv": table("yr,total"), "cpue.csv": table("yr,Trawl,Pots,ESP_SE,Age1")}
    assert all(name in " ".join(read(files).notes) for name in ("Pots", "ESP_SE", "Age1"))
    series = read(files | {"se.csv": files["cpue.csv"]}).series
    assert list(series.indices) == list(series.errors) == ["Trawl", "Pots", "ESP_SE", "Age1"]


def test_a_file_of_cvs_is_converted(read):
    files = {"catch.csv": table("yr,total"), "cpue.csv": table("yr,LL"), "cv.csv": "yr,LL\n2001,20\n2002,20\n2003,20\n"}
    assert_allclose(read(files).series.errors["LL"], 0.198, atol=1e-3)


@pytest.mark.parametrize(
    "text",
    [
        "time,catch,time,index\n2001,5,2002.5,1\n2002,6,2003.5,2\n2003,7,,\n",
        "year,catch,survey,survey year\n2001,5,1,2002\n2002,6,2,2003\n2003,7,,\n",
        "timeC,obsC,timeI,obsI,timeI,obsI\n2001,5,2001,3,2002,1\n2002,6,2002,4,2003,2\n2003,7,2003,3,,\n",
    ],
)
def test_an_index_follows_its_own_years(read, text):
    assert_array_equal(list(read(text).series.indices.values())[-1], [np.nan, 1, 2])
