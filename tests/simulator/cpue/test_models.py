"""Closed forms, simulated truths, and designs that a regression cannot take at face value."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy import stats

from analysis import standardize
from simulator.cpue import checks, splines
from simulator.errors import InputError
from tests.simulator.cpue import simulated
from tests.simulator.cpue.simulated import hauls

FULL = "factor(year) + s(month) + area + s(depth)"


def said(result):
    return " ".join(result.notes)


def test_the_year_alone_gives_geometric_means_and_their_errors(frame):
    log = np.log(frame["catch"] / frame["effort"])
    by_year, freedom = log.groupby(frame["year"]), len(frame) - 6
    variance = ((log - by_year.transform("mean")) ** 2).sum() / freedom
    index = standardize(frame, formula="factor(year)").index
    totals = frame.groupby("year")[["catch", "effort"]].sum()
    assert index["index"].tolist() == approx(np.exp(by_year.mean() + variance / 2).tolist())
    assert index["cv"].tolist() == approx([np.sqrt(np.expm1(variance / 100 + variance**2 / 2 / freedom))] * 6)
    assert index["nominal"].tolist() == approx((totals["catch"] / totals["effort"]).tolist())


def test_the_example_recovers_a_truth_that_nominal_cpue_hides(example):
    truth = simulated.stock()[0]
    error = {name: np.log(example.index[name] / truth).std() for name in ("index", "nominal")}
    assert error["index"] < 0.07 < 0.25 < error["nominal"]
    assert "simulated" in example.notes[0]


def test_the_example_is_what_its_generator_makes():
    bundled = pd.read_csv(simulated.EXAMPLE, comment="#")
    assert bundled["catch (t)"].tolist() == approx(simulated.example()["catch (t)"].tolist(), abs=0.011)


@pytest.mark.parametrize("zeros", [False, True])
def test_intervals_cover_the_truth(zeros):
    scores = []
    for seed in range(25):
        frame, truth = hauls(600, seed, zeros=zeros)
        index = standardize(frame, formula=FULL).index
        scores += (np.log(index["index"] / truth) / index["cv"]).tolist()
    assert np.mean(np.abs(scores) < 1.96) > 0.9
    assert 0.8 < np.std(scores) < 1.2


def test_selection_keeps_real_terms_and_screens_out_a_copy():
    frame, rng = hauls(2000)[0], np.random.default_rng(2)
    result = standardize(frame.assign(sst=rng.normal(size=2000), bottom_temp=frame["depth"] / 9 + rng.random(2000)))
    (dropped,) = result.screening.query("dropped")["variable"]
    (kept,) = {"depth", "bottom_temp"} - {dropped}
    assert result.formula == f"factor(year) + factor(month) + factor(area) + s({kept})"
    assert result.validation.groupby("model")["mse"].mean()["GAM"] == approx(0.5**2, rel=0.1)
    assert result.steps.iloc[:, -1].tolist() == approx(result.index["index"].tolist())
    months = result.monthly["index"] / np.exp(0.3 * np.cos(np.arange(1, 13) * np.pi / 6))
    assert months.std() / months.mean() < 0.06


def test_averaging_over_own_records_gives_mean_fitted_cpue(frame):
    x = np.column_stack([pd.get_dummies(frame["year"]), frame["depth"]]).astype(float)
    beta, (rss,), *_ = np.linalg.lstsq(x, np.log(frame["catch"] / frame["effort"]))
    expected = pd.Series(np.exp(x @ beta + rss / (600 - 7) / 2)).groupby(frame["year"]).mean()
    result = standardize(frame, formula="factor(year) + depth", average="own")
    assert result.index["index"].tolist() == approx(expected.tolist())


def test_the_seed_moves_only_the_folds(frame):
    one, again, other = (standardize(frame, formula=FULL, seed=seed) for seed in (1, 1, 2))
    assert one.to_dict() == again.to_dict()
    assert one.index.equals(other.index)
    assert not one.validation.equals(other.validation)


def test_checks_agree_with_scipy(frame):
    x, y = frame["depth"].to_numpy(), frame["catch"].to_numpy()
    rho, p = checks.spearman({"x": x, "y": y})
    assert (rho[0, 1], p[0, 1]) == approx(tuple(stats.spearmanr(x, y)))
    assert checks.normality(x) == approx(tuple(stats.kstest(stats.zscore(x, ddof=1), "norm", method="asymp")))
    assert checks.inflation({"x": x, "y": y})["x"] == approx(1 / (1 - np.corrcoef(x, y)[0, 1] ** 2))


def test_binning_many_points_barely_moves_the_index(monkeypatch):
    frame, rng = hauls(5000)[0], np.random.default_rng(3)
    frame = frame.assign(depth=frame["depth"] + rng.random(5000), lon=rng.random(5000), lat=rng.random(5000))
    frame["catch"] *= np.exp(np.sin(5 * frame["lon"]) * frame["lat"])
    monkeypatch.setattr(splines, "_KNOTS", 500)
    exact = standardize(frame, formula="factor(year) + s(depth) + s(lon, lat)")
    monkeypatch.setattr(splines, "_EXACT", 1000)
    binned = standardize(frame, formula=exact.formula)
    assert binned.index["index"].tolist() == approx(exact.index["index"].tolist(), rel=2e-3)
    assert binned.bic != exact.bic


def test_an_empty_cell_is_predicted_from_the_main_effects():
    frame, truth = hauls(6000)
    frame = frame[(frame["year"] != 2012) | (frame["area"] != "south")]
    result = standardize(frame, formula="factor(year) * area + s(month) + s(depth)")
    assert "no records in 1 of its 18 cells" in said(result)
    assert (result.index["index"] / truth).std() < 0.025


def test_aliased_terms_change_nothing(frame):
    plain = standardize(frame, formula="factor(year) + depth + area")
    frame = frame.assign(fathoms=frame["depth"] / 1.8288, port=frame["area"].str[0], mesh=40)
    result = standardize(frame, formula="factor(year) + depth + area + fathoms + port + mesh")
    assert result.bic == approx(plain.bic)
    pd.testing.assert_frame_equal(result.index, plain.index, rtol=1e-6)
    assert said(result).count("adds nothing") == 3


def test_a_term_that_stands_in_for_years_is_refused_or_passed_over(frame):
    frame = frame.assign(vessel=np.where(frame["year"] < 2013, "old", "new"), sst=np.sin(frame["year"]))
    for term in ("vessel", "sst", "s(sst)"):
        with pytest.raises(InputError, match="cannot be told apart from the year"):
            standardize(frame, formula=f"factor(year) + {term}")
    assert "factor(vessel) was not tried" in said(standardize(frame))


def test_years_with_no_zeros_and_with_only_zeros():
    frame = hauls(1200, zeros=True)[0]
    frame = frame[(frame["year"] != 2010) | (frame["catch"] > 0)]
    frame = frame.assign(catch=frame["catch"].where(frame["year"] != 2013, 0))
    index = standardize(frame, formula="factor(year)").index.set_index("year")
    caught = standardize(frame, formula="factor(year)", family="lognormal")
    chance = (frame["catch"] > 0).groupby(frame["year"]).mean()
    assert index["index"].tolist() == approx(
        (caught.index.set_index("year")["index"] * chance).fillna(0).tolist(), 1e-3
    )
    assert "no index for 2013" in said(caught)
    assert len(caught.left_out) == (frame["catch"] == 0).sum()

    result = standardize(frame, formula=FULL)
    assert "Nothing was caught in 2013" in said(result)
    assert result.to_dict()["index"][3]["cv"] is None
    assert result.index["cv"].drop(3).between(0.02, 0.15).all()


def test_one_zero_does_not_upset_the_index(frame):
    before = standardize(frame, formula=FULL).index["index"]
    frame.loc[frame["depth"].idxmax(), "catch"] = 0
    result = standardize(frame, formula=FULL)
    assert result.family == "delta"
    assert result.index["index"].tolist() == approx(before.tolist(), rel=0.02)


def test_zeros_that_a_covariate_separates_perfectly(frame):
    frame.loc[frame["depth"] > 240, "catch"] = 0
    delta, caught = (standardize(frame, formula=FULL, family=family).index for family in ("delta", "lognormal"))
    assert (delta["index"] / caught["index"]).tolist() == approx([(frame["catch"] > 0).mean()] * 6, rel=0.03)


def test_a_level_that_a_fold_has_not_seen_is_predicted_as_average(frame):
    frame.loc[:9, "area"] = list("abcdefghij")
    assert standardize(frame, formula=FULL).validation.query("model == 'GAM'")["mse"].max() < 0.4


@pytest.mark.parametrize(
    ("change", "formula", "message"),
    [
        (lambda frame: frame[frame["year"] == 2010], None, "two years or more"),
        (lambda frame: frame.head(6), None, "too few"),
        (lambda frame: frame.assign(catch=frame["effort"]), None, "fits every record exactly"),
        (lambda frame: frame.assign(catch=0), None, "two years or more"),
        (lambda frame: frame.assign(depth=frame["month"] % 2), "factor(year) + s(depth)", "too few different values"),
        (lambda _: hauls(5000)[0].reset_index(), "factor(year) + factor(index):area", "limit is 2,000"),
    ],
)
def test_what_cannot_be_fitted_is_explained(frame, change, formula, message):
    with pytest.raises(InputError, match=f"^The DataFrame: .*{message}"):
        standardize(change(frame), formula=formula)
