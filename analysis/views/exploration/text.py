"""An exploration in words and tables."""

import math

import numpy as np

from analysis.render.blocks import Block, Column, Passage, Table, amount, numbers, shares, words
from analysis.studies.comparison.choice import safest
from analysis.studies.exploration.explore import Explored
from analysis.studies.exploration.sensitivity import REACH
from analysis.views.comparison import frames
from analysis.views.comparison.reason import aim, conditions, reason
from analysis.views.fit import text as fit_text
from analysis.views.labels import abundance, name_of, unit_of
from analysis.views.phrases import warning
from simulator.arrays import Floats
from simulator.projection.measures import share_error
from simulator.wording import percent, readable

_FRONT_ROWS = 9


def screen(explored: Explored) -> list[Block]:
    """Everything to say in a terminal, with the answer last."""
    run = explored.run
    closing = [*fit_text.notes(run.assessed, *frames.warnings(run)), *fit_text.verdict(run.plan.fit), answer(explored)]
    return [fit_text.opening(run.assessed), front(explored), *sensitivity(explored), *closing]


def answer(explored: Explored) -> Passage:
    """The best weighting and why."""
    if explored.best is None:
        instead = [reason(explored.run)] if explored.run.cutback else []
        return Passage("No weighting is recommended", [best_reason(explored), *instead], "bad")
    effort = explored.survey.longest("effort")[explored.best]
    heading = (
        f"The best weighting fishes at an effort of {amount(effort, explored.run.case.units.effort or '', 4)} a year"
    )
    return Passage(heading, [best_reason(explored)], "good")


def best_reason(explored: Explored) -> str:
    """Why a weighting is the best, and which others are its equals."""
    survey, row, run = explored.survey, explored.best, explored.run
    plan, case = run.plan, run.case
    rules = case.scenario.choice
    if plan.fit.verdict == "unidentified":
        return f"The fit is unidentified. {warning(plan.fit.findings[0])}"
    if row is None:
        row = safest(survey.longest("risk"), survey.longest("biomass"))
        return (
            f"Over {plan.years} years, no weighting keeps {conditions(rules, plan, 'earns')}. The least risky "
            f"is {_weights(survey.weights[row])}."
        )
    profit, catch, biomass = (amount(survey.longest(m)[row], unit_of(m, case)) for m in ("profit", "yield", "biomass"))
    chance = survey.longest("risk")[row]
    risk = f", at a risk of {percent(chance)} ± {percent(float(share_error(chance, plan.replicates)))}" * bool(
        plan.replicates
    )
    text = (
        f"Of the weightings that over {plan.years} years keep {conditions(rules, plan, 'earn')}, it has the "
        f"most {aim(rules, plan)}. It lands {catch}, earns {profit} and leaves a {abundance(plan.fit)[0]} of "
        f"{biomass}{risk}."
    )
    first, last = map(_weights, survey.equals(row)[[0, -1]])
    if survey.steps:
        return (
            f"{text} Its weights are {first}, the best in steps of {percent(1 / survey.steps)}. The manager's "
            "efforts change over the years here, so weightings that start at the same effort can end apart."
        )
    if first == last:
        return f"{text} Its weights are {first}."
    return (
        f"{text} Weightings with the same effort have the same outcome, so every one on the line from {first} to "
        f"{last} is as good."
    )


def front(explored: Explored) -> Table:
    """Some weightings along the Pareto front, and the best one."""
    survey, plan, case = explored.survey, explored.run.plan, explored.run.case
    rows = np.flatnonzero(survey.pareto)
    efforts = survey.longest("effort")
    targets = np.linspace(efforts[rows].min(), efforts[rows].max(), _FRONT_ROWS)
    picked = {int(rows[np.abs(efforts[rows] - target).argmin()]) for target in targets}
    shown = sorted(picked | ({explored.best} if explored.best is not None else set()), key=lambda row: efforts[row])
    ends = [dict.fromkeys("/".join(f"{100 * w:.0f}" for w in end) for end in survey.equals(row)) for row in shown]
    columns = [Column("Weights", [" to ".join(each) for each in ends], "MSY/BE/MEY", numeric=False)]
    for name in ("effort", "yield", "profit", "biomass"):
        columns.append(numbers(name_of(name, case), survey.longest(name)[shown], unit_of(name, case)))
    columns += [shares("Risk", survey.longest("risk")[shown])] if plan.replicates else []
    note = (
        f"On the front, no other weighting gives more profit, yield or {abundance(plan.fit)[0]} without less of "
        "another."
    )
    marked = None if explored.best is None else shown.index(explored.best)
    if explored.best is not None and not survey.pareto[explored.best]:
        note += " The marked one, the best by your rules, lies off it: it gives up some of each for more effort."
    return Table(f"Along the Pareto front, over {plan.years} years", columns, marked, note)


def sensitivity(explored: Explored) -> list[Block]:
    """The choice among the scenario's own strategies as the assumptions change, and where it switches."""
    trials, run = explored.trials, explored.run
    if not trials:
        return []
    case, plan = run.case, run.plan
    columns = [
        words("With", (row["parameter"] for row in trials)),
        Column("At", [readable(row["value"], 5) for row in trials]),
        words(
            "Choice",
            (row["strategy"] or ("unidentified" if row["verdict"] == "unidentified" else "none") for row in trials),
        ),
        *(numbers(name_of(m, case), (row[m] for row in trials), unit_of(m, case)) for m in ("effort", "profit", "npv")),
    ]
    note = "Each m is fitted anew." if plan.fit.history else "Each m keeps the given r, K and q."
    note += " The discount rate is tried with the rules applied to NPV, as [choice] discounted = true has it."
    note += " These trials and the switches leave out the manager's refits." if plan.loop else ""

    lines = []
    for row in explored.switches:
        name, base = row["parameter"], getattr(plan.economics, row["parameter"])
        if math.isnan(row["value"]):
            reach = f"up to {REACH:g} times" if row["direction"] == "above" else f"down to 1/{REACH:g} of"
            lines.append(f"It holds with {name} {reach} its value.")
        else:
            then = "no strategy qualifies" if row["strategy"] is None else f"it becomes strategy {row['strategy']}"
            then += ", which by then does not fish at all" if row["effort"] == 0 else ""
            lines.append(
                f"With {name} {row['direction']} {readable(row['value'], 4)} ({row['value'] / base - 1:+.1%}), {then}."
            )
    now = next(row["strategy"] for row in trials if (row["parameter"], row["value"]) == ("price", plan.economics.price))
    opening = (
        "None of the scenario's strategies qualifies."
        if now is None
        else f"Of the scenario's strategies, the choice is {now}."
    )
    return [
        Table("If the assumptions change", columns, note=note),
        Passage("Where the choice switches", [opening, *lines]),
    ]


def _weights(row: Floats) -> str:
    return " + ".join(f"{percent(w)} {name}" for name, w in zip(("MSY", "BE", "MEY"), row, strict=True) if w >= 5e-4)
