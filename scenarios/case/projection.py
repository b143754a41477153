"""From a scenario's keys to the plan of its projection."""

import numpy as np

from scenarios.case.fitting import model
from scenarios.case.loading import Case
from scenarios.schema import keys as schema
from simulator.errors import require
from simulator.fitting.fit import Fit
from simulator.fitting.methods import method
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
        percentile=keys.percentile,
        added_risk=scenario.choice.added_risk,
        loop=_loop(scenario, fitted),
        outlook=outlook(scenario, fitted, scenario.environment.future, "future") if scenario.environment else None,
    )


def check_size(case: Case, strategies: int) -> None:
    """Refuse, before any work is done, a projection that would take too much memory or time."""
    keys, series = case.scenario.projection, case.observed.series if case.observed else None
    if case.scenario.environment:  # Each future is run with two managers.
        strategies *= 2 * (1 + len(case.scenario.environment.futures))
    indices = list(series.indices.values()) if series else []
    years, values = max(keys.horizons), sum(int((index > 0).sum()) for index in indices)
    sizes = [
        ("replicates × the longest horizon", keys.replicates * years, 10**7),
        ("replicates × index values", keys.replicates * values, 5 * 10**7),
        ("strategies × replicates × horizons", strategies * keys.replicates * len(keys.horizons), 5 * 10**7),
        ("strategies × replicates × the longest horizon", strategies * keys.replicates * years, 10**9),
    ]
    if keys.reassess_every:
        refits = strategies * max(keys.replicates, 1) * (years // keys.reassess_every)
        sizes += [
            ("replicates × the longest horizon × indices", keys.replicates * years * len(indices), 10**7),
            ("refits × index values in the last", refits * (values + years * len(indices)), 10**10),
        ]
    for what, size, most in sizes:
        require(size <= most, f"[projection]: {what} is {size:,}, over the limit of {most:,}. Lower one of them.")


def outlook(scenario: schema.Scenario, fitted: Fit, future: schema.Future | None, key: str) -> Outlook:
    """The covariate in the projected years, under the future that `key` gives. None is the last period's mean."""
    assert scenario.environment is not None
    past, years, last = fitted.past.baseline, max(scenario.projection.horizons), fitted.past.series.years[-1]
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
    appoint = method(scenario.fit.method).assessor
    assert appoint is not None
    assessor = appoint(fitted, model(scenario, fitted.past.series), keys.manager_model)
    return Loop(keys.reassess_every, assessor, keys.observation_error)


def _economics(scenario: schema.Scenario, fitted: Fit) -> Economics:
    keys = scenario.economics
    assert keys is not None
    price, cost = keys.price or 1.0, keys.cost  # With no price, money is counted in units of catch.
    if cost is None:
        assert keys.cost_share is not None
        series = fitted.past.series
        index = (fitted.past.predicted if keys.effort_from == "fitted" else series.indices)[fitted.past.effort_index]
        last = np.flatnonzero(np.isfinite(index))[-1]
        effort = series.catch[last] / index[last]
        require(
            effort > 0 or keys.cost_exponent == 1,
            f"[economics] cost_share: nothing was caught in {series.years[last]}, the last year with an index, so "
            "there is no revenue to take a share of. Give cost instead.",
        )
        cost = float(keys.cost_share * price * index[last] * effort ** (1 - keys.cost_exponent))
    return Economics(price, cost, keys.cost_exponent, keys.discount_rate, keys.price_trend, keys.cost_trend)
