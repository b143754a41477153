"""What a covariate does to the reference points and to the choice."""

import math

from analysis.render.blocks import Column, Table, numbers, shares, words
from analysis.studies import reference_points as points
from analysis.studies.comparison.run import Run
from analysis.views.labels import unit_of
from simulator.wording import listed, readable


def tables(run: Run) -> list[Table]:
    """The reference points across the covariate's range, and the choice in each future."""
    plan, case = run.plan, run.case
    if plan.fit.effect is None:
        return []
    values = points.covariate_range(plan, 7)
    found = points.measures(plan.fit.best.at(values), plan.economics)
    columns = [Column(plan.fit.effect.column, [readable(value, 4) for value in values], case.units.covariate or "")]
    for measure, header in (("yield", "{}"), ("effort", "f_{}")):
        for point, row in zip(points.POINTS, found[measure], strict=True):
            columns.append(numbers(header.format(point.upper()), row, unit_of(measure, case), like=found[measure]))
    note = "A year's yield at each reference point, and its effort f."
    return [Table(f"Reference points against {plan.fit.effect.column}", columns, note=note), *_futures(run)]


def _futures(run: Run) -> list[Table]:
    others, chosen, case = run.alternatives, run.choice.strategy, run.case
    if not others:
        return []
    columns = [
        words("Future", (each.future for each in others)),
        words("Manager", ("follows" if each.follow else "ignores" for each in others)),
        words("Choice", (each.choice.strategy or "none" for each in others)),
    ]
    note = "A manager who follows the covariate sets each year's efforts by it; one who ignores it uses its past mean."
    if chosen is not None:
        rows = [each.rows.get(chosen, {}) for each in others]
        columns.append(words("Qualifies", ("yes" if chosen in each.choice.qualifying else "no" for each in others)))
        for measure, header in (("yield", "Yield"), ("profit", "Profit"), ("profit_mean", "Mean profit")):
            values = [row.get(measure, math.nan) for row in rows]
            columns += [numbers(header, values, unit_of(measure.split("_")[0], case))] if measure in rows[0] else []
        columns += [shares("Risk", (row.get("risk", math.nan) for row in rows))] if run.plan.replicates else []
        fails = [
            each.future for each in others if each.follow == others[0].follow and chosen not in each.choice.qualifying
        ]
        holds = f"it no longer qualifies in {listed(map(repr, fails))}." if fails else "it qualifies in every future."
        note = (
            f"The columns after the choice are those of strategy {chosen}. Under the scenario's manager, {holds} {note}"
        )
        note += " Resampling shows in the mean profit and the risk alone." * bool(run.plan.replicates)
    return [Table(f"In each future, over {run.plan.years} years", columns, note=note)]
