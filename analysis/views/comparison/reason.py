"""Why a strategy was chosen, in words."""

from analysis.studies.comparison.run import Run
from analysis.views.labels import abundance
from analysis.views.phrases import say, warning
from scenarios.schema import keys as schema
from simulator.errors import note
from simulator.model.economics import reference_efforts
from simulator.projection.plan import Plan
from simulator.wording import listed, percent


def reason(run: Run) -> str:
    """Which strategies qualify, and why one of them was taken."""
    choice, plan, rules = run.choice, run.plan, run.case.scenario.choice
    if plan.fit.verdict == "unidentified":
        return f"No strategy is recommended, as the fit is unidentified. {warning(plan.fit.findings[0])}"
    if run.cutback:
        facts = {"share": run.cutback.strategy.share, "base": run.cutback.base, "risk": rules.max_risk}
        return say(note("why_rebuild" if run.cutback.timetable else "why_reduce", **facts))
    text = f"Over {plan.years} year{'s' * (plan.years > 1)}, "
    if not choice.qualifying:
        risk = f", at {percent(run.outcomes[choice.safest].by_horizon['risk'][-1])}" if plan.replicates else ""
        text += f"no strategy keeps {conditions(rules, plan, 'earns')}. "
        text += f"The least risky is strategy {choice.safest}{risk}."
    elif len(choice.qualifying) == 1:
        text += f"strategy {choice.strategy} is the only one that keeps {conditions(rules, plan, 'earns')}."
    else:
        level = f", level with {listed(choice.tied)}" if choice.tied else ""
        text += f"strategies {listed(choice.qualifying)} keep {conditions(rules, plan, 'earn')}. "
        text += f"Of these, strategy {choice.strategy} has the most {aim(rules, plan)}{level}."
    if choice.close:
        text += (
            f" It is a close call: the risk of strategy {listed(choice.close)} is within Monte Carlo error of the "
            "limit, so another seed could change the choice. More replicates would settle it."
        )
    if reference_efforts(plan.stock().curve, plan.economics).mey == 0:
        text += " At this price and cost the fishery never pays, so the efforts at MEY and BE are both zero."
    return text


def conditions(rules: schema.Choice, plan: Plan, earn: str) -> str:
    """What a strategy must keep and earn, to follow "keeps" in a sentence."""
    level, benchmark = abundance(plan.fit)
    limit = f"{percent(rules.limit)} of {benchmark}"
    safety = f"the {'added ' * plan.added_risk}risk of {level} below {limit} at or under {percent(rules.max_risk)}"
    profit = f"at least {percent(rules.min_profit_share)} of the best {'discounted ' * rules.discounted}profit"
    profit += " of the safe ones" * rules.rebuild
    return f"{safety if plan.replicates else f'{level} above {limit}'} and {earn} {profit}"


def aim(rules: schema.Choice, plan: Plan) -> str:
    """What is maximized, in words."""
    aims = {"effort": "effort (standing for jobs)", "npv": "discounted profit", "biomass": abundance(plan.fit)[0]}
    return aims.get(rules.maximize, rules.maximize)
