"""Smoothness by restricted maximum likelihood (Wood 2011, J. R. Stat. Soc. B 73).

With the unpenalized columns projected out, the fit minimizes D = c - 2b'β + β'(A + Λ)β, where the diagonal Λ holds
λ_j = exp(ρ_j) for the r_j coefficients of smooth j. REML minimizes over ρ

    V = (ν/2) ln D + ½ ln|A + Λ| - ½ Σ r_j ρ_j

for ν residual degrees of freedom. Where the scale is known to be 1, the first term is D/2.
"""

from dataclasses import dataclass

import numpy as np
from scipy import linalg

from simulator.arrays import Floats

#: How far ρ may go from where it starts. Beyond that a smooth is as good as straight, or as good as unpenalized.
_REACH = 22.0


@dataclass(frozen=True, eq=False)
class Problem:
    """A, b, c and ν as above; ν is None for a known scale. `members[i, j]` is 1 if β_i belongs to smooth j."""

    a: Floats
    b: Floats
    c: float
    freedom: int | None
    members: Floats


@dataclass(frozen=True, eq=False)
class Solution:
    """The fit at one ρ: β, (A + Λ)⁻¹, and V with its derivatives."""

    rho: Floats
    beta: Floats
    inverse: Floats
    value: float
    gradient: Floats
    hessian: Floats


def solve(problem: Problem, rho: Floats) -> Solution:
    """The fit at a given smoothness."""
    members = problem.members
    penalty, ranks = members @ np.exp(rho), members.sum(axis=0)
    root = linalg.cholesky(problem.a + np.diag(penalty))
    inverse = linalg.cho_solve((root, False), np.eye(len(root)))
    beta = inverse @ problem.b
    deviance = max(problem.c - float(problem.b @ beta), 1e-14 * problem.c, 1e-300)

    pulls, shrunk = members * (penalty * beta)[:, None], inverse * penalty
    slope, traces = beta @ pulls, np.diag(shrunk) @ members
    curve = np.diag(slope) - 2 * pulls.T @ inverse @ pulls
    if problem.freedom is not None:
        slope, curve = slope / deviance, curve / deviance
        slope, curve = problem.freedom * slope, problem.freedom * (curve - np.outer(slope, slope))
        deviance = problem.freedom * np.log(deviance)
    value = deviance / 2 + np.log(np.diag(root)).sum() - ranks @ rho / 2
    hessian = (curve + np.diag(traces) - members.T @ (shrunk * shrunk.T) @ members) / 2
    return Solution(rho, beta, inverse, float(value), (slope + traces - ranks) / 2, hessian)


def optimize(problem: Problem, start: Floats | None = None) -> Solution:
    """Newton's method on V."""
    sizes = np.maximum(np.diag(problem.a), 1e-8)
    centre = np.array([np.log(np.median(sizes[own > 0])) for own in problem.members.T])
    low, high = centre - _REACH / 2, centre + _REACH
    best = solve(problem, centre if start is None else start.clip(low, high))
    for _ in range(100):
        moving = np.where(best.gradient > 0, best.rho > low, best.rho < high) & (np.abs(best.gradient) > 1e-5)
        if not moving.any():
            break
        values, vectors = linalg.eigh(best.hessian[np.ix_(moving, moving)])
        step = np.zeros(len(centre))
        step[moving] = -vectors @ (vectors.T @ best.gradient[moving] / np.maximum(np.abs(values), 1e-7))
        step *= min(1, 3 / np.abs(step).max())
        trials = (solve(problem, (best.rho + step / 2**halvings).clip(low, high)) for halvings in range(12))
        better = next((trial for trial in trials if trial.value < best.value), None)
        if better is None:
            break
        best = better
    return best


def uncertain_freedom(problem: Problem, solution: Solution, scale: float) -> float:
    """The degrees of freedom that estimating ρ adds, which mgcv counts in its AIC and BIC.

    It is tr((V' + V'') A) / scale, for the two corrections to the covariance in Wood, Pya and Säfken (2016, JASA 111).
    """
    if not len(solution.rho):
        return 0.0
    penalties = problem.members * np.exp(solution.rho)
    values, vectors = linalg.eigh(solution.hessian)
    moves = solution.inverse @ (penalties * solution.beta[:, None]) @ vectors
    first = np.sum(np.diag(moves.T @ problem.a @ moves)[values > 0] / values[values > 0]) / scale

    root = linalg.cholesky(problem.a + np.diag(penalties.sum(axis=1)))
    back = linalg.solve_triangular(root, np.eye(len(root)))
    second = 0.0
    for value, direction in zip(values, vectors.T, strict=True):
        change = (back.T * (penalties @ direction)) @ back
        turned = back @ (np.triu(change) - np.diag(np.diag(change)) / 2)
        second += np.sum(turned * (problem.a @ turned)) / (max(value, 0) + 0.1)
    return float(first + second)
