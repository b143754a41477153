"""The global search, which needs no starting values.

Given the catches, the likelihood is a narrow valley just above the least K that keeps the stock alive. So the
search spreads points evenly over the other parameters, finds the valley in K for each, takes a few steps downhill
from all of them and more from the better quarter, and follows the best to the bottom.
"""

import math
from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from simulator.arrays import Floats
from simulator.compiled import compiled
from simulator.fitting.mle.descent import descend_from
from simulator.fitting.mle.likelihood import Workspace, evaluate, workspace
from simulator.fitting.parameters import FIRST_BETA, LOG_K, SHAPE, Problem
from simulator.fitting.setup import Setup

#: Starting points, by the number of free parameters other than K.
_POINTS = (1, 32, 64, 160, 192, 256)
_RUNGS = 20
_FIRST_STEPS, _MORE_STEPS = 3, 16
_FINALISTS = 8


@dataclass(frozen=True, eq=False)
class Optimum:
    """The best point of a search. `nll` is infinite if no point was feasible."""

    nll: float
    found: Floats  #: theta, followed by each ln q.
    visited: Floats  #: Feasible values of theta from all over the ranges, most of them in the valley.


def search(setup: Setup, hints: Floats | None = None, thoroughness: float = 1.0) -> Optimum:
    """Find the theta with the lowest nll. `hints` are further starts, a row each."""
    problem, work = setup.problem, workspace(setup)
    size = len(problem.lower)
    count = math.ceil(thoroughness * _POINTS[min(len(set(setup.free) - {"K"}), len(_POINTS) - 1)])
    starts = valley_points(setup, count)
    if hints is not None:
        starts = np.vstack([np.clip(hints[:, :size], problem.lower, problem.upper), starts])

    def descend(points: Floats, steps: int, tolerance: float) -> tuple[Floats, Floats]:
        rows, record, log_index = points[:, None, :size].copy(), setup.record[None], setup.log_index[None]
        return descend_from(rows, problem, record, log_index, work, steps, tolerance)[:2]

    nll, found = descend(starts, _FIRST_STEPS, 1e-4)
    leading = np.argsort(nll, kind="stable")[: math.ceil(len(nll) / 4)]
    nll[leading], found[leading] = descend(found[leading], _MORE_STEPS, 1e-4)
    feasible = np.flatnonzero(np.isfinite(nll))
    if not len(feasible):
        return Optimum(math.inf, np.append(starts[-1], problem.log_q), starts[:0])
    visited = np.vstack([starts[feasible], found[feasible, :size]])
    order = feasible[np.argsort(nll[feasible], kind="stable")]
    distinct = order[np.diff(nll[order], prepend=-np.inf) > 1e-3]
    nll, found = descend(found[distinct[: math.ceil(thoroughness * _FINALISTS)]], 1000, 1e-13)
    return Optimum(float(nll.min()), found[nll.argmin()], np.vstack([found[:, :size], visited]))


def valley_points(setup: Setup, count: int) -> Floats:
    """Values of theta from all over the ranges, each with about the best K for its other parameters."""
    problem = setup.problem
    points = problem.lower + _spread(count, len(problem.lower)) * (problem.upper - problem.lower)
    _find_valley(points, problem, setup.record, setup.log_index, workspace(setup))
    return points


def profile(setup: Setup, optimum: Optimum, position: int, values: Floats) -> list[Optimum]:
    """The best that can be done with theta[position] held at each of `values`."""
    results = []
    hints = optimum.found[None]
    for value in values:
        lower, upper = setup.problem.lower.copy(), setup.problem.upper.copy()
        lower[position] = upper[position] = value
        held = replace(setup, problem=setup.problem._replace(lower=lower, upper=upper))
        results.append(search(held, hints, thoroughness=0.25))
        hints = np.array([optimum.found, results[-1].found])
    return results


@cache
def _spread(count: int, size: int) -> Floats:
    """Evenly spread points in the unit cube: multiples of the powers of a generalized golden ratio."""
    others = [a for a in range(size) if a != LOG_K]
    ratio = 2.0
    for _ in range(50):
        ratio = (1 + ratio) ** (1 / size)
    points = np.ones((count, size))
    points[:, others] = (0.5 + np.outer(np.arange(count), ratio ** -np.arange(1.0, size))) % 1
    points[:, SHAPE] **= 1.5  # The curve's shape changes fastest at small m.
    points[:, FIRST_BETA:] = 0.5 + (points[:, FIRST_BETA:] - 0.5) / 8  # Strong effects are rare, and chaotic.
    return np.clip(1.2 * points - 0.1, 0, 1)  # Many optima lie on an edge, so some points start there.


@compiled
def _find_valley(thetas: Floats, problem: Problem, record: Floats, log_index: Floats, work: Workspace) -> None:
    """Bisect each row's K toward the least that is feasible, and keep the best one met on the way."""
    for row in range(len(thetas)):
        theta, low, high = thetas[row], problem.lower[LOG_K], problem.upper[LOG_K]
        best, best_log_K = math.inf, high
        for rung in range(_RUNGS):
            theta[LOG_K] = 0.5 * (low + high) if rung else high
            nll = evaluate(theta, problem, record, log_index, work)
            if nll < math.inf:
                high = theta[LOG_K]
            elif rung:
                low = theta[LOG_K]
            if nll < best:
                best, best_log_K = nll, theta[LOG_K]
        theta[LOG_K] = best_log_K
