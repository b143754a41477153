import json
import re

import numpy as np
import pytest
from pytest import approx

import analysis
from simulator import InputError
from strategies import Weighting
from tests.support import MACKEREL, PUBLISHED


def grid(steps):
    pairs = [(a, b) for a in range(steps + 1) for b in range(steps + 1 - a)]
    return {f"{a},{b}": Weighting(a / steps, b / steps, (steps - a - b) / steps) for a, b in pairs}


@pytest.fixture(scope="module")
def published():
    return analysis.explore("mackerel-published")


@pytest.mark.parametrize(
    "keys",
    [
        {},
        {"min_profit_share": 0.2},
        {"maximize": "profit", "horizons": [3]},
        {"maximize": "yield", "discounted": True, "discount_rate": 0.1, "max_risk": 0.2},
    ],
)
def test_the_best_weighting_equals_a_brute_force_search(keys):
    keys = {"scenario": "mackerel", "replicates": 100, "horizons": [20], **keys}
    best, aim = analysis.explore(**keys, strategies={"one": Weighting(mey=1)}).best, keys.get("maximize", "effort")
    brute = analysis.run(**keys, strategies=grid(30))
    table = brute.comparison.set_index("strategy")
    winner = table.loc[brute.choice.strategy]
    assert best[aim] >= winner[aim] - 1e-9 * abs(winner[aim])
    assert best["effort"] == approx(winner["effort"], abs=np.ptp(table["effort"]) / 100)
    assert best["risk"] <= keys.get("max_risk", 0.05)


def test_the_whole_line_of_equal_weightings_is_given(published):
    best = published.best
    assert best["profit"] == approx(0.8 * 4 * 3612.0e6, rel=1e-4)
    assert [min(end.values()) for end in best["line"]] == [0, 0]
    assert best["line"][0] != best["line"][1]
    equals = {str(i): Weighting(**weights) for i, weights in enumerate([best["weights"], *best["line"]])}
    rows = analysis.run("mackerel-published", strategies=equals, horizons=[20]).comparison
    assert rows["profit"].to_numpy() == approx(best["profit"])
    assert "every one on the line" in best["reason"]


def test_the_pareto_front_runs_from_mey_to_msy():
    rows = analysis.explore(**PUBLISHED, replicates=0, horizons=[400], strategies={"one": Weighting(mey=1)}).weightings
    front = rows["effort"][rows["pareto"]]
    assert (front.min(), front.max()) == approx((7914, 12_835), rel=0.02)


@pytest.mark.parametrize(("keys", "steps"), [({"price_trend": 0.02}, 40), ({"reassess_every": 4}, 10)])
def test_where_efforts_change_over_time_each_weighting_is_projected(keys, steps):
    keys = {"scenario": "mackerel", "replicates": 7, "horizons": [9], **keys}
    explored = analysis.explore(**keys, strategies={"one": Weighting(mey=1)})
    brute = analysis.run(**keys, strategies=grid(steps))
    for measure in ("profit", "biomass", "risk"):
        assert explored.weightings[measure].to_numpy() == approx(brute.comparison[measure].to_numpy())
    assert explored.best["weights"] == approx(vars(grid(steps)[brute.choice.strategy]))


def test_the_choice_switches_where_it_is_said_to(published):
    assert len(published.switches) == 4
    for row in published.switches.itertuples():
        back = 1.001 if row.direction == "below" else 0.999
        choices = [
            analysis.run("mackerel-published", **{row.parameter: row.value * f}).choice.strategy for f in (1, back)
        ]
        assert choices == [row.strategy, "10"]


def test_sensitivity_rows_are_runs_with_one_thing_changed():
    trials = analysis.explore("mackerel", replicates=50).sensitivity
    assert list(trials["parameter"].unique()) == ["price", "cost", "discount_rate", "m"]
    for row in trials.groupby("parameter").tail(1).itertuples():
        result = analysis.run("mackerel", replicates=50, discounted=True, **{row.parameter: row.value})
        assert result.choice.strategy == row.strategy
        assert result.comparison.set_index("strategy")["npv"][row.strategy].iloc[-1] == approx(row.npv)


def test_an_unidentified_fit_gets_maps_and_no_best(tmp_path):
    explored = analysis.explore(data=MACKEREL, initial_biomass=985_000, price=7000, cost=111_700, replicates=20)
    assert (explored.best["weights"], len(explored.sensitivity)) == (None, 0)
    explored.save(tmp_path)
    assert "No weighting is recommended" in (tmp_path / "report.html").read_text()


def test_a_fishery_that_never_pays_or_never_stops():
    assert analysis.explore(**PUBLISHED | {"cost": 1e6}, replicates=0).best["effort"] == 0
    with pytest.raises(InputError, match="no triangle"):
        analysis.explore(**PUBLISHED | {"m": 0, "cost": 0})


def test_the_command_gives_the_same_on_any_cores(netyield, monkeypatch, tmp_path):
    monkeypatch.setattr("simulator.parallel._WORTH_SHARING", 0)
    one, two = (netyield("explore", "mackerel", "--json", "--jobs", jobs).out for jobs in (1, 2))
    assert one == two
    assert {"best", "weightings", "sensitivity", "switches", "comparison"} <= set(json.loads(one))
    assert "The best weighting" in netyield("explore", "mackerel-published", "--out", "out").out
    assert {"triangle.png", "weightings.csv", "sensitivity.csv"} <= {path.name for path in (tmp_path / "out").iterdir()}


def test_the_picker_shows_pythons_numbers_in_a_browser(page, tmp_path):
    analysis.run("mackerel", replicates=200).save(tmp_path)
    page.goto((tmp_path / "report.html").as_uri())

    def check(msy, be, mey):
        assert page.locator("#picker output").all_inner_texts() == [f"{w}%" for w in (msy, be, mey)]
        rows = analysis.run(
            "mackerel", replicates=200, strategies={"it": Weighting(msy / 100, be / 100, mey / 100)}
        ).comparison
        cells = [float(text.replace(",", "").rstrip("%")) for text in page.locator("#picker td").all_inner_texts()]
        expected = rows[["effort", "yield", "profit", "biomass", "risk"]] / [1, 1e3, 1e6, 1e3, 0.01]
        assert cells == approx(expected.to_numpy().ravel(), abs=0.51)

    check(0, 0, 100)
    assert "meets the rules" in page.inner_text("#picker")
    page.locator("#weight-msy").fill("12")
    check(60, 0, 40)
    page.locator("#weight-be").focus()
    for _ in range(5):
        page.keyboard.press("ArrowRight")
    check(45, 25, 30)
    assert "fails the rules" in page.inner_text("#picker")


def test_the_picker_judges_by_the_standard_of_the_answer(tmp_path, monkeypatch):
    # With MEY left out of the run, its best profit is lower than the triangle's.
    monkeypatch.setattr("analysis.render.figures.files", lambda drawings: {})
    result = analysis.run("mackerel-published", strategies={"only": Weighting(0.75, 0.25)}, min_profit_share=0.95)
    result.save(tmp_path)
    cells = json.loads(re.search('id="picker-data"[^>]*>(.*?)<', (tmp_path / "report.html").read_text("utf-8"))[1])
    assert result.choice.strategy == "only"
    assert cells["cells"]["15,5,0"]["passes"]
    assert not cells["cells"]["0,20,0"]["passes"]
