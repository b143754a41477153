"""The rule that picks a strategy, and its reason in words."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from scenarios import schema
from simulator.arrays import Bools, Floats
from simulator.economics import reference_efforts
from simulator.projection.outcomes import Outcome
from simulator.projection.plan import Plan
from simulator.wording import listed, percent

_AIMS = {"effort": "effort (standing for jobs)", "npv": "discounted profit", "biomass": "biomass left"}


@dataclass(frozen=True)
class Choice:
    """The recommended strategy's name, or None, and why."""

    strategy: str | None
    reason: str


def at_longest(outcomes: Mapping[str, Outcome], measure: str) -> Floats:
    """One measure of every strategy, at the longest horizon."""
    return np.array([outcome.by_horizon[measure][-1] for outcome in outcomes.values()])


def qualifies(risk: Floats, profit: Floats, rules: schema.Choice) -> Bools:
    """Which are safe enough, and near enough to the best profit. The latter also works when that is a loss."""
    best = profit.max()
    return np.asarray((risk <= rules.max_risk) & (profit >= best - (1 - rules.min_profit_share + 1e-12) * abs(best)))


def choose(outcomes: Mapping[str, Outcome], rules: schema.Choice, plan: Plan) -> Choice:
    """Among the strategies that qualify at the longest horizon, take the one with the most of `maximize`."""
    if plan.fit.verdict == "unidentified":
        return Choice(None, f"No strategy is recommended, as the fit is unidentified. {plan.fit.findings[0]}")
    names = list(outcomes)
    risk, profit, aim = (at_longest(outcomes, measure) for measure in ("risk", "profit", rules.maximize))
    danger = f"biomass below {percent(rules.limit)} of B_MSY"
    safety = (
        f"the risk of {danger} at or under {percent(rules.max_risk)}"
        if plan.replicates
        else f"biomass above {percent(rules.limit)} of B_MSY"
    )
    test = f"{safety} and {{}} at least {percent(rules.min_profit_share)} of the best profit"

    kept = np.flatnonzero(qualifies(risk, profit, rules))
    if not len(kept):
        safest = np.lexsort((-at_longest(outcomes, "biomass"), risk))[0]
        return Choice(
            None,
            f"No strategy qualifies: over {plan.years} years none keeps {test.format('earns')}. The least risky is "
            f"strategy {names[safest]}" + (f", at {percent(risk[safest])}." if plan.replicates else "."),
        )
    name = names[kept[aim[kept].argmax()]]
    if len(kept) == 1:
        reason = f"Over {plan.years} years, strategy {name} is the only one that keeps {test.format('earns')}."
    else:
        tied = [names[i] for i in kept if np.isclose(aim[i], aim[kept].max(), rtol=1e-12, atol=0) and names[i] != name]
        reason = (
            f"Over {plan.years} years, strategies {listed(names[i] for i in kept)} keep {test.format('earn')}. "
            f"Of these, strategy {name} has the most {_AIMS.get(rules.maximize, rules.maximize)}"
            + (f", level with {listed(tied)}." if tied else ".")
        )
    if reference_efforts(plan.fit.best.curve, plan.economics).mey == 0:
        reason += " At this price and cost the fishery never pays, so the efforts at MEY and BE are both zero."
    return Choice(name, reason)
