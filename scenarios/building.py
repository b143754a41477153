"""From a scenario's keys to the simulator's objects."""

from dataclasses import replace

import numpy as np

from scenarios import schema
from scenarios.case import Case
from simulator.economics import Economics
from simulator.environment import Effect, Outlook
from simulator.errors import require
from simulator.fitting import equilibrium, mle
from simulator.fitting.model import Model
from simulator.fitting.result import Fit, given
from simulator.fitting.updating import FirstAssessment
from simulator.parallel import Workers
from simulator.population import Stock
from simulator.projection.plan import Loop, Plan
from simulator.series import Series


def fit(case: Case, workers: Workers, draws: int = 0) -> Fit:
    """Fit the stock, or take it as given."""
    scenario, stock = case.scenario, case.scenario.stock
    if case.observed is None:
        return given(Stock(stock.r, stock.K, stock.q, stock.shape, stock.biomass, stock.timing), stock.model)
    series = case.observed.series
    if scenario.fit.method == "equilibrium":
        return equilibrium.fit(series, model(scenario, series), draws, scenario.projection.seed)
    return mle.fit(series, model(scenario, series), draws, scenario.projection.seed, workers)


def model(scenario: schema.Scenario, series: Series) -> Model:
    """The model that a scenario asks to fit."""
    stock, env = scenario.stock, scenario.environment
    fixed = {"r": stock.r, "K": stock.K, "m": stock.m, "initial_depletion": stock.initial_depletion}
    effort_index = scenario.economics.effort_index if scenario.economics else None
    q = stock.q or {}
    return Model(
        form=stock.model,
        timing=stock.timing,
        fixed={name: value for name, value in fixed.items() if isinstance(value, float)},
        q=q if isinstance(q, dict) else {effort_index or next(iter(series.indices)): q},
        initial_biomass=stock.initial_biomass,
        test_unfished_start=stock.initial_depletion == "auto" and stock.initial_biomass is None,
        ranges={name: (ends[0], ends[1]) for name, ends in scenario.fit.ranges if ends},
        effort_index=effort_index,
        effect=Effect(env.column, env.effect, env.on or "K", tuple(env.breaks)) if env else None,
    )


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
    assert fitted.optimum is not None
    setup, optimum = fitted.optimum
    if keys.manager_model is not None:
        true = model(scenario, setup.series)
        assumed = replace(true, form=keys.manager_model, fixed={k: v for k, v in true.fixed.items() if k != "m"})
        setup, optimum, _ = mle.best_fit(setup.series, assumed)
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
