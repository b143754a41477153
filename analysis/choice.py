"""The rule that picks a strategy, and its reason in words."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from analysis.labels import abundance
from scenarios.schema import keys as schema
from simulator.arrays import Bools, Floats
from simulator.model.economics import reference_efforts
from simulator.projection.measures import share_error
from simulator.projection.outcomes import Outcome
from simulator.projection.plan import Plan
from simulator.wording import listed, percent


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


def conditions(rules: schema.Choice, plan: Plan, earn: str) -> str:
    """What a strategy must keep and earn, to follow "keeps" in a sentence."""
    level, benchmark = abundance(plan.fit)
    limit = f"{percent(rules.limit)} of {benchmark}"
    safety = f"the risk of {level} below {limit} at or under {percent(rules.max_risk)}"
    profit = f"at least {percent(rules.min_profit_share)} of the best {'discounted ' * rules.discounted}profit"
    return f"{safety if plan.replicates else f'{level} above {limit}'} and {earn} {profit}"


def aim(rules: schema.Choice, plan: Plan) -> str:
    """What is maximized, in words."""
    aims = {"effort": "effort (standing for jobs)", "npv": "discounted profit", "biomass": abundance(plan.fit)[0]}
    return aims.get(rules.maximize, rules.maximize)


def choose(outcomes: Mapping[str, Outcome], rules: schema.Choice, plan: Plan) -> Choice:
    """Among the strategies that qualify at the longest horizon, take the one with the most of `maximize`."""
    if plan.fit.verdict == "unidentified":
        return Choice(None, f"No strategy is recommended, as the fit is unidentified. {plan.fit.findings[0]}")
    names = np.array(list(outcomes), dtype=object)
    risk, profit, score = (at_longest(outcomes, measure) for measure in ("risk", rules.earnings, rules.maximize))
    kept, over = qualifies(risk, profit, rules), f"Over {plan.years} year{'s' * (plan.years > 1)}"
    name, best = None, score[kept].max(initial=-np.inf)
    if not kept.any():
        safest = np.lexsort((-at_longest(outcomes, "biomass"), risk))[0]
        reason = f"{over}, no strategy keeps {conditions(rules, plan, 'earns')}. The least risky is strategy "
        reason += f"{names[safest]}, at {percent(risk[safest])}." if plan.replicates else f"{names[safest]}."
    elif kept.sum() == 1:
        (name,) = names[kept]
        reason = f"{over}, strategy {name} is the only one that keeps {conditions(rules, plan, 'earns')}."
    else:
        name, *tied = names[kept & (score >= best - 1e-12 * abs(best))]
        reason = f"{over}, strategies {listed(names[kept])} keep {conditions(rules, plan, 'earn')}. "
        reason += (
            f"Of these, strategy {name} has the most "
            f"{aim(rules, plan)}{f', level with {listed(tied)}' if tied else ''}."
        )

    error = share_error(np.array(rules.max_risk), plan.replicates)
    close = (abs(risk - rules.max_risk) < 2 * error) & qualifies(0 * risk, profit, rules) & (score >= best)
    if plan.replicates and close.any():
        reason += (
            f" It is a close call: the risk of strategy {listed(names[close])} is within Monte Carlo error of the "
            "limit, so another seed could change the choice. More replicates would settle it."
        )
    if reference_efforts(plan.stock().curve, plan.economics).mey == 0:
        reason += " At this price and cost the fishery never pays, so the efforts at MEY and BE are both zero."
    return Choice(name, reason)
