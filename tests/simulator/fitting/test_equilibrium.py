import json

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy.stats import linregress

import analysis
from simulator import InputError
from strategies import Weighting
from tests.support import MACKEREL

SQUID = MACKEREL.with_name("squid.csv")


def test_li_et_als_mackerel():
    fit = analysis.fit("mackerel-sst").to_dict()
    assert (fit["a"], fit["b"]) == approx((28.7574, 5.98884e-4), rel=2e-6)
    assert fit["coefficients"] == [approx([-1119.737, 114.5087, -2.917681], rel=1e-6)]
    (period,) = fit["periods"]
    assert (period["anova"]["df"], period["anova"]["F"]) == ([2, 6], approx(36.97, abs=0.005))
    assert period["anova"]["ss"] == approx([38.45, 3.120], abs=0.005)
    assert period["errors"] == approx([173.0061, 17.89457, 0.461424], rel=1e-5)
    assert period["t"] == approx([-6.47, 6.40, -6.32], abs=0.005)
    assert (period["best"], *period["favourable"]) == approx((19.62, 18.49, 20.76), abs=0.005)
    errors = [abs(row["error_percent"]) for row in fit["catch_errors"]]
    assert errors == approx([0.25, 5.92, 3.69, 6.85, 1.19, 3.62, 0.07, 3.10, 3.57], abs=0.005)


def test_mackerels_reference_points_at_the_best_temperature():
    result = analysis.run("mackerel-sst")
    points = result.reference_points
    assert (points["yield"]["msy"], points["effort"]["msy"], points["effort"]["mey"]) == approx(
        (441_853, 27_162, 13_840), abs=1
    )
    at = result.reference_points_at([18.5, 19.6])
    assert at["effort"][3:].tolist() == approx(points["effort"].tolist())
    intercept = 28.7574 - 1119.737 + 114.5087 * 18.5 - 2.917681 * 18.5**2
    assert at["yield"][0] == approx(intercept**2 / 4 / 5.98884e-4, rel=1e-4)


@pytest.mark.parametrize(
    ("model", "ab", "whole", "periods", "sse"),
    [
        (
            "schaefer",
            (3.87828, 1.58021e-5),
            (3.6556, -0.17279),
            [(5.3495, -0.2744), (1.9845, -0.0690), (10.8304, -0.5089)],
            (662.7, 770.5, 187.2),
        ),
        (
            "fox",
            (5.94840, 1.03354e-5),
            (6.6077, -0.31023),
            [(4.9876, -0.2468), (3.1875, -0.1191), (13.7446, -0.6498)],
            (868.4, 1065.2, 307.4),
        ),
    ],
)
def test_the_squid_study(model, ab, whole, periods, sse):
    fit = analysis.fit("squid", model=model)
    assert (fit.to_dict()["a"], fit.to_dict()["b"]) == approx(ab, rel=5e-6)
    assert np.array(fit.to_dict()["coefficients"]) == approx(np.array(periods), abs=6e-5)
    assert analysis.fit("squid", model=model, breaks=[]).to_dict()["coefficients"] == [approx(whole, abs=6e-5)]
    table = fit.variants.query("effect != 'quadratic'")
    assert tuple(table.iloc[0][["model", "by_period"]]) == ("schaefer", True)
    own = table[table["model"] == model].sort_values("k")
    assert (own["sse"] / 1e8).tolist() == approx(sse, abs=0.06)
    assert own["aic"].tolist() == approx(30 * np.log(np.array(sse) * 1e8 / 30) + 2 * np.array([2, 4, 8]), abs=0.01)


def test_the_statistics_equal_scipys():
    data = pd.read_csv(SQUID)
    expected, found = linregress(data["effort"], data["cpue"]), analysis.fit("squid").to_dict()["effort_regression"]
    assert (found["errors"][1], found["p"][1], found["anova"]["p"]) == approx((expected.stderr, *[expected.pvalue] * 2))


@pytest.mark.reference
@pytest.mark.parametrize(("model", "msy"), [("schaefer", 66.0), ("fox", 60.9)])
def test_the_java_trawl(netyield, public, model, msy):
    done = netyield("fit", public / "series/java_trawl.csv", "--method", "equilibrium", "--model", model, "--json")
    assert json.loads(done.out)["fit"]["msy"] == approx(msy, abs=0.05)
    assert "overstate MSY" in done.err


@pytest.mark.parametrize("temperature", [20.3, 21.2, 22.9])
def test_a_shifted_fox_curve_has_the_points_of_a_grid_search(temperature):
    result = analysis.run("squid", model="fox", future=temperature, futures={}, replicates=0)
    effort = np.linspace(1, 190_000, 400_001)
    catch = effort * (5.94840 * np.exp(-1.03354e-5 * effort) + 13.7446 - 0.64984 * temperature)
    profit = 1000 * catch - 0.6 * 1000 * 2.08 * effort
    assert result.reference_points["effort"][:2].tolist() == approx(
        [effort[catch.argmax()], effort[profit.argmax()]], rel=2e-3
    )
    if profit[-1] < 0:
        assert result.reference_points["effort"]["be"] == approx(effort[profit > 0].max(), rel=2e-3)


def test_cpue_stands_where_biomass_would(tmp_path):
    result = analysis.run("mackerel-sst", futures={})
    row = result.comparison.query("strategy == '3' and horizon == 10").iloc[0]
    assert (row["yield"], row["cpue"]) == approx(
        (10 * row["effort"] * row["cpue"], 2 * 441_853 / 27_162 - 5.98884e-4 * 13_840), rel=1e-4
    )
    for table in (result.comparison, result.trajectories, result.reference_points, result.futures, result.fit.history):
        assert table.filter(like="biomass").isna().all(axis=None)
    assert result.choice.strategy is not None
    result.save(tmp_path)
    assert {"effect.png", "reference_points.png", "variants.csv", "futures.csv"} <= {p.name for p in tmp_path.iterdir()}
    shown = repr(result) + "".join(path.read_text() for path in tmp_path.glob("*.svg"))
    assert "biomass" not in shown.lower()


def test_explore_works_on_a_regression():
    explored = analysis.explore("squid", futures={}, replicates=50)
    assert explored.best["profit"] == approx(0.8 * explored.weightings["profit"].max(), rel=1e-3)
    assert explored.sensitivity.query("parameter == 'm'")["value"].tolist() == [0, 1]


def test_the_draws_have_the_spread_of_least_squares():
    fit = analysis.fit(SQUID, method="equilibrium")
    assert fit.draws["b"].std() == approx(fit.to_dict()["effort_regression"]["errors"][1], rel=0.1)


def test_cpue_that_rises_with_effort_is_warned_of(tmp_path):
    data = pd.read_csv(SQUID).assign(cpue=lambda rows: 1 + rows["effort"] / 1e5 + rows["sst"] / 50)
    data["catch"] = data["cpue"] * data["effort"]
    result = analysis.run("squid", data, futures={})
    assert (result.fit.verdict, result.choice.strategy) == ("unidentified", None)
    assert "CPUE does not fall with effort" in result.fit.warnings[0]
    assert result.reference_points.isna().all(axis=None)
    assert list(result.comparison["strategy"].unique()) == ["status quo", "closure"]
    result.save(tmp_path)


def test_a_temperature_outside_the_data_is_warned_of():
    assert "outside the fitted range of 18 to 20.62" in analysis.run("mackerel-sst", future=21, futures={}).warnings[0]
    assert not any("outside" in text for text in analysis.run("mackerel-sst", futures={}).warnings)


def test_a_temperature_that_leaves_no_fish_gives_no_catch():
    result = analysis.run("mackerel-sst", future=28, futures={}, follow=False, strategies={"msy": Weighting(msy=1)})
    assert result.comparison["yield"].tolist() == [0, 0, 0]


@pytest.mark.parametrize(
    ("keys", "says"),
    [
        ({"harvest": "effort"}, "no biomass to fish down"),
        ({"model": "pella"}, 'fits "schaefer" or "fox"'),
        ({"initial_depletion": 0.5, "reassess_every": 2}, r"cannot use \[stock\] initial_depletion and \[projection\]"),
        ({"effect": "proportional"}, 'takes "linear" or "quadratic"'),
        ({"breaks": [2013]}, "The period from 2013 has 2 years"),
        ({"strategy": [{"name": "c", "rule": "clark"}]}, "needs the stock's growth rate"),
        ({"strategy": [{"name": "c", "catch": 5}]}, "cannot follow a fixed catch"),
        (
            {"data": pd.read_csv(SQUID).assign(sst=lambda rows: rows["sst"].where(rows["year"] != 1999))},
            "no value in 1999",
        ),
    ],
)
def test_what_the_method_cannot_do_is_explained(keys, says):
    with pytest.raises(InputError, match=says):
        analysis.run("squid", **keys)


def test_a_trigger_closes_a_fishery_with_no_fish_left():
    ramp = [{"name": "ramp", "weights": {"mey": 1}, "trigger": 1}]
    assert analysis.run("squid", model="fox", future=40, futures={}, strategy=ramp).comparison["effort"].max() == 0


def test_recorded_effort_that_disagrees_with_catch_over_cpue_is_reported():
    data = pd.read_csv(SQUID).assign(effort=lambda rows: rows["effort"] * 1.3)
    assert "The recorded effort is used" in " ".join(analysis.fit(data, method="equilibrium").notes)
    assert not analysis.fit(SQUID, method="equilibrium").notes
