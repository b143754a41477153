import numpy as np
from pytest import approx

import analysis
from simulator import Quota
from strategies import FixedCatch, FixedEffort, Weighting

#: MSY is 125 at a biomass of 500 and an effort of 25.
STOCK = {"r": 0.5, "K": 1000, "q": 0.01, "m": 1, "price": 1, "cost": 2}


def table(strategies, **keys):
    return analysis.run(**STOCK | keys, strategies=strategies).comparison.set_index("strategy")


def test_measures_worked_by_hand():
    def uneven(view):
        return Quota([100, 50, 0, 90][view.year - 1])

    rows = table(
        {"uneven": uneven, "closed": FixedEffort(0), "hard": FixedEffort(60)}, biomass=900, horizons=[4], replicates=2
    )
    assert rows["catch_variability"][:2].tolist() == approx([(50 + 50 + 90) / 3 / 60, 0])
    assert rows["years_to_rebuild"].tolist() == [0, 0, 0]
    assert rows["p_green"].tolist() == [1, 1, 0]


def test_years_to_rebuild_and_years_at_a_loss():
    # Unfished from 200: 280, 380.8, 498.7, 623.7.
    rows = table(
        {"closed": FixedEffort(0), "slight": FixedEffort(1e-6)}, biomass=200, cost=3.9, horizons=[3, 8], replicates=0
    )
    assert rows["years_to_rebuild"]["closed"].tolist() == approx([np.nan, 4], nan_ok=True)
    # A unit of effort earns 0.01 × the mid-year biomass: 2.4, 3.3, 4.4, ...
    assert rows["loss_share"].tolist() == approx([0, 0, 2 / 3, 2 / 8])


def test_a_catch_above_msy_collapses_the_stock_in_time():
    rows = table({"greedy": FixedCatch(200), "modest": FixedCatch(100)}, biomass=1000, horizons=[3, 30], replicates=2)
    assert rows["p_collapse"].tolist() == [0, 1, 0, 0]


def test_a_tie_for_the_most_profit_is_shared():
    rules = {"a": Weighting(mey=1), "b": Weighting(mey=1), "open": Weighting(be=1)}
    rows = table(rules, biomass=500, horizons=[30], process_error=0.05)
    assert rows["p_most_profit"].tolist() == approx([0.5, 0.5, 0])
    assert rows["profit_gap"].tolist() == approx([0, 0, rows["profit_mean"]["a"] - rows["profit_mean"]["open"]])


def test_the_monte_carlo_errors_match_the_scatter_between_seeds():
    keys = {"biomass": 400, "horizons": [2], "process_error": 0.4, "replicates": 200}
    rows = [table({"msy": Weighting(msy=1), "mey": Weighting(mey=1)}, seed=seed, **keys).iloc[0] for seed in range(100)]
    for name in ("risk", "profit_mean", "p_green", "catch_variability"):
        assert np.std([row[name] for row in rows]) == approx(np.mean([row[f"{name}_se"] for row in rows]), rel=0.25)


def test_a_risk_within_monte_carlo_error_of_the_limit_is_called_close():
    keys = STOCK | {"biomass": 500, "process_error": 0.2, "strategies": {"msy": Weighting(msy=1)}}
    risk = analysis.run(**keys).comparison["risk"].iloc[-1]
    assert "close call" in analysis.run(**keys, max_risk=risk + 0.001).choice.reason
    assert "close call" not in analysis.run(**keys, max_risk=risk + 0.1).choice.reason
