"""Yield curves: the catch that a steady effort gives once the stock has settled."""

import math
from dataclasses import dataclass

import numpy as np

from simulator.arrays import Floats, Values, elementwise
from simulator.compiled import compiled, inner


@inner
def share_left(pressure: float, m: float) -> float:
    """(1 - m x)^(1/m) at x = `pressure`: exp(-x) at m = 0, and 0 from m x = 1 on."""
    if m * pressure >= 1.0:
        return 0.0
    return math.exp(math.log1p(-m * pressure) / m if abs(m * pressure) > 1e-16 else -pressure)


@compiled
def _shares_left(pressure: Floats, m: Floats) -> Floats:
    shares = np.empty(len(m))
    for i in range(len(m)):
        shares[i] = share_left(pressure[i], m[i])
    return shares


def remaining_share(pressure: Values, m: Values) -> Values:
    """The share of the unfished stock left at equilibrium, where `pressure` is the harvest rate over r."""
    return elementwise(_shares_left, pressure, m)


@dataclass(frozen=True, eq=False)
class YieldCurve:
    """Y(f) = f U(f), where CPUE is U(f) = scale ((1 - m decline f)^(1/m) + shift), or 0 if that is less.

    The economics and the strategies need nothing else of a model. Fields are numbers or arrays over replicates.
    """

    scale: Values
    decline: Values
    m: Values
    shift: Values = 0.0  #: Only a Fox regression with a covariate has one.

    def cpue(self, effort: Values) -> Values:
        """Equilibrium catch per unit of effort, U(f)."""
        return self.scale * np.maximum(remaining_share(self.decline * effort, self.m) + self.shift, 0)

    def __call__(self, effort: Values) -> Values:
        """Equilibrium yield, Y(f)."""
        return effort * self.cpue(effort)
