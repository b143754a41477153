"""The commands that sit on the reader: check, init, and fit --by."""

import json
from pathlib import Path

import pandas as pd
import pytest
from pytest import approx

import analysis
from tests.support import MACKEREL, PUBLISHED, simulate


@pytest.fixture
def many():
    stocks = {"cod": simulate(K=1000, sigma=0.02), "short": simulate().head(2), "hake": simulate(K=50, sigma=0.02)}
    stocks["negative"] = simulate().assign(catch=lambda rows: rows["catch"].where(rows["year"] != 1990, -5))
    return pd.concat(frame.assign(stock=name) for name, frame in stocks.items())


def test_a_bad_stock_gets_an_error_row_and_stops_no_other(many):
    table = analysis.fit_stocks(many, "stock", model="schaefer").set_index("stock")
    assert list(table.index) == ["cod", "short", "hake", "negative"]
    assert table["msy"][["cod", "hake"]].tolist() == approx([100, 5], rel=0.02)
    assert "Too few" in table["error"]["short"]
    assert "negative" in table["error"]["negative"]
    assert table["verdict"].isna().equals(table["error"].notna())


def test_rivals_and_peels_add_columns(many):
    table = analysis.fit_stocks(many, "stock", model="fox", peels=2, rival=[{"name": "true", "model": "schaefer"}])
    assert table["best_model"].dropna().tolist() == ["true", "true"]
    assert table["rho_biomass"].notna().equals(table["error"].isna())


def test_each_stock_gets_the_fit_that_it_gets_alone_on_any_cores(netyield, many, monkeypatch):
    monkeypatch.setattr("simulator.parallel._WORTH_SHARING", 0)
    many.to_csv("many.csv", index=False)
    one, two = (netyield("fit", "many.csv", "--by", "stock", "--json", "--jobs", jobs) for jobs in (1, 2))
    assert (one.code, one.out) == (0, two.out)
    hake = json.loads(netyield("fit", "many.csv", "--stock", "hake", "--json").out)
    assert json.loads(one.out)["stocks"][2] == {"stock": "hake", **hake}


def test_the_table_of_stocks_is_shown_and_saved(netyield, many):
    many.to_csv("many.csv", index=False)
    assert "2 error" in netyield("fit", "many.csv", "--by", "stock", "--out", "out").text
    assert len(pd.read_csv("out/stocks.csv")) == len(pd.read_excel("out/stocks.xlsx", engine="openpyxl")) == 4
    assert "--stock" in netyield("fit", "many.csv").err


def test_check_shows_roles_years_and_totals(netyield):
    found = json.loads(netyield("check", MACKEREL, "--json").out)
    assert (found["years"], found["catch_total"], found["indices"]) == ([1997, 2006], 3_332_000, {"cpue": 9})
    shown = netyield("check", "mackerel").text
    assert all(text in shown for text in ("sst unused", "1998-2006", "3,332,000"))


@pytest.fixture
def in_wan_tonnes(netyield):
    rows = pd.read_csv(MACKEREL)
    table = pd.DataFrame({"年份": rows["year"], "产量(万吨)": rows["catch"] / 1e4, "CPUE": rows["cpue"]})
    table.to_csv("鲐鱼.csv", index=False, encoding="gb18030")
    return "鲐鱼.csv"


def test_a_multiplier_in_a_header_is_applied_and_reported(netyield, in_wan_tonnes):
    result = analysis.run("mackerel", in_wan_tonnes)
    pd.testing.assert_frame_equal(result.comparison, analysis.run("mackerel").comparison, rtol=1e-4)
    assert "10,000" in " ".join(result.fit.notes)


def test_a_unit_label_that_keeps_the_multiplier_is_refused(netyield, in_wan_tonnes):
    assert netyield("init", in_wan_tonnes).code == 0
    assert netyield("run", "鲐鱼.toml").code == 0
    with pytest.raises(ValueError, match=r"units\.catch is '万吨'"):
        analysis.run("鲐鱼.toml", units={"catch": "万吨"})


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "gb18030"])
@pytest.mark.parametrize("path", [r'"Users\new\tuna.csv"', r'"Users\\new\\tuna.csv"', r"['Users\new\tuna.csv']"])
def test_a_scenario_from_notepad(tmp_path, encoding, path):
    (tmp_path / "Users/new").mkdir(parents=True)
    (tmp_path / "Users/new/tuna.csv").write_bytes(MACKEREL.read_bytes())
    text = f'title = "东海鲐鱼资源评估"\r\n[data]\r\nfile = {path}\r\n[stock]\r\ninitial_biomass = 985000\r\n'
    (tmp_path / "case.toml").write_bytes(text.encode(encoding))
    fit = analysis.fit(tmp_path / "case.toml")
    assert repr(fit).startswith("东海鲐鱼资源评估")
    assert fit.stock.msy == approx(283_785, rel=1e-5)


@pytest.mark.parametrize(
    "keys",
    [
        {"replicates": 10**9},
        {"horizons": [10**6]},
        {"replicates": 10**6, "horizons": [1000]},
        {"strategy": [{"name": i, "weights": {"msy": 1}} for i in range(1001)]},
        {"strategy": [{"name": i, "weights": {"msy": 1}} for i in range(1000)], "replicates": 10**5},
    ],
)
def test_a_job_past_the_limits_is_refused(keys):
    with pytest.raises(ValueError, match=r"at most|over the limit"):
        analysis.run(**PUBLISHED, **keys)


@pytest.mark.reference
@pytest.mark.parametrize(
    "files",
    [
        "lam_sur_1979-2021.csv",
        "Data_SAus_XI_2021.txt",
        "swon.inp",
        "CatchSWO_SA.csv cpueSWO_SA.csv seSWO_SA.csv",
        "type2.xlsx",
        "Rocklobster.xls",
        "FlounderTimeseries.xlsx",
    ],
)
def test_init_gives_a_scenario_that_runs_on_real_files(netyield, public, files):
    paths = [public / "as_saved" / name for name in files.split()]
    assert netyield("init", *paths, "--out", Path("case.toml")).code == 0
    assert len(json.loads(netyield("run", "case.toml", "--json").out)["comparison"]) == 30
    direct, through = (json.loads(netyield("check", *source, "--json").out) for source in (paths, ["case.toml"]))
    assert all(direct[key] == through[key] for key in ("years", "catch_total", "indices"))
