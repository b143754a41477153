"""The `advice` of results.json."""

from typing import Any

import numpy as np

from analysis.render.json import strict
from analysis.studies.comparison.advice import Advice, advice, gains
from analysis.studies.comparison.run import Run
from simulator.arrays import Floats
from simulator.fitting.checks.forecast import forecasts
from simulator.fitting.checks.status import status
from simulator.fitting.checks.verdict import prior_shares

_LEVELS = (0.05, 0.25, 0.5, 0.75, 0.95)


def document(run: Run) -> dict[str, Any] | None:
    """The limits, the state of the stock and the forecast. What an unusable fit says of the last two is left out."""
    advised, fit = advice(run), run.plan.fit
    if advised is None:
        return None
    found = {key: value for key, value in vars(advised).items() if key != "timetable"}
    found |= {"rebuilding": advised.timetable is not None, "rebuilding_plan": _plan(run, advised)}
    found |= dict.fromkeys(("biomass_over_B_msy", "F_over_F_msy", "msy", "prior_share")) | {"forecast": []}
    if advised.basis == "model" and fit.samples:
        found["msy"] = _quantiles(fit.samples["msy"])
    if advised.basis == "model" and run.assessed.has_checks:
        found["biomass_over_B_msy"], found["F_over_F_msy"] = map(_quantiles, status(fit)[1])
        found["prior_share"] = sum(prior_shares(fit).values())
        found["forecast"] = [
            {"index": name, "year": year, "quantiles": _quantiles(draws)} for name, year, draws in forecasts(fit)
        ]
    return strict(found)


def _plan(run: Run, advised: Advice) -> dict[str, Any] | None:
    if advised.timetable is None:
        return None
    against = gains(run)
    return vars(advised.timetable) | {"cost": against and against.cost, "payback": against and against.payback}


def _quantiles(draws: Floats) -> Floats:
    return np.asarray(np.quantile(draws, _LEVELS, method="nearest"))
