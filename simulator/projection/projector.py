"""The projector: one strategy, fished year by year on many replicates of the stock."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from simulator.arrays import Bools, Floats
from simulator.errors import InputError
from simulator.population import fish
from simulator.projection.manager import appoint
from simulator.projection.plan import Plan
from simulator.projection.truth import Truth
from simulator.view import Quota, Strategy


@dataclass(frozen=True, eq=False)
class Paths:
    """What happened, a row a year and a column a replicate."""

    effort: Floats  #: The effort paid for.
    catch: Floats
    profit: Floats
    biomass: Floats  #: At the end of the year.
    collapsed: Bools
    failures: Floats  #: The failed refits in each year. It has a column for each batch of replicates.

    @classmethod
    def join(cls, parts: Sequence["Paths"]) -> "Paths":
        """Batches of replicates, side by side."""
        return cls(*(np.hstack(each) for each in zip(*(vars(part).values() for part in parts), strict=True)))


def project(plan: Plan, truth: Truth, name: str, strategy: Strategy) -> Paths:
    """Fish the true stocks by a strategy, from the biomass after the last catch."""
    count, stock, biomass = len(truth), truth.stock, truth.stock.biomass
    manager = appoint(plan, count)
    efforts, catches, profits, biomasses = np.empty((4, plan.years, count))
    collapsed, mid = np.empty((plan.years, count), bool), stock.timing == "mid"
    for t in range(plan.years):
        view = manager.view()
        answer = strategy(view)
        harvest = "catch" if isinstance(answer, Quota) else plan.harvest
        advice = _checked(answer.catch if isinstance(answer, Quota) else answer, count, name, view.year)
        # A quota comes from the manager's curve. In equilibrium mode the true stock yields what it can sustain.
        applied = (view.curve(advice) if harvest == "quota" else advice) * truth.compliance[t]
        order = stock.curve(applied) if harvest == "equilibrium" else applied
        survivors, catch, effort, collapsed[t] = fish(
            biomass, stock.r, stock.K, stock.q, stock.m, mid, order, harvest != "effort"
        )
        effort = applied if harvest == "equilibrium" else effort
        efforts[t], catches[t], profits[t] = effort, catch, view.economics.profit(catch, effort)

        start, biomass = biomass, np.multiply(survivors, truth.survival[t], out=biomasses[t])
        signal = truth.sampling[t] * ((start + biomass) / 2 if mid else start) if plan.loop else stock.q * biomass
        manager.record(effort, catch, effort if harvest == "catch" else advice, signal)
    return Paths(efforts, catches, profits, biomasses, collapsed, manager.failures[:, None])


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
