"""From a scenario's keys to the plan of its projection."""

from dataclasses import replace

import numpy as np

from scenarios.case.fitting import model, reshaped
from scenarios.schema import keys as schema
from simulator.errors import require
from simulator.fitting import mle
from simulator.fitting.result import Fit
from simulator.fitting.updating import FirstAssessment
from simulator.model.economics import Economics
from simulator.model.environment import Outlook
from simulator.projection.plan import Loop, Plan


def plan(scenario: schema.Scenario, fitted: Fit) -> Plan:
    """The projection that a scenario asks for."""
    keys = scenario.projection
    return Plan(
        fit=fitted,
        economics=_economics(scenario, fitted),
        horizons=tuple(keys.horizons),
        harvest=keys.harvest,
        replicates=keys.replicates,
        process_error=keys.process_error,
        implementation_error=keys.implementation_error,
        seed=keys.seed,
        limit=scenario.choice.limit,
        loop=_loop(scenario, fitted),
        outlook=outlook(scenario, fitted, scenario.environment.future, "future") if scenario.environment else None,
    )


def outlook(scenario: schema.Scenario, fitted: Fit, future: schema.Future | None, key: str) -> Outlook:
    """The covariate in the projected years, under the future that `key` gives. None is the last period's mean."""
    assert scenario.environment is not None
    assert fitted.past_covariate is not None
    assert fitted.history is not None
    past, years, last = fitted.past_covariate, max(scenario.projection.horizons), fitted.history.series.years[-1]
    if isinstance(future, list):
        require(
            len(future) >= years,
            f"[environment] {key} has {len(future)} values, so none for {last + 1 + len(future)}. Give one for each of "
            f"the {years} projected years.",
        )
        values = np.array(future[:years])
    elif isinstance(future, schema.Drift):
        values = (past.mean() if future.start is None else future.start) + future.trend * np.arange(1, years + 1)
    else:
        values = np.full(years, future if isinstance(future, float) else past.mean())
    require(
        scenario.environment.effect != "proportional" or values.min() > 0,
        f"[environment] {key} is not above zero in {last + 1 + (values <= 0).argmax()}, as a proportional effect "
        "needs.",
    )
    return Outlook(values, past if future == "resample" else None, scenario.environment.follow)


def _loop(scenario: schema.Scenario, fitted: Fit) -> Loop | None:
    keys = scenario.projection
    if keys.reassess_every is None:
        return None
    assert fitted.history is not None
    series = fitted.history.series
    if fitted.optimum and keys.manager_model is None:
        setup, optimum = fitted.optimum
    else:
        assumed = model(scenario, series)
        assumed = replace(
            assumed, priors=fitted.priors, test_unfished_start=assumed.test_unfished_start and bool(fitted.optimum)
        )
        setup, optimum, _ = mle.best_fit(series, reshaped(assumed, keys.manager_model))
    return Loop(keys.reassess_every, FirstAssessment.of(setup, optimum), keys.observation_error)


def _economics(scenario: schema.Scenario, fitted: Fit) -> Economics:
    keys = scenario.economics
    assert keys is not None
    cost = keys.cost
    if cost is None:
        assert keys.cost_share is not None
        assert fitted.history is not None
        series = fitted.history.series
        index = series.indices[fitted.history.effort_index]
        last = np.flatnonzero(np.isfinite(index))[-1]
        effort = series.catch[last] / index[last]
        require(
            effort > 0 or keys.cost_exponent == 1,
            f"[economics] cost_share: nothing was caught in {series.years[last]}, the last year with an index, so "
            "there is no revenue to take a share of. Give cost instead.",
        )
        cost = float(keys.cost_share * keys.price * index[last] * effort ** (1 - keys.cost_exponent))
    return Economics(keys.price, cost, keys.cost_exponent, keys.discount_rate, keys.price_trend, keys.cost_trend)
