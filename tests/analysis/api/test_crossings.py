"""Every fitting method, with and without a covariate, in every harvest mode, open and closed loop."""

import itertools
import json

import numpy as np
import pytest

import analysis
from simulator import InputError
from tests.support import simulate, temperatures

SST = temperatures(25)
DATA = simulate(years=25, K=1000 * np.exp(0.1 * (SST - 20)), sigma=0.05).assign(sst=SST)
METHODS = {"mle": {}, "bayes": {"chains": 2, "draws": 300, "warmup": 300}, "equilibrium": {}}
STRATEGIES = [
    {"name": "mixed", "weights": {"msy": 0.5, "mey": 0.5}, "trigger": 0.8, "max_change": 0.3},
    {"name": "open", "rule": "open_access", "tax": "mey"},
    {"name": "f", "rule": "f0.1"},
]


@pytest.mark.parametrize(
    ("method", "covariate", "harvest", "loop"),
    list(itertools.product(METHODS, [False, True], ["effort", "quota", "equilibrium"], [None, 2])),
)
def test_each_crossing_works_or_is_refused_with_the_reason(method, covariate, harvest, loop):
    keys = {"data": DATA, "model": "schaefer", "method": method, "price": 2, "cost": 4, "strategy": STRATEGIES}
    keys |= METHODS[method] | {"harvest": harvest, "reassess_every": loop, "replicates": 20, "horizons": [6]}
    keys |= {"column": "sst", "future": "resample"} if covariate else {}
    if method == "equilibrium" and (loop or harvest != "equilibrium"):
        with pytest.raises(InputError, match="has no biomass"):
            analysis.run(**keys)
        return
    result = analysis.run(**keys)
    json.dumps(result.to_dict(), allow_nan=False)
    # The true MSY is 100 a year, and every one of these strategies fishes near it. The regressions overstate it.
    assert result.comparison["yield_p50"].between(6 * 60, 6 * (160 if method == "equilibrium" else 140)).all()
    assert np.isfinite(result.comparison[["effort", "profit", "npv", "risk", "p_most_profit"]]).all(axis=None)
