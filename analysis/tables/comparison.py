"""A comparison of strategies in words and tables."""

from __future__ import annotations

from typing import TYPE_CHECKING

from analysis.tables import fit
from analysis.tables.layout import Block, Column, Passage, Table, amount, numbers, shares, unit_of, words
from simulator.view import Strategy
from simulator.wording import percent, readable
from strategies import Weighting

if TYPE_CHECKING:
    from analysis.result import Result

MEASURES = {"effort": "Effort", "yield": "Yield", "profit": "Profit", "npv": "NPV", "biomass": "Biomass"}
POINTS = {"mey": "MEY, most profit", "msy": "MSY, most catch", "be": "BE, open access"}


def result_tables(result: Result) -> list[Block]:
    """Everything to say in a terminal, where the last lines are the ones seen: the answer comes last."""
    case, fitted = result.fit._case, result._plan.fit
    return [
        Passage(case.title, [fit.describe(fitted)]),
        fit.estimates(case, fitted),
        reference_points(result),
        *horizons(result),
        *fit.notes(case, fitted, *result.warnings),
        *fit.verdict(fitted),
        answer(result),
    ]


def rule(strategy: Strategy) -> str:
    """A strategy in a few words."""
    if not isinstance(strategy, Weighting):
        return "own function"
    return " ".join(f"{name.upper()} {weight:.0%}" for name, weight in vars(strategy).items() if weight)


def reference_points(result: Result) -> Table:
    """MEY, MSY and open access."""
    points, units = result.reference_points.loc[list(POINTS)], result.fit._case.units
    columns = [numbers(MEASURES[name], points[name], unit_of(name, units)) for name in points.columns]
    economics = result._plan.economics
    power = f", with effort raised to the power {economics.cost_exponent:g}" if economics.cost_exponent != 1 else ""
    note = (
        f"Price {amount(economics.price, units.money or '', 6)} per {units.catch or 'unit of catch'}; "
        f"cost {amount(economics.cost, units.money or '', 6)} per {units.effort or 'unit of effort'}{power}."
    )
    return Table("A year at equilibrium", [words("Reference point", POINTS.values()), *columns], note=note)


def horizons(result: Result) -> list[Table]:
    """The comparison, a table for each horizon. All are in the same units."""
    frame, plan, units = result.comparison, result._plan, result.fit._case.units
    names = list(result._strategies)
    shown = [name for name in MEASURES if name != "npv" or plan.economics.discount_rate]
    tables = []
    for years in plan.horizons:
        rows = frame[frame["horizon"] == years]
        columns = [words("Strategy", names), _rules(result)]
        columns += [numbers(MEASURES[name], rows[name], unit_of(name, units), like=frame[name]) for name in shown]
        columns += [shares("Risk", rows["risk"])] if plan.replicates else []
        marked = names.index(result.choice.strategy) if result.choice.strategy in names else None
        note = _key(result) if years == plan.years else ""
        tables.append(Table(f"Over {years} year{'s' * (years > 1)}", columns, marked, note))
    return tables


def answer(result: Result) -> Passage:
    """The choice, why, and what it brings."""
    name = result.choice.strategy
    if name is None:
        return Passage("No strategy is recommended", [result.choice.reason], "bad")
    units, plan = result.fit._case.units, result._plan
    row = {measure: values[-1] for measure, values in result._outcomes[name].by_horizon.items()}

    def figure(measure: str) -> str:
        return amount(row[measure], unit_of(measure, units))

    brings = (
        f"At an effort of {figure('effort')} a year it lands {figure('yield')}, earns {figure('profit')} and leaves a "
        f"biomass of {figure('biomass')}, {readable(row['biomass'] / plan.fit.best.B_msy, 2)} times B_MSY."
    )
    if plan.replicates and row["profit_p05"] < row["profit_p95"]:
        low, high = (amount(row[end], unit_of("profit", units)) for end in ("profit_p05", "profit_p95"))
        brings += f" In nine replicates out of ten, profit is between {low} and {high}."
    heading = f"Choose strategy {name}: {rule(result._strategies[name])}"
    return Passage(heading, [f"{result.choice.reason} {brings}"], "good")


def _rules(result: Result) -> Column:
    strategies = list(result._strategies.values())
    weightings = [strategy for strategy in strategies if isinstance(strategy, Weighting)]
    if len(weightings) < len(strategies):
        return words("Rule", map(rule, strategies))
    cells = ["/".join(f"{100 * weight:.0f}" for weight in vars(each).values()) for each in weightings]
    return Column("Weights", cells, "MSY/BE/MEY")


def _key(result: Result) -> str:
    plan = result._plan
    key = "Effort is a year's, yield and profit are sums, and biomass is what is left, all at the best estimate."
    if plan.economics.discount_rate:
        key += f" NPV is profit discounted at {percent(plan.economics.discount_rate)} a year."
    if plan.replicates:
        key += (
            f" Risk is the highest yearly chance, in the second half of the period, of biomass below "
            f"{percent(plan.limit)} of B_MSY, over {plan.replicates:,} replicates."
        )
    return key
