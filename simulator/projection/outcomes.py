"""A strategy's outcome: its projections, boiled down to measures by horizon and by year."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial

import numpy as np

from simulator.arrays import Floats
from simulator.parallel import SERIAL, Workers
from simulator.projection.plan import Plan, Truth, best_estimate, draw
from simulator.projection.projector import Paths, project
from simulator.view import Strategy

_QUANTILES = {"p05": 0.05, "p50": 0.5, "p95": 0.95}


@dataclass(frozen=True, eq=False)
class Outcome:
    """Named columns, with a value for each horizon and for each year.

    Plain names are the best estimate without noise. `risk` and the quantiles are over the replicates; with no
    replicates there are no quantiles, and `risk` is 0 or 1, as the best estimate has it.
    """

    by_horizon: dict[str, Floats]
    by_year: dict[str, Floats]


def compare(plan: Plan, strategies: Mapping[str, Strategy], workers: Workers = SERIAL) -> dict[str, Outcome]:
    """Project every strategy over every horizon, on the same draws and the same noise."""
    work = partial(_outcome, plan, best_estimate(plan), draw(plan) if plan.replicates else None)
    return dict(zip(strategies, workers.map(work, list(strategies.items()), "Projection"), strict=True))


def _outcome(plan: Plan, best: Truth, drawn: Truth | None, strategy: tuple[str, Strategy]) -> Outcome:
    paths = project(plan, best, *strategy)
    by_horizon = {name: rows[:, 0] for name, rows in _totals(plan, paths).items()}
    by_year = {name: rows[:, 0] for name, rows in _yearly(paths).items()}
    if drawn is not None:
        paths = project(plan, drawn, *strategy)
        by_horizon |= _quantiles(_totals(plan, paths))
        by_year |= _quantiles(_yearly(paths))
    by_year["risk"] = (paths.biomass < plan.limit * (drawn or best).stock.B_msy).mean(axis=1)
    # The second half alone, so that a depleted stock is judged on where a strategy takes it.
    by_horizon["risk"] = np.array([by_year["risk"][years // 2 : years].max() for years in plan.horizons])
    return Outcome(by_horizon, by_year)


def _yearly(paths: Paths) -> dict[str, Floats]:
    return {"effort": paths.effort, "yield": paths.catch, "profit": paths.profit, "biomass": paths.biomass}


def _totals(plan: Plan, paths: Paths) -> dict[str, Floats]:
    """Each measure, a row a horizon and a column a replicate."""
    horizons = np.array(plan.horizons)
    discount = (1 + plan.economics.discount_rate) ** -np.arange(plan.years, dtype=float)

    def sums(yearly: Floats) -> Floats:
        return np.array([yearly[:years].sum(axis=0) for years in horizons])

    return {
        "effort": sums(paths.effort) / horizons[:, None],
        "yield": sums(paths.catch),
        "profit": sums(paths.profit),
        "npv": sums(paths.profit * discount[:, None]),
        "biomass": paths.biomass[horizons - 1],
    }


def _quantiles(measures: dict[str, Floats]) -> dict[str, Floats]:
    columns = {}
    for name, rows in measures.items():
        # NumPy sorts with vector instructions, which beats selecting three quantiles from unsorted rows.
        ordered, last = np.sort(rows, axis=1), rows.shape[1] - 1
        for label, share in _QUANTILES.items():
            below, fraction = divmod(share * last, 1)
            low, high = ordered[:, int(below)], ordered[:, min(int(below) + 1, last)]
            columns[f"{name}_{label}"] = low + fraction * (high - low)
    return columns
