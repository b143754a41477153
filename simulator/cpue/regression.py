"""Penalized regression: normal for ln CPUE, and logistic for whether anything was caught.

Every level of every factor has a column, so some columns are always aliased. The fit uses an independent set, and
`spread` then picks, among the coefficients that fit equally well, those with the least in interactions and next the
least in main effects. Effects so average zero, and an empty cell or an unseen level predicts as an average one.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy import linalg
from scipy.special import expit, xlogy

from simulator.arrays import Floats, Ints
from simulator.cpue import reml
from simulator.cpue.bases import Basis
from simulator.cpue.design import Design, Gram, gram, predict, spans
from simulator.cpue.formula import Term, written
from simulator.errors import note, require

_TOLERANCE = 1e-10

#: A prior precision for logistic coefficients. It only keeps finite those of levels with no zeros, or only zeros.
_RIDGE = 1e-4
#: After so many rounds the smoothness is held, as re-estimating it can go round in a circle.
_FREE_ROUNDS, _ROUNDS = 25, 100


@dataclass(frozen=True, eq=False)
class _Layout:
    """The independent unpenalized columns, the penalized ones, and the map from both to all coefficients.

    Attributes:
        members: For each penalized column and each penalized term, 1 if it is that term's.
    """

    free: Ints
    penalized: Ints
    members: Floats
    spread: Floats


def _owners(bases: Sequence[Basis]) -> Ints:
    """For each column, the number of its term if it is penalized, and otherwise -1."""
    return np.concatenate(
        [np.where(np.arange(basis.width) < basis.penalized, at, -1) for at, basis in enumerate(bases)]
    )


def independent(bases: Sequence[Basis], xx: Floats) -> tuple[Ints, Ints]:
    """The unpenalized columns that are not all zero: an independent set, and the rest."""
    size = np.sqrt(np.maximum(np.diag(xx), 0))
    seen = np.flatnonzero((_owners(bases) < 0) & (size > 1e-9))
    scaled = xx[np.ix_(seen, seen)] / np.outer(size[seen], size[seen])
    _, order, rank, _ = linalg.lapack.dpstrf(scaled, tol=_TOLERANCE)
    return np.sort(seen[order[:rank] - 1]), seen[order[rank:] - 1]


def _layout(bases: Sequence[Basis], xx: Floats) -> _Layout:
    """Sort the columns of a model whose unweighted X'X is `xx`."""
    owners, (free, aliased) = _owners(bases), independent(bases, xx)
    penalized = np.flatnonzero(owners >= 0)
    spread = np.eye(len(xx))[:, np.concatenate([free, penalized])]
    if len(aliased):
        null = np.eye(len(xx))[:, aliased]
        null[free] = -linalg.cho_solve(linalg.cho_factor(xx[np.ix_(free, free)]), xx[np.ix_(free, aliased)])
        reluctance = [
            1e3 ** len(basis.term.variables) if basis.term.is_interaction else 1e3 * bool(basis.term.variables)
            for basis in bases
        ]
        cost = (np.repeat(reluctance, [basis.width for basis in bases]) * np.sqrt(np.abs(np.diag(xx))))[:, None]
        spread -= null @ linalg.lstsq(cost * null, cost * spread, lapack_driver="gelsy")[0]
    members = owners[penalized, None] == np.unique(owners[penalized])
    return _Layout(free, penalized, members.astype(float), spread)


@dataclass(frozen=True, eq=False)
class Regression:
    """A fitted model.

    Attributes:
        covariance: Of the coefficients, given the smoothness (mgcv's Vp).
        scale: The residual variance; 1 for a logistic model.
        rank: The number of independent unpenalized columns.
        curvature: Each term's effective degrees of freedom in its penalized columns.
        bic: As R's BIC(), with the scale counted.
    """

    bases: Sequence[Basis]
    coefficients: Floats
    covariance: Floats
    n: int
    deviance: float
    null_deviance: float
    scale: float
    rank: int
    curvature: Floats
    bic: float

    @property
    def terms(self) -> tuple[Term, ...]:
        """Its terms, without the intercept."""
        return tuple(basis.term for basis in self.bases[1:])

    @property
    def edf(self) -> float:
        """The effective degrees of freedom."""
        return self.rank + float(self.curvature.sum())

    @property
    def explained(self) -> float:
        """The share of deviance explained."""
        return 1 - self.deviance / self.null_deviance


@dataclass(frozen=True, eq=False)
class _Step:
    """One weighted fit. `beta` has the free coefficients and then the penalized."""

    problem: reml.Problem
    solution: reml.Solution
    root: Floats
    carried: Floats
    beta: Floats


def normal(bases: Sequence[Basis], products: Gram) -> Regression:
    """Fit by penalized least squares. The intercept comes first."""
    columns, n = _layout(bases, products.xx), products.n
    formula = written(basis.term for basis in bases)
    require(n > len(columns.free) + 1, note("too_few_records", records=n, formula=formula))
    step = _step(products, columns, n - len(columns.free))
    problem, beta = step.problem, step.solution.beta
    deviance = problem.c - float(beta @ (2 * problem.b - problem.a @ beta))
    null = products.zz - products.xz[0] ** 2 / n
    residual = n - len(columns.free) - float(np.sum(step.solution.inverse * problem.a))
    require(deviance > 1e-11 * products.zz and residual > 0.5, note("records_fit_exactly", formula=formula))
    return _finish(bases, columns, step, n, deviance, null, deviance / residual)


def logistic(bases: Sequence[Basis], design: Design, caught: Floats) -> Regression:
    """Fit by iterated weighted least squares, with REML on each round's working model as in mgcv's bam()."""
    columns = _layout(bases, gram(design, caught).xx)
    share, n = float(caught.mean()), len(caught)
    null = -2 * n * float(xlogy(share, share) + xlogy(1 - share, 1 - share))
    eta, deviance = np.log(3) * (2 * caught - 1), np.inf
    step, beta = None, np.zeros(columns.spread.shape[1])
    for done in range(_ROUNDS):
        chance = expit(eta)
        weights = np.maximum(chance * (1 - chance), 1e-10)
        products = gram(design, eta + (caught - chance) / weights, weights)
        step = _step(products, columns, None, step.solution.rho if step else None, hold=done >= _FREE_ROUNDS)
        penalty = np.concatenate([np.full(len(columns.free), _RIDGE), columns.members @ np.exp(step.solution.rho)])
        before, earlier, trial = deviance + penalty @ beta**2, deviance, step.beta
        for _ in range(30):
            eta = predict(design, columns.spread @ trial)
            deviance = 2 * float(np.logaddexp(0, eta * (1 - 2 * caught)).sum())
            if deviance + penalty @ trial**2 <= before + 1e-9 * null:
                break
            trial = (trial + beta) / 2
        beta = trial
        if abs(earlier - deviance) < 1e-7 * (deviance + 1):
            break
    assert step is not None
    return _finish(bases, columns, replace(step, beta=beta), n, deviance, null)


def _step(
    products: Gram, columns: _Layout, freedom: int | None, rho: Floats | None = None, hold: bool = False
) -> _Step:
    free, penalized, xx = columns.free, columns.penalized, products.xx
    root = linalg.cholesky(xx[np.ix_(free, free)] + (_RIDGE if freedom is None else 0) * np.eye(len(free)), lower=True)
    shared = linalg.solve_triangular(
        root, np.column_stack([xx[np.ix_(free, penalized)], products.xz[free]]), lower=True
    )
    across, z = shared[:, :-1], shared[:, -1]
    a = xx[np.ix_(penalized, penalized)] - across.T @ across
    a += np.diag(1e-12 * np.diag(xx)[penalized])  # Covers rounding where a factor leaves a smooth nothing to fit.
    b, c = products.xz[penalized] - across.T @ z, products.zz - float(z @ z)
    problem = reml.Problem(a, b, c, freedom, columns.members)
    if not len(penalized):
        solution = reml.Solution(np.empty(0), np.empty(0), a, 0.0, np.empty(0), a)
    else:
        solution = reml.solve(problem, rho) if hold and rho is not None else reml.optimize(problem, rho)
    back = linalg.solve_triangular(root, shared, lower=True, trans="T")
    beta = np.concatenate([back[:, -1] - back[:, :-1] @ solution.beta, solution.beta])
    return _Step(problem, solution, root, back[:, :-1], beta)


def _finish(
    bases: Sequence[Basis], columns: _Layout, step: _Step, n: int, deviance: float, null: float, scale: float = 1.0
) -> Regression:
    rank, inverse = len(columns.free), step.solution.inverse
    free = linalg.solve_triangular(step.root, columns.spread[:, :rank].T, lower=True)
    bent = columns.spread[:, rank:] - columns.spread[:, :rank] @ step.carried
    covariance = scale * (free.T @ free + bent @ inverse @ bent.T)

    influence = inverse @ step.problem.a
    by_column = np.zeros(len(covariance))
    by_column[columns.penalized] = np.diag(influence)
    curvature = np.array([by_column[span].sum() for span in spans([basis.width for basis in bases])])
    most = curvature.sum() - np.sum(influence * influence.T)
    counted = rank + curvature.sum() + min(reml.uncertain_freedom(step.problem, step.solution, scale), most)
    if step.problem.freedom is None:
        bic = deviance + counted * np.log(n)
    else:
        bic = n * (np.log(2 * np.pi * deviance / n) + 1) + (counted + 1) * np.log(n)
    coefficients = columns.spread @ step.beta
    return Regression(bases, coefficients, covariance, n, deviance, float(null), scale, rank, curvature, float(bic))
