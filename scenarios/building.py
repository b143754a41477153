"""From a scenario's keys to the simulator's objects."""

from collections.abc import Mapping

import numpy as np

from scenarios import schema
from scenarios.case import Case
from simulator.economics import Economics, reference_efforts
from simulator.errors import InputError, require
from simulator.fitting import mle
from simulator.fitting.model import Model
from simulator.fitting.result import Fit, given
from simulator.parallel import Workers
from simulator.population import Stock
from simulator.projection.plan import Plan
from simulator.series import Series
from simulator.view import Strategy
from simulator.wording import listed
from strategies import Weighting

#: Limits on replicates × years, which sets the memory, and on that times the strategies, which sets the time.
MOST_STOCK_YEARS = 10_000_000
MOST_STRATEGY_YEARS = 1_000_000_000
#: The limit on the size of the bootstrap's data.
MOST_RESAMPLED = 50_000_000


def fit(case: Case, workers: Workers, draws: int = 0) -> Fit:
    """Fit the stock, or take it as given."""
    scenario, stock = case.scenario, case.scenario.stock
    if case.observed is None:
        return given(Stock(stock.r, stock.K, stock.q, stock.shape, stock.biomass, stock.timing), stock.model)
    series = case.observed.series
    size = draws * sum(int(np.isfinite(values).sum()) for values in series.indices.values())
    require(
        size <= MOST_RESAMPLED,
        f"[projection]: replicates × index values is {size:,}, over the limit of {MOST_RESAMPLED:,}. Lower replicates.",
    )
    return mle.fit(series, model(scenario, series), draws, scenario.projection.seed, workers)


def model(scenario: schema.Scenario, series: Series) -> Model:
    """The model that a scenario asks to fit."""
    stock = scenario.stock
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
    )


def check_runnable(scenario: schema.Scenario, strategies: int) -> None:
    """Refuse, before any work is done, a projection that lacks its prices or is too large."""
    require(scenario.economics, "[economics] is missing. Add it, with price and either cost or cost_share.")
    require(strategies, "there is no strategy to compare. Add a [[strategy]], or remove the empty list.")
    projection = scenario.projection
    years = projection.replicates * max(projection.horizons)
    for what, size, most in (
        ("replicates × the longest horizon", years, MOST_STOCK_YEARS),
        ("strategies × replicates × the longest horizon", strategies * years, MOST_STRATEGY_YEARS),
    ):
        require(size <= most, f"[projection]: {what} is {size:,}, over the limit of {most:,}. Lower one of them.")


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
        seed=keys.seed,
        limit=scenario.choice.limit,
    )


def strategies(scenario: schema.Scenario) -> dict[str, Strategy]:
    """The scenario's strategies, by name."""
    return {entry.name: Weighting(**entry.weights.model_dump()) for entry in scenario.strategy}


def possible(candidates: Mapping[str, Strategy], plan: Plan) -> tuple[dict[str, Strategy], list[str]]:
    """The strategies that can be followed, and a warning about any that cannot."""
    if np.isfinite(reference_efforts(plan.fit.best.curve, plan.economics).be):
        return dict(candidates), []
    lost = [name for name, strategy in candidates.items() if isinstance(strategy, Weighting) and strategy.be]
    why = "Profit never falls to zero however hard this stock is fished, so there is no open-access effort (BE)"
    if len(lost) == len(candidates):
        raise InputError(f"{why}, and every strategy gives it weight. Give a cost above zero, or set be = 0.")
    warning = f"{why}." + (f" The strategies that give it weight are left out: {listed(lost)}." if lost else "")
    return {name: strategy for name, strategy in candidates.items() if name not in lost}, [warning]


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
    return Economics(keys.price, cost, keys.cost_exponent, keys.discount_rate)
