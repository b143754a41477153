"""Profit, and the three efforts that a yield curve and its prices define: MSY, MEY and open access."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from simulator.arrays import Floats, Values, elementwise
from simulator.compiled import compiled, inner
from simulator.curve import YieldCurve, share_left
from simulator.errors import require


@dataclass(frozen=True)
class Economics:
    """The price of a unit of catch, the cost of a unit of effort, and the yearly discount rate."""

    price: float
    cost: float
    cost_exponent: float = 1.0
    discount_rate: float = 0.0

    def __post_init__(self) -> None:
        require(0 < self.price < math.inf, "price must be a finite number above zero.")
        require(0 <= self.cost < math.inf, "cost must be a finite number, zero or more.")
        require(0 < self.cost_exponent < math.inf, "cost_exponent must be a finite number above zero.")
        require(0 <= self.discount_rate < math.inf, "discount_rate must be a finite number, zero or more.")

    def spending(self, effort: Values) -> Values:
        """What a year's effort costs: cost f^cost_exponent."""
        return self.cost * (effort if self.cost_exponent == 1 else effort**self.cost_exponent)

    def profit(self, catch: Values, effort: Values) -> Values:
        """A year's profit: price Y - cost f^cost_exponent."""
        return self.price * catch - self.spending(effort)


class Efforts(NamedTuple):
    """The efforts at maximum sustainable yield, at open access (BE) and at maximum economic yield.

    A fishery that never pays has `be` and `mey` at 0. `be` is NaN where profit never falls to zero.
    """

    msy: Values
    be: Values
    mey: Values


def reference_efforts(curve: YieldCurve, economics: Economics) -> Efforts:
    """f_MSY maximizes Y(f), f_MEY maximizes profit, and f_BE is the largest effort that covers its cost."""
    # In terms of x = decline f, profit is in proportion to x U/U(0) - relative_cost x^cost_exponent.
    relative_cost = economics.spending(1 / curve.decline) * curve.decline
    relative_cost /= economics.price * curve.unfished_cpue
    pressures = elementwise(_reference_pressures, curve.m, relative_cost, economics.cost_exponent)
    return Efforts(*(pressures / curve.decline))


@compiled
def _reference_pressures(m: Floats, cost: Floats, exponent: Floats) -> Floats:
    found = np.zeros((3, len(m)))
    for i in range(len(m)):
        msy = found[0, i] = 1.0 / (1.0 + m[i])
        if cost[i] == 0.0:
            found[1, i], found[2, i] = 1.0 / m[i] if m[i] > 0.0 else np.nan, msy
            continue
        # With economies of scale profit first falls and then rises, so come down to its peak from above.
        low, high = msy, msy
        while low > 1e-15 and _gain(low, m[i], cost[i], exponent[i], True) <= 0.0:
            low, high = low * (0.95 if exponent[i] < 1.0 else 0.5), low
        mey = _bisect(low, high, m[i], cost[i], exponent[i], True)
        if _gain(mey, m[i], cost[i], exponent[i], False) > 0.0:
            low, high = mey, 2.0 * mey
            while _gain(high, m[i], cost[i], exponent[i], False) > 0.0:
                low, high = high, 2.0 * high
            found[1, i], found[2, i] = _bisect(low, high, m[i], cost[i], exponent[i], False), mey
    return found


@inner
def _gain(x: float, m: float, cost: float, exponent: float, marginal: bool) -> float:
    """Scaled profit per unit of effort at x: that of the last unit if `marginal`, else the average."""
    revenue = share_left(x, m)
    spent = cost if exponent == 1.0 else cost * math.pow(x, exponent - 1.0)
    if marginal:
        return revenue * (1.0 - x / (1.0 - m * x)) - exponent * spent
    return revenue - spent


@inner
def _bisect(low: float, high: float, m: float, cost: float, exponent: float, marginal: bool) -> float:
    """Where the gain turns from positive to negative, to the last digit."""
    middle = 0.5 * (low + high)
    while low < middle < high:
        if _gain(middle, m, cost, exponent, marginal) > 0.0:
            low = middle
        else:
            high = middle
        middle = 0.5 * (low + high)
    return middle
