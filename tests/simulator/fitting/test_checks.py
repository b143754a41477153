import json

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import analysis
from simulator import InputError
from simulator.fitting.checks.peels import Forecast, mase, mohns_rho
from simulator.fitting.checks.residuals import autocorrelation
from tests.support import simulate, temperatures

KEYS = {"model": "schaefer", "initial_depletion": 1}
BAYES = {"method": "bayes", "chains": 2, "draws": 300, "warmup": 300}


def test_mohns_rho_by_hand():
    full, peels = np.array([10.0, 8, 5, 4]), [np.array([10.0, 9, 6]), np.array([11.0, 7])]
    assert mohns_rho(full, peels) == approx((1 / 5 - 1 / 8) / 2)


def test_mase_by_hand():
    forecasts = [Forecast("a", 1, observed=8, predicted=4, naive=1), Forecast("a", 2, observed=2, predicted=4, naive=8)]
    assert mase(forecasts) == approx((1 + 1) / (3 + 2))


def test_autocorrelation_by_hand_and_by_chance():
    assert autocorrelation(np.array([1.0, 2, 3, 4, 5]))[0] == approx(0.4)
    chances = [autocorrelation(row)[1] for row in np.random.default_rng(0).standard_normal((2000, 25))]
    assert np.mean(np.less(chances, 0.05)) == approx(0.05, abs=0.02)


def test_a_peel_is_the_fit_to_the_shorter_series():
    data = simulate().assign(cpue=lambda rows: rows["cpue"].where(rows["year"] != 2018))
    found = analysis.fit(data, **KEYS, peels=3).diagnostics
    short = analysis.fit(data.head(37), **KEYS)
    assert found["peels"].query("peel == 3")["biomass"].to_numpy() == approx(short.history["biomass"].to_numpy())

    stock, catch = short.stock, data["catch"][37]
    after = stock.biomass + stock.r * stock.biomass * (1 - stock.biomass / stock.K) - catch
    hindcast = found["hindcast"].set_index("year")
    assert list(hindcast.index) == [2019, 2017]
    assert hindcast["predicted"][2017] == approx(stock.q * (stock.biomass + after) / 2)
    assert hindcast["naive"].tolist() == [data["cpue"][37], data["cpue"][36]]


@pytest.mark.parametrize("method", [{}, BAYES], ids=["mle", "bayes"])
def test_no_peel_sees_a_later_year(method):
    data = simulate(years=25).assign(sst=temperatures(25))
    other = data.copy()
    other.loc[24, ["catch", "cpue", "sst"]] = 2 * data["catch"].max(), 30, 26
    first, second = (
        analysis.fit(each, model="fox", column="sst", peels=2, **method).diagnostics["peels"] for each in (data, other)
    )
    pd.testing.assert_frame_equal(first.query("peel > 0"), second.query("peel > 0"))
    assert not first.equals(second)


def test_a_good_fit_passes_and_the_slow_checks_wait_to_be_asked():
    data = simulate(sigma=0.03, seed=2)
    assert analysis.fit(data, **KEYS).checklist["passed"].tolist() == [True] * 4 + [None] * 3
    fit = analysis.fit(data, **KEYS, peels=8, profiles=True)
    assert fit.checklist["passed"].tolist() == [True] * 7
    for name, profile in fit.to_dict()["profiles"].items():
        assert profile["interval"] == approx(fit.summary.loc[name].tolist()[1:], rel=0.05)


def test_creeping_catchability_fails_the_checks():
    data = simulate(sigma=0.03)
    data.loc[33:, "cpue"] *= 1.15 ** np.arange(7)
    fit = analysis.fit(data, **KEYS, peels=5)
    failed = fit.checklist["check"][fit.checklist["passed"].eq(False)].tolist()
    assert {"No long runs of residuals", "No autocorrelation", "Forecasts beat the last value"} <= set(failed)
    assert fit.verdict == "weak"


@pytest.mark.parametrize("method", [{}, BAYES], ids=["mle", "bayes"])
def test_the_predictive_check_catches_a_variance_fixed_too_low(method):
    tight = {"observation_variance": 0.01} | ({"process_variance": 1e-4} if method else {})
    wrong, right = (
        analysis.fit(simulate(sigma=0.3), **KEYS, **method, priors=p).diagnostics["residuals"] for p in (tight, {})
    )
    assert wrong["predictive_p"][0] < 0.01 < right["predictive_p"][0]
    assert wrong["inside"][0] < 0.8 < right["inside"][0]


def test_the_kobe_quadrants_hold_the_truth():
    lightly, heavily = (
        analysis.fit(simulate(sigma=0.03).head(years), **KEYS).diagnostics["kobe"] for years in (40, 20)
    )
    assert lightly.set_index("quadrant")["probability"].to_dict() == {"green": 1, "orange": 0, "yellow": 0, "red": 0}
    assert heavily.set_index("quadrant")["probability"]["red"] > 0.95


def test_aicc_ranks_the_shape_that_made_the_data():
    rivals = [{"name": "Fox", "model": "fox"}, {"name": "free", "model": "pella"}]
    fit = analysis.fit(simulate(m=0, sigma=0.01), **KEYS, rival=rivals)
    assert fit.models["name"].tolist() == ["Fox", "free", "main"]
    assert fit.models["aicc"][2] == approx(2 * fit.to_dict()["nll"] + 2 * 4 + 2 * 4 * 5 / (40 - 5))


def test_the_report_of_a_fit_opens_with_the_checklist(netyield, tmp_path):
    simulate(years=20).to_csv("stock.csv", index=False)
    done = netyield("fit", "stock.csv", "--method", "bayes", "--peels", "1", "--profiles", "--out", "out", "--json")
    assert {"min_ess", "max_rhat", "dic", "checklist"} <= set(json.loads(done.out)["fit"])
    page = (tmp_path / "out/report.html").read_text()
    assert page.index("Checklist") < page.index("<img")
    assert page.count("<img") == len(list(tmp_path.glob("out/*.svg"))) == 6


@pytest.mark.parametrize(
    ("keys", "says"),
    [
        ({"peels": 6}, "ask for fewer peels"),
        ({"rival": [{"name": "a"}]}, "changes nothing"),
        ({"rival": [{"name": "a", "effect": "linear"}]}, "no column"),
        ({"rival": [{"name": "a", "modl": "fox"}]}, r"\[\[rival\]\] number 1 .* Did you mean model"),
    ],
)
def test_faulty_requests_are_explained(keys, says):
    with pytest.raises(InputError, match=says):
        analysis.fit("mackerel", **keys)


def test_a_rival_that_cannot_be_fitted_stops_no_other():
    fit = analysis.fit("habitat-simulated", method="mle")
    assert set(fit.models["name"]) == {"main", "April", "no covariate"}
    assert "The rival 'March' could not be fitted" in fit.notes[-1]
