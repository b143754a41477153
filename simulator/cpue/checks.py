"""Shi et al.'s checks: collinearity, normality and cross-validation."""

from functools import reduce
from operator import add

import numpy as np
import pandas as pd
from scipy.special import kolmogorov, ndtr, stdtr

from simulator.arrays import Floats
from simulator.cpue import regression
from simulator.cpue.design import gram, predict, take
from simulator.cpue.formula import SAMPLE, Data
from simulator.cpue.selection import Path
from simulator.errors import InputError

FOLDS = 5
MOST_VIF = 10


def inflation(columns: Data) -> dict[str, float]:
    """Each variable's variance inflation factor, 1 / (1 - R²) in a linear regression on the others."""
    matrix = np.atleast_2d(np.corrcoef(list(columns.values())))
    factors = np.diag(np.linalg.inv(matrix + 1e-12 * np.eye(len(matrix))))
    return dict(zip(columns, np.where(factors > 1e9, np.inf, factors).tolist(), strict=True))


def collinear(columns: Data, optional: list[str]) -> dict[str, float]:
    """The optional variables to drop, worst first, until none has a VIF of 10, with the VIF that each then had."""
    dropped: dict[str, float] = {}
    while left := [name for name in reversed(optional) if name in columns and name not in dropped]:
        factors = inflation({name: column for name, column in columns.items() if name not in dropped})
        worst = max(left, key=lambda name: factors[name])
        if factors[worst] < MOST_VIF:
            break
        dropped[worst] = factors[worst]
    return dropped


def spearman(columns: Data) -> tuple[Floats, Floats]:
    """The rank correlations between columns, and their two-sided p-values."""
    ranks = pd.DataFrame(columns).rank()
    rho, freedom = ranks.corr().to_numpy(), max(len(ranks) - 2, 1)
    return rho, 2 * stdtr(freedom, -np.abs(rho) * np.sqrt(freedom / np.maximum(1 - rho**2, 1e-300)))


def normality(values: Floats) -> tuple[float, float]:
    """Kolmogorov and Smirnov's D from the normal with the same mean and variance, and its asymptotic p-value."""
    n = len(values)
    gap = ndtr((np.sort(values) - values.mean()) / values.std(ddof=1)) - np.arange(n) / n
    distance = float(max(gap.max(), (1 / n - gap).max()))
    return distance, float(kolmogorov(distance * np.sqrt(n)))


def cross_validate(path: Path, seed: int) -> Floats:
    """For each fold, the mean squared error and Spearman's correlation of ln CPUE predicted from the other folds.

    Coefficients and smoothness are fitted anew. A level that only the fold has is predicted as an average one.
    A fold whose model cannot be fitted gives NaN.
    """
    pool, scores = path.pool, np.full((FOLDS, 2), np.nan)
    order = np.random.default_rng(seed).permutation(len(pool.rows))
    if len(order) < 2 * FOLDS:
        return scores
    folds = [np.sort(order[fold::FOLDS]) for fold in range(FOLDS)]
    designs = [take(pool.blocks(path.final), pool.rows[fold]) for fold in folds]
    products = [gram(design, pool.response[fold]) for design, fold in zip(designs, folds, strict=True)]
    for at, (design, fold) in enumerate(zip(designs, folds, strict=True)):
        try:
            fit = regression.normal(path.final.bases, reduce(add, products[:at] + products[at + 1 :]))
        except InputError:
            continue
        seen, predicted = pool.response[fold], predict(design, fit.coefficients)
        some = slice(None, None, 1 + FOLDS * len(fold) // (SAMPLE + FOLDS))
        rho = spearman({"seen": seen[some], "predicted": predicted[some]})[0][0, 1]
        scores[at] = np.mean((seen - predicted) ** 2), rho
    return scores
