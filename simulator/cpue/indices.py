"""An index from a fitted model.

For year y, I_y is the mean over records i of p_iy exp(η_iy + σ²/2), where η_iy and p_iy are the ln CPUE and the
chance of a catch predicted for record i had it been fished in year y. Its variance is by the delta method.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import expit

from simulator.arrays import Floats, Ints
from simulator.cpue.design import Design, predict, sums, take
from simulator.cpue.regression import Regression
from simulator.cpue.terms import Data


@dataclass(frozen=True, eq=False)
class Part:
    """A fitted model, and its columns for all the records."""

    fit: Regression
    design: Design


def marginal(parts: Sequence[Part], data: Data, rows: Ints, name: str, levels: Floats) -> tuple[Floats, Floats]:
    """The index at each level of a variable, over the same `rows`, and the standard error of its logarithm.

    `parts` holds the model of ln CPUE and then, if there is one, that of the chance of a catch.
    """
    records = {key: column[rows] for key, column in data.items()}
    parts = [Part(part.fit, take(part.design, rows)) for part in parts]

    def at(part: Part, level: float) -> Part:
        changed = records | {name: np.full(len(rows), level)}
        pairs = zip(part.fit.bases, part.design, strict=True)
        return Part(part.fit, [basis.at(changed) if name in basis.term.names else block for basis, block in pairs])

    index, error = np.array([_mean([at(part, level) for part in parts]) for level in levels]).T
    return index, error


def fitted(parts: Sequence[Part], data: Data, name: str, levels: Floats) -> tuple[Floats, Floats]:
    """As `marginal`, but each level over its own records, as Shi et al. do. It still carries the fleet's moves."""
    groups = (np.flatnonzero(data[name] == level) for level in levels)
    index, error = np.array([_mean([Part(part.fit, take(part.design, rows)) for part in parts]) for rows in groups]).T
    return index, error


def _mean(parts: Sequence[Part]) -> tuple[float, float]:
    positive, *presence = parts
    fit = positive.fit
    size = np.exp((predict(positive.design, fit.coefficients) + fit.scale / 2).clip(-300, 300))
    chance = np.ones(len(size))
    for part in presence:
        chance = expit(predict(part.design, part.fit.coefficients).clip(-300, 300))
    shares = size * chance / (size @ chance)
    variance = fit.scale**2 / (2 * (fit.n - fit.edf))  # That of σ²/2.
    for part, slopes in zip(parts, (shares, shares * (1 - chance)), strict=False):
        gradient = sums(part.design, slopes)
        variance += float(gradient @ part.fit.covariance @ gradient)
    return float(size @ chance / len(size)), float(np.sqrt(max(variance, 0)))
