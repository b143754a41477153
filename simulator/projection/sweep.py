"""Many variants of one strategy at once, laid side by side as if they were replicates."""

from collections.abc import Callable
from functools import partial

import numpy as np

from simulator.arrays import Floats
from simulator.model.view import Strategy
from simulator.parallel import Workers, blocks
from simulator.projection import measures
from simulator.projection.outcomes import LOOP_BATCH
from simulator.projection.plan import Plan
from simulator.projection.projector import project
from simulator.projection.truth import Truth, best_estimate, draw

#: Stock-years in one task of the open loop.
_BATCH = 400_000


def sweep(plan: Plan, family: Callable[[Floats], Strategy], settings: Floats, workers: Workers) -> dict[str, Floats]:
    """The best estimate's totals and the risk, a row a horizon and a column for each row of `settings`.

    `family` takes a row of settings for each replicate, and gives the strategy that follows them.
    """
    best = best_estimate(plan).take(np.arange(len(settings)))
    paths = project(plan, best, "weighting", family(settings))
    chances = measures.below_limit(plan, best, paths).astype(float)
    if plan.replicates:
        tasks = blocks(len(settings) * plan.replicates, LOOP_BATCH if plan.loop else max(_BATCH // plan.years, 1))
        chances[:] = 0
        work = partial(_count_below, plan, draw(plan), family, settings)
        for task, counts in zip(tasks, workers.map(work, tasks, "Weightings"), strict=True):
            first = task.start // plan.replicates
            chances[:, first : first + counts.shape[1]] += counts
        chances /= plan.replicates
    return measures.totals(plan, paths) | {"risk": measures.risk(plan, chances)}


def _count_below(
    plan: Plan, drawn: Truth, family: Callable[[Floats], Strategy], settings: Floats, task: slice
) -> Floats:
    """For each year and each variant that the task touches, its replicates below B_lim."""
    columns = np.arange(task.start, task.stop)
    truth, variants = drawn.take(columns), columns // plan.replicates
    below = measures.below_limit(plan, truth, project(plan, truth, "weighting", family(settings[variants])))
    return np.add.reduceat(below, np.flatnonzero(np.diff(variants, prepend=-1)), axis=1, dtype=float)
