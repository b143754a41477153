"""A comparison of strategies in words and tables."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from analysis import points
from analysis.labels import abundance, name_of, unit_of
from analysis.render.blocks import Block, Column, Passage, Table, amount, numbers, shares, words
from analysis.tables import diagnostics, environment, fit
from simulator.wording import listed, percent, readable
from strategies import Weighting
from strategies.rules import describe

if TYPE_CHECKING:
    from analysis.result import Result

POINTS = {"msy": "MSY, most catch", "mey": "MEY, most profit", "be": "BE, open access"}


def result_tables(result: Result) -> list[Block]:
    """Everything to say in a terminal, where the last lines are the ones seen: the answer comes last."""
    case, fitted = result.fit._case, result._plan.fit
    return [
        Passage(case.title, [fit.describe(fitted)]),
        *diagnostics.checklist(fitted),
        fit.estimates(case, fitted),
        *fit.evidence(result.fit),
        reference_points(result),
        *horizons(result),
        *safety(result),
        *environment.tables(result),
        *fit.notes(case, fitted, *result.warnings),
        *fit.verdict(fitted),
        answer(result),
    ]


def reference_points(result: Result) -> Table:
    """MEY, MSY and open access."""
    plan, case, units = result._plan, result.fit._case, result.fit._case.units
    found = points.measures(plan.stock(), plan.economics)
    columns = [numbers(name_of(name, case), values, unit_of(name, case)) for name, values in found.items()]
    economics = result._plan.economics
    power = f", with effort raised to the power {economics.cost_exponent:g}" if economics.cost_exponent != 1 else ""
    catch, effort = units.catch or "unit of catch", units.effort or "unit of effort"
    note = (
        f"Price {amount(economics.price, units.money or '', 6)} per {catch}; "
        f"cost {amount(economics.cost, units.money or '', 6)} per {effort}{power}."
    )
    if found["profit"][1] > 0:
        tax, fee = (amount(levy, units.money or "", 4) for levy in result._levies)
        note += f" A landing tax of {tax} per {catch}, or a fee of {fee} per {effort}, brings open access to MEY."
    at = (
        f", with {plan.fit.effect.column} at {readable(plan.outlook.expected[0], 4)}"
        if plan.fit.effect and plan.outlook
        else ""
    )
    return Table(f"A year at equilibrium{at}", [words("Reference point", POINTS.values()), *columns], note=note)


def horizons(result: Result) -> list[Table]:
    """The comparison, a table for each horizon. All are in the same units."""
    frame, plan, case = result._table(), result._plan, result.fit._case
    names = list(result._strategies)
    shown = [
        name
        for name in ("effort", "yield", "profit", "npv", "biomass")
        if name != "npv" or plan.economics.discount_rate
    ]
    tables = []
    for years in plan.horizons:
        rows = frame[frame["horizon"] == years]
        columns = [words("Strategy", names), _rules(result)]
        columns += [numbers(name_of(name, case), rows[name], unit_of(name, case), like=frame[name]) for name in shown]
        columns += [shares("Risk", rows["risk"])] if plan.replicates else []
        note = _key(result) if years == plan.years else ""
        tables.append(Table(f"Over {years} year{'s' * (years > 1)}", columns, _marked(result), note))
    return tables


def safety(result: Result) -> list[Table]:
    """The other measures at the longest horizon, with their Monte Carlo errors. They need replicates."""
    plan, frame = result._plan, result.comparison
    if not plan.replicates:
        return []
    rows = frame[frame["horizon"] == plan.years]
    chances = {"risk": "Risk", "p_collapse": "Collapse", "p_green": "Healthy", "p_most_profit": "Earns most"}
    averages = {"loss_share": "Loss years", "catch_variability": "Catch change"}
    mean = numbers("Mean profit", rows["profit_mean"], unit_of("profit", result.fit._case))
    errors = numbers("", rows["profit_mean_se"], like=rows["profit_mean"]).cells
    columns = [words("Strategy", rows["strategy"])]
    columns.append(replace(mean, cells=[f"{cell} ±{error}" for cell, error in zip(mean.cells, errors, strict=True)]))
    columns += [shares(header, rows[name]) for name, header in (chances | averages).items()]
    columns.append(Column("Rebuilt", ["-" if np.isnan(t) else f"{t:.0f}" for t in rows["years_to_rebuild"]], "years"))

    largest = rows[[f"{name}_se" for name in chances | averages]].to_numpy().max()
    note = (
        "Healthy is ending in the Kobe plot's green quadrant. Catch change is from year to year. Rebuilt is when half "
        f"of the replicates have reached {abundance(plan.fit)[1]}. Monte Carlo standard errors follow ±, and are at "
        f"most {100 * largest:.1f} points in the percentages: do not rank by gaps under twice that."
    )
    level = rows["strategy"][rows["profit_gap"] <= 2 * rows["profit_gap_se"]]
    if len(level) > 1:
        note += f" These replicates cannot tell which of strategies {listed(level)} earns the most on average."
    return [Table(f"Across {plan.replicates:,} replicates, over {plan.years} years", columns, _marked(result), note)]


def answer(result: Result) -> Passage:
    """The choice, why, and what it brings."""
    name = result.choice.strategy
    if name is None:
        return Passage("No strategy is recommended", [result.choice.reason], "bad")
    case, plan = result.fit._case, result._plan
    row = {measure: values[-1] for measure, values in result._outcomes[name].by_horizon.items()}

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
    heading = f"Choose strategy {name}: {describe(result._strategies[name])}"
    if row["effort"] == 0:
        return Passage("It is best not to fish", [result.choice.reason], "caution")
    return Passage(heading, [f"{result.choice.reason} {brings}"], "good")


def _marked(result: Result) -> int | None:
    return None if result.choice.strategy is None else list(result._strategies).index(result.choice.strategy)


def _rules(result: Result) -> Column:
    strategies = list(result._strategies.values())
    weightings = [strategy for strategy in strategies if isinstance(strategy, Weighting)]
    if len(weightings) < len(strategies):
        return words("Rule", map(describe, strategies))
    cells = ["/".join(f"{100 * weight:.0f}" for weight in vars(each).values()) for each in weightings]
    return Column("Weights", cells, "MSY/BE/MEY")


def _key(result: Result) -> str:
    plan = result._plan
    level, benchmark = abundance(plan.fit)
    key = f"Effort is a year's, yield and profit are sums, and {level} is that at the end, all at the best estimate."
    if plan.economics.discount_rate:
        key += f" NPV is profit discounted at {percent(plan.economics.discount_rate)} a year."
    if plan.replicates:
        key += (
            f" Risk is the highest yearly chance, in the second half of the period, of {level} below "
            f"{percent(plan.limit)} of {benchmark}, over {plan.replicates:,} replicates."
        )
    return key
