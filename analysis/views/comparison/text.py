"""A comparison of strategies in words and tables."""

from dataclasses import replace

import numpy as np
import pandas as pd

from analysis.render.blocks import Block, Column, Passage, Table, amount, numbers, shares, words
from analysis.studies import reference_points as points
from analysis.studies.comparison.advice import advice
from analysis.studies.comparison.run import Run
from analysis.views.advice.text import limits, timetable
from analysis.views.comparison import frames, futures
from analysis.views.comparison.reason import reason
from analysis.views.fit import diagnostics
from analysis.views.fit import text as fit_text
from analysis.views.labels import abundance, name_of, unit_of
from analysis.views.phrases import say
from simulator.errors import note
from simulator.wording import listed, percent, readable
from strategies import Weighting
from strategies.rules import describe

POINTS = {"msy": "MSY, most catch", "mey": "MEY, most profit", "be": "BE, open access"}


def screen(run: Run) -> list[Block]:
    """Everything to say in a terminal, where the last lines are the ones seen: the answer comes last."""
    return [
        fit_text.opening(run.assessed),
        *diagnostics.checklist(run.assessed),
        fit_text.estimates(run.assessed),
        *fit_text.evidence(run.assessed),
        reference_points(run),
        *horizons(run),
        *safety(run),
        *futures.tables(run),
        *fit_text.notes(run.assessed, *frames.warnings(run)),
        *fit_text.verdict(run.plan.fit),
        answer(run),
    ]


def reference_points(run: Run) -> Table:
    """MEY, MSY and open access."""
    plan, case, units = run.plan, run.case, run.case.units
    found = points.measures(plan.stock(), plan.economics)
    columns = [numbers(name_of(name, case), values, unit_of(name, case)) for name, values in found.items()]
    economics = run.plan.economics
    power = f", with effort raised to the power {economics.cost_exponent:g}" if economics.cost_exponent != 1 else ""
    catch, effort = units.catch or "unit of catch", units.effort or "unit of effort"
    remark = (
        f"Price {amount(economics.price, units.money or '', 6)} per {catch}; "
        f"cost {amount(economics.cost, units.money or '', 6)} per {effort}{power}."
    )
    if found["profit"][1] > 0:
        tax, fee = (amount(levy, units.money or "", 4) for levy in points.levies_for_mey(plan).values())
        remark += f" A landing tax of {tax} per {catch}, or a fee of {fee} per {effort}, brings open access to MEY."
    at = (
        f", with {plan.fit.effect.column} at {readable(plan.outlook.expected[0], 4)}"
        if plan.fit.effect and plan.outlook
        else ""
    )
    return Table(f"A year at equilibrium{at}", [words("Reference point", POINTS.values()), *columns], note=remark)


def horizons(run: Run) -> list[Table]:
    """The comparison, a table for each horizon. All are in the same units."""
    frame, plan, case = pd.DataFrame(frames.by_horizon(run)), run.plan, run.case
    names = list(run.strategies)
    shown = [
        name
        for name in ("effort", "yield", "profit", "npv", "biomass")
        if name != "npv" or plan.economics.discount_rate
    ]
    tables = []
    for years in plan.horizons:
        rows = frame[frame["horizon"] == years]
        columns = [words("Strategy", names), _rules(run)]
        columns += [numbers(name_of(name, case), rows[name], unit_of(name, case), like=frame[name]) for name in shown]
        columns += [shares("Risk", rows["risk"])] if plan.replicates else []
        remark = _key(run) if years == plan.years else ""
        tables.append(Table(f"Over {years} year{'s' * (years > 1)}", columns, _marked(run), remark))
    return tables


def safety(run: Run) -> list[Table]:
    """The other measures at the longest horizon, with their Monte Carlo errors. They need replicates."""
    plan, frame = run.plan, frames.comparison(run)
    if not plan.replicates:
        return []
    rows = frame[frame["horizon"] == plan.years]
    chances = {"risk": "Risk", "p_collapse": "Collapse", "p_green": "Healthy", "p_most_profit": "Earns most"}
    averages = {"loss_share": "Loss years", "catch_variability": "Catch change"}
    mean = numbers("Mean profit", rows["profit_mean"], unit_of("profit", run.case))
    errors = numbers("", rows["profit_mean_se"], like=rows["profit_mean"]).cells
    columns = [words("Strategy", rows["strategy"])]
    columns.append(replace(mean, cells=[f"{cell} ±{error}" for cell, error in zip(mean.cells, errors, strict=True)]))
    columns += [shares(header, rows[name]) for name, header in (chances | averages).items()]
    columns.append(Column("Rebuilt", ["-" if np.isnan(t) else f"{t:.0f}" for t in rows["years_to_rebuild"]], "years"))

    largest = rows[[f"{name}_se" for name in chances | averages]].to_numpy().max()
    remark = (
        "Healthy is ending in the Kobe plot's green quadrant. Catch change is from year to year. Rebuilt is when half "
        f"of the replicates have reached {abundance(plan.fit)[1]}. Monte Carlo standard errors follow ±, and are at "
        f"most {100 * largest:.1f} points in the percentages: do not rank by gaps under twice that."
    )
    level = rows["strategy"][rows["profit_gap"] <= 2 * rows["profit_gap_se"]]
    if len(level) > 1:
        remark += f" These replicates cannot tell which of strategies {listed(level)} earns the most on average."
    return [Table(f"Across {plan.replicates:,} replicates, over {plan.years} years", columns, _marked(run), remark)]


def answer(run: Run) -> Passage:
    """The choice, why, and what it brings."""
    name, advised = run.choice.strategy, advice(run)
    next_year = [" ".join(map(say, limits(run, advised)))] if advised else []
    next_year += [say(timetable(advised.timetable))] if advised and advised.timetable else []
    if name is None:
        instead = [f"{say(note('index_rule_instead'))} {next_year[0]}"] if advised else [say(note("try_advise"))]
        return Passage("No strategy is recommended", [reason(run), *instead], "bad")
    case, plan = run.case, run.plan
    row = {measure: values[-1] for measure, values in run.outcomes[name].by_horizon.items()}

    def figure(measure: str) -> str:
        return amount(row[measure], unit_of(measure, case))

    level, benchmark = abundance(plan.fit)
    share = row["biomass"] / plan.stock(-1).B_msy
    brings = (
        f"At a mean effort of {figure('effort')} a year it lands {figure('yield')}, earns {figure('profit')} and "
        f"leaves a {level} of {figure('biomass')}" + (f", {share:.0%} of {benchmark}." if np.isfinite(share) else ".")
    )
    if plan.replicates and row["profit_p05"] < row["profit_p95"]:
        low, high = (amount(row[end], unit_of("profit", case)) for end in ("profit_p05", "profit_p95"))
        brings += f" In nine replicates out of ten, profit is between {low} and {high}."
    heading = f"Choose strategy {name}: {describe(run.strategies[name])}"
    if run.cutback:
        heading = say(note("follow_plan" if run.cutback.timetable else "reduce_effort"))
    if row["effort"] == 0:
        return Passage("It is best not to fish", [reason(run)], "caution")
    return Passage(heading, [f"{reason(run)} {brings}", *next_year], "good")


def _marked(run: Run) -> int | None:
    return None if run.choice.strategy is None else list(run.strategies).index(run.choice.strategy)


def _rules(run: Run) -> Column:
    strategies = list(run.strategies.values())
    weightings = [strategy for strategy in strategies if isinstance(strategy, Weighting)]
    if len(weightings) < len(strategies):
        return words("Rule", map(describe, strategies))
    cells = ["/".join(f"{100 * weight:.0f}" for weight in vars(each).values()) for each in weightings]
    return Column("Weights", cells, "MSY/BE/MEY")


def _key(run: Run) -> str:
    plan = run.plan
    level, benchmark = abundance(plan.fit)
    key = f"Effort is a year's, yield and profit are sums, and {level} is that at the end, all at the best estimate."
    if plan.economics.discount_rate:
        key += f" NPV is profit discounted at {percent(plan.economics.discount_rate)} a year."
    if plan.replicates:
        key += (
            f" Risk is the highest yearly chance, in the second half of the period, of {level} below "
            f"{percent(plan.limit)} of {benchmark}, over {plan.replicates:,} replicates."
        )
        key += " It counts only the replicates that would not be there without fishing." * plan.added_risk
    return key
