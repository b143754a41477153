"""What a covariate does to the reference points and to the choice."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

from analysis import points
from analysis.labels import unit_of
from analysis.render.blocks import Column, Passage, Table, numbers, shares, words
from simulator.fitting.result import Fit
from simulator.wording import listed, readable

if TYPE_CHECKING:
    from analysis.result import Result


def effect_test(fit: Fit) -> list[Passage]:
    """The dynamic model against the same without its covariate."""
    test, effect = fit.effect_test, fit.effect
    if test is None or effect is None:
        return []
    if math.isinf(test.nll_without):
        text = "Without it, no stock within the ranges could have supplied the catches."
    else:
        p = "" if math.isnan(test.p) else " (p < 0.001)" if test.p < 0.001 else f" (p = {test.p:.3f})"
        text = f"Without it nll is {test.nll_without:.3f}. Adding it changes AIC by {test.aic_change:+.1f}{p}."
        text += " The test takes the errors as independent: a run of residuals on one side makes it too eager."
    supports = "support" if test.supported else "do not support"
    return [Passage(f"The data {supports} an effect of {effect.column} on {effect.on}", [text])]


def tables(result: Result) -> list[Table]:
    """The reference points across the covariate's range, and the choice in each future."""
    plan, case = result._plan, result.fit._case
    if plan.fit.effect is None:
        return []
    values = points.covariate_range(plan, 7)
    found = points.measures(plan.fit.best.at(values), plan.economics)
    columns = [Column(plan.fit.effect.column, [readable(value, 4) for value in values], case.units.covariate or "")]
    for measure, header in (("yield", "{}"), ("effort", "f_{}")):
        for point, row in zip(points.POINTS, found[measure], strict=True):
            columns.append(numbers(header.format(point.upper()), row, unit_of(measure, case), like=found[measure]))
    note = "A year's yield at each reference point, and its effort f."
    return [Table(f"Reference points against {plan.fit.effect.column}", columns, note=note), *_futures(result)]


def _futures(result: Result) -> list[Table]:
    others, chosen, case = result._alternatives, result.choice.strategy, result.fit._case
    if not others:
        return []
    columns = [
        words("Future", (each.future for each in others)),
        words("Manager", ("follows" if each.follow else "ignores" for each in others)),
        words("Choice", (each.choice or "none" for each in others)),
    ]
    note = "A manager who follows the covariate sets each year's efforts by it; one who ignores it uses its past mean."
    if chosen is not None:
        rows = [each.rows.get(chosen, {}) for each in others]
        columns.append(words("Qualifies", ("yes" if chosen in each.passing else "no" for each in others)))
        for measure, header in (("yield", "Yield"), ("profit", "Profit"), ("profit_mean", "Mean profit")):
            values = [row.get(measure, math.nan) for row in rows]
            columns += [numbers(header, values, unit_of(measure.split("_")[0], case))] if measure in rows[0] else []
        columns += [shares("Risk", (row.get("risk", math.nan) for row in rows))] if result._plan.replicates else []
        fails = [each.future for each in others if each.follow == others[0].follow and chosen not in each.passing]
        holds = f"it no longer qualifies in {listed(map(repr, fails))}." if fails else "it qualifies in every future."
        note = (
            f"The columns after the choice are those of strategy {chosen}. Under the scenario's manager, {holds} {note}"
        )
        note += " Resampling shows in the mean profit and the risk alone." * bool(result._plan.replicates)
    return [Table(f"In each future, over {result._plan.years} years", columns, note=note)]
