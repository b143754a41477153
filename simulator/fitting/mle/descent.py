"""Local search: Levenberg-Marquardt inside the ranges, keeping some biomass after the last catch."""

import math

import numpy as np

from simulator.arrays import Floats
from simulator.compiled import compiled, inner
from simulator.fitting.mle.likelihood import Workspace, differentiate, evaluate
from simulator.fitting.parameters import LOG_K, LOG_R, Problem, copy

#: No step may plan to leave less than this share of the final biomass.
_KEPT = 0.2


@compiled
def descend_from(
    starts: Floats,
    problem: Problem,
    records: Floats,
    log_indices: Floats,
    work: Workspace,
    steps: int,
    tolerance: float,
) -> tuple[Floats, Floats, Floats]:
    """Fit each data set from each of its starts, and keep the best.

    `starts` is (fits, starts, parameters). `records` and `log_indices` have a row a fit, or one row for all.
    A start of NaN is passed over. Returns, a row a fit: the nll (infinite if no start was feasible), theta
    followed by each ln q, and the biomass path.
    """
    fits, tries, size = starts.shape
    nll, found = np.empty(fits), np.zeros((fits, size + len(problem.log_q)))
    paths, theta, scratch = np.zeros((fits, records.shape[2] + 1)), np.empty(size), np.zeros((size + 5, size))
    for fit in range(fits):
        record, log_index = records[fit % len(records)], log_indices[fit % len(log_indices)]
        nll[fit] = math.inf
        copy(work.shifts[fit % len(work.shifts)], work.pulls[0])
        for attempt in range(tries):
            copy(starts[fit, attempt], theta)
            reached = _descend(theta, problem, record, log_index, work, scratch, steps, tolerance)
            if reached < nll[fit]:
                nll[fit] = reached
                copy(theta, found[fit])
                for j in range(len(work.log_q)):
                    found[fit, size + j] = work.log_q[j]
                copy(work.biomass, paths[fit])
    return nll, found, paths


@inner
def _descend(
    theta: Floats,
    problem: Problem,
    record: Floats,
    log_index: Floats,
    work: Workspace,
    scratch: Floats,
    steps: int,
    tolerance: float,
) -> float:
    """Move theta downhill in place, and leave `work` evaluated there."""
    size = len(theta)
    trial, step, gradient = scratch[size], scratch[size + 1], scratch[size + 4]
    if math.isnan(theta[0]):
        return math.inf
    nll, lift = evaluate(theta, problem, record, log_index, work), 0.002
    while not nll < math.inf:  # A start that cannot supply the catches is made larger and faster until it can.
        if lift > 10.0:
            return math.inf
        for a in (LOG_R, LOG_K):
            theta[a] = min(theta[a] + lift, problem.upper[a])
        nll, lift = evaluate(theta, problem, record, log_index, work), 2.0 * lift
    damping, rise, moved, final = 0.01, 4.0, True, 0.0
    for _ in range(steps):
        if moved:
            differentiate(theta, problem, record, work)
            final = work.biomass[-1]
        copy(work.gradient, gradient)
        promised = _plan(theta, gradient, problem, work, scratch, damping, final)
        if 0.0 <= promised < tolerance and (damping < 1e-3 or not moved):
            break
        reached = evaluate(trial, problem, record, log_index, work) if promised > 0.0 else math.inf
        if nll - 0.5 * promised < reached < math.inf:
            # The valley curves away from a straight step. Plan again, allowing for the residuals just met.
            _bend(problem, work, step, gradient)
            if _plan(theta, gradient, problem, work, scratch, damping, final) > 0.0:
                reached = evaluate(trial, problem, record, log_index, work)
            else:
                reached = math.inf
        moved = reached < nll
        if moved:
            agreement = 2.0 * (nll - reached) / promised - 1.0
            damping, rise = damping * max(0.2, 1.0 - agreement * agreement * agreement), 4.0
            nll = reached
            copy(trial, theta)
        else:
            damping, rise = max(damping * rise, 1e-2), rise * 2.0
            if damping > 1e20:
                break
    return nll if moved else evaluate(theta, problem, record, log_index, work)


@inner
def _bend(problem: Problem, work: Workspace, step: Floats, gradient: Floats) -> None:
    """The gradient that, with the same curvature, would have foretold the residuals met after `step`."""
    for a in range(len(step)):
        gradient[a] = work.pulls[1, a] + work.pulls[2, a] * step[a]
        for j in range(len(problem.log_q)):
            for i in range(problem.first[j], problem.first[j + 1]):
                gradient[a] -= work.weight[j] * work.jacobian[a, i] * work.residuals[i]
        for b in range(len(step)):
            gradient[a] -= work.curvature[max(a, b), min(a, b)] * step[b]


@inner
def _plan(
    theta: Floats, gradient: Floats, problem: Problem, work: Workspace, scratch: Floats, damping: float, final: float
) -> float:
    """Write the damped Gauss-Newton step and its end into `scratch`, and return the fall in nll that it promises.

    `scratch` holds a square matrix and then, a row each: the trial point, the step, the steps of parameters held
    at a bound, the direction that best raises the final biomass, and the gradient.
    """
    size, last = len(theta), len(work.biomass) - 1
    step, held, rescue = scratch[size + 1], scratch[size + 2], scratch[size + 3]
    curvature, lower, upper = work.curvature, problem.lower, problem.upper
    for a in range(size):
        pinned = (theta[a] <= lower[a] and gradient[a] >= 0.0) or (theta[a] >= upper[a] and gradient[a] <= 0.0)
        held[a] = 0.0 if pinned else math.nan

    for _ in range(size + 1):
        # Parameters that are held take the step in `held`; the others adjust to it.
        for a in range(size):
            free = math.isnan(held[a])
            step[a], rescue[a] = (-gradient[a], work.slopes[a, last]) if free else (held[a], 0.0)
            for b in range(size):
                entry = curvature[max(a, b), min(a, b)]
                scratch[a, b] = entry if free and math.isnan(held[b]) else 0.0
                if free and not math.isnan(held[b]):
                    step[a] -= entry * held[b]
            scratch[a, a] += damping if free else 1.0
        if not _solve(scratch, step, rescue):
            return -1.0

        change = leverage = 0.0
        for a in range(size):
            change += work.slopes[a, last] * step[a]
            leverage += work.slopes[a, last] * rescue[a]
        lack = (_KEPT - 1.0) * final - change
        reach, blocked = 1.0, -1
        for a in range(size):
            if lack > 0.0 and leverage > 0.0:
                step[a] += lack / leverage * rescue[a]
            room = (upper[a] if step[a] > 0.0 else lower[a]) - theta[a]
            if math.isnan(held[a]) and abs(room) < reach * abs(step[a]):
                reach, blocked = room / step[a], a
        if blocked < 0:
            break
        held[blocked] = reach * step[blocked]

    promised = 0.0
    for a in range(size):
        scratch[size, a] = min(max(theta[a] + step[a], lower[a]), upper[a])
        promised -= step[a] * (gradient[a] + 0.5 * curvature[a, a] * step[a])
        for b in range(a):
            promised -= step[a] * curvature[a, b] * step[b]
    return promised


@inner
def _solve(matrix: Floats, first: Floats, second: Floats) -> bool:
    """Solve for two right-hand sides in place, by elimination. False if the matrix is not positive definite."""
    size = len(first)
    for a in range(size):
        if not matrix[a, a] > 0.0:
            return False
        matrix[a, a] = 1.0 / matrix[a, a]
        for b in range(a + 1, size):
            factor = matrix[b, a] * matrix[a, a]
            first[b] -= factor * first[a]
            second[b] -= factor * second[a]
            for c in range(a + 1, size):
                matrix[b, c] -= factor * matrix[a, c]
    for a in range(size - 1, -1, -1):
        for b in range(a + 1, size):
            first[a] -= matrix[a, b] * first[b]
            second[a] -= matrix[a, b] * second[b]
        first[a] *= matrix[a, a]
        second[a] *= matrix[a, a]
    return True
