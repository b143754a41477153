"""Profit, and the three efforts that a yield curve and its prices define: MSY, MEY and open access."""

import math
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from simulator.arrays import Floats, Values, elementwise
from simulator.compiled import compiled, inner
from simulator.curve import YieldCurve, share_left
from simulator.errors import require


@dataclass(frozen=True)
class Economics:
    """The price of a unit of catch, the cost of a unit of effort, and the yearly discount rate.

    The trends are yearly changes over a projection: 0.02 is 2% more each year.
    """

    price: float
    cost: float
    cost_exponent: float = 1.0
    discount_rate: float = 0.0
    price_trend: float = 0.0
    cost_trend: float = 0.0

    def __post_init__(self) -> None:
        require(0 < self.price < math.inf, "price must be a finite number above zero.")
        require(0 <= self.cost < math.inf, "cost must be a finite number, zero or more.")
        require(0 < self.cost_exponent < math.inf, "cost_exponent must be a finite number above zero.")
        require(0 <= self.discount_rate < math.inf, "discount_rate must be a finite number, zero or more.")
        require(-1 < self.price_trend < math.inf, "price_trend must be a finite number above -1.")
        require(-1 < self.cost_trend < math.inf, "cost_trend must be a finite number above -1.")

    def after(self, years: int) -> "Economics":
        """The price and cost so many years on."""
        if not self.price_trend and not self.cost_trend:
            return self
        price, cost = self.price * (1 + self.price_trend) ** years, self.cost * (1 + self.cost_trend) ** years
        return replace(self, price=price, cost=cost)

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
    cost = _relative_cost(curve, economics)
    return Efforts(*(elementwise(_solve, curve.m, cost, economics.cost_exponent, 0) / curve.decline))


def effort_01(curve: YieldCurve) -> Values:
    """The effort of F_0.1, where the slope of Y(f) is a tenth of its slope at 0."""
    return elementwise(_solve, curve.m, 0.1, 1, 0)[2] / curve.decline


def discounted_effort(curve: YieldCurve, economics: Economics, r: Values) -> Values:
    """The effort that holds the stock at Clark's optimum: g'(B) - c'(B) g(B) / (price - c(B)) = discount_rate.

    c(B) is the marginal cost of a unit of catch, cost / (q B) where the cost exponent is 1.
    """
    cost, impatience = _relative_cost(curve, economics), economics.discount_rate / r
    return elementwise(_solve, curve.m, cost, economics.cost_exponent, impatience)[2] / curve.decline


def levies(curve: YieldCurve, economics: Economics, mey: Values) -> tuple[Values, Values]:
    """The tax on a unit of catch, and the fee on a unit of effort, either of which takes all the rent at MEY."""
    effort = np.maximum(mey, 1e-12 / curve.decline)
    fee = np.maximum(economics.profit(curve(effort), effort) / effort, 0)
    return fee / curve.cpue(effort), fee


def _relative_cost(curve: YieldCurve, economics: Economics) -> Values:
    """In terms of x = decline f, profit is in proportion to x U/U(0) - relative cost x^cost_exponent."""
    return economics.spending(1 / curve.decline) * curve.decline / (economics.price * curve.unfished_cpue)


@compiled
def _solve(m: Floats, cost: Floats, exponent: Floats, impatience: Floats) -> Floats:
    """x at the most yield, at break-even, and at the optimum. `impatience` is the discount rate over r."""
    found = np.zeros((3, len(m)))
    for i in range(len(m)):
        terms = (m[i], cost[i], exponent[i], impatience[i])
        found[0, i] = 1.0 / (1.0 + m[i])
        low = high = min((1.0 + impatience[i]) / (1.0 + m[i]), 1.0 / m[i])
        if cost[i] == 0.0:
            found[1, i], found[2, i] = 1.0 / m[i] if m[i] > 0.0 else np.nan, high
            continue
        # With economies of scale profit first falls and then rises, so come down to its peak from above.
        while low > 1e-15 and _gain(low, terms, True) <= 0.0:
            low, high = low * (0.95 if exponent[i] < 1.0 else 0.5), low
        best = _root(low, high, terms, True)
        if _gain(best, terms, False) > 0.0:
            low, high = best, 2.0 * best
            while _gain(high, terms, False) > 0.0:
                low, high = high, 2.0 * high
            found[1, i], found[2, i] = _root(low, high, terms, False), best
    return found


@inner
def _gain(x: float, terms: tuple[float, float, float, float], marginal: bool) -> float:
    """Scaled profit per unit of effort at x: that of the last unit if `marginal`, else the average."""
    m, cost, exponent, impatience = terms
    revenue = share_left(x, m)
    spent = cost if exponent == 1.0 else cost * math.pow(x, exponent - 1.0)
    if marginal:
        return revenue * (1.0 - x / (1.0 - m * x + impatience)) - exponent * spent
    return revenue - spent


@inner
def _root(low: float, high: float, terms: tuple[float, float, float, float], marginal: bool) -> float:
    """Where the gain turns from positive to negative, by bisection to the last digit."""
    middle = 0.5 * (low + high)
    while low < middle < high:
        if _gain(middle, terms, marginal) > 0.0:
            low = middle
        else:
            high = middle
        middle = 0.5 * (low + high)
    return middle
