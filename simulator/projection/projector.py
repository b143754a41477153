"""The projector: one strategy, fished year by year on many replicates of the stock."""

from dataclasses import dataclass

import numpy as np

from simulator.arrays import Bools, Floats
from simulator.errors import InputError
from simulator.population import fish
from simulator.projection.manager import Manager
from simulator.projection.plan import Plan, Truth
from simulator.view import Strategy


@dataclass(frozen=True, eq=False)
class Paths:
    """What happened, a row a year and a column a replicate."""

    effort: Floats  #: The effort paid for.
    catch: Floats
    profit: Floats
    biomass: Floats  #: At the end of the year.
    collapsed: Bools


def project(plan: Plan, truth: Truth, name: str, strategy: Strategy) -> Paths:
    """Fish the true stocks by a strategy, from the biomass after the last catch."""
    shape = (plan.years, len(truth))
    paths = Paths(np.empty(shape), np.empty(shape), np.empty(shape), np.empty(shape), np.empty(shape, bool))
    manager, stock, biomass = Manager(plan), truth.stock, truth.stock.biomass
    for t in range(plan.years):
        view = manager.view(t, stock.q * biomass)
        advice = _checked(strategy(view), len(truth), name, view.year)
        # A quota is set from the manager's curve. In equilibrium mode the true stock yields what it can sustain.
        order = advice if plan.harvest == "effort" else (view.curve if plan.harvest == "quota" else stock.curve)(advice)
        survivors, catch, effort, paths.collapsed[t] = fish(
            biomass,
            stock.r,
            stock.K,
            stock.q,
            stock.m,
            stock.timing == "mid",
            order,
            plan.harvest != "effort",
        )
        effort = advice if plan.harvest == "equilibrium" else effort
        paths.effort[t], paths.catch[t], paths.profit[t] = effort, catch, plan.economics.profit(catch, effort)
        biomass = paths.biomass[t] = survivors * truth.survival[t]
        manager.record(effort, catch, advice)
    return paths


def _checked(advice: object, count: int, name: str, year: int) -> Floats:
    try:
        values = np.full(count, advice, dtype=float)
    except (TypeError, ValueError):
        values = np.array([np.nan])
    if not (values.min() >= 0 and values.max() < np.inf):
        raise InputError(
            f"Strategy {name!r} gave no usable answer for year {year}. It must return a finite number, zero or more, "
            "or an array with one for each element of view.biomass."
        )
    return values
