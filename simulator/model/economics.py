"""Profit, and the three efforts that a yield curve and its prices define: MSY, MEY and open access."""

import math
from dataclasses import dataclass, replace
from typing import NamedTuple, TypeAlias

import numpy as np

from simulator.arrays import Floats, Values, elementwise
from simulator.compiled import compiled, inner
from simulator.errors import require
from simulator.model.curve import YieldCurve, share_left

#: m, shift, relative cost, cost exponent and impatience.
Terms: TypeAlias = tuple[float, float, float, float, float]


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

    A fishery that never pays has `be` and `mey` at 0. `be` is NaN where profit never falls to zero, and the
    others where yield or profit never stops rising.
    """

    msy: Values
    be: Values
    mey: Values


def reference_efforts(curve: YieldCurve, economics: Economics) -> Efforts:
    """f_MSY maximizes Y(f), f_MEY maximizes profit, and f_BE is the largest effort that covers its cost."""
    return _efforts(curve, _relative_cost(curve, economics), economics.cost_exponent)


def effort_msy(curve: YieldCurve) -> Values:
    """f_MSY, which needs no prices."""
    return _efforts(curve, 0).msy


def effort_01(curve: YieldCurve) -> Values:
    """The effort of F_0.1, where the slope of Y(f) is a tenth of its slope at 0."""
    return _efforts(curve, 0.1 * np.abs(1 + curve.shift)).mey


def discounted_effort(curve: YieldCurve, economics: Economics, r: Values) -> Values:
    """The effort that holds the stock at Clark's optimum: g'(B) - c'(B) g(B) / (price - c(B)) = discount_rate.

    c(B) is the marginal cost of a unit of catch, cost / (q B) where the cost exponent is 1.
    """
    return _efforts(curve, _relative_cost(curve, economics), economics.cost_exponent, economics.discount_rate / r).mey


def levies(curve: YieldCurve, economics: Economics, mey: Values) -> tuple[Values, Values]:
    """The tax on a unit of catch, and the fee on a unit of effort, either of which takes all the rent at MEY."""
    effort = np.maximum(mey, 1e-12 / _decline(curve))
    fee = np.maximum(economics.profit(curve(effort), effort) / effort, 0)
    return fee / np.maximum(curve.cpue(effort), np.finfo(float).tiny), fee


def _decline(curve: YieldCurve) -> Values:
    """NaN where CPUE does not fall with effort, as such a curve has no reference point."""
    return np.where(curve.decline > 0, curve.decline, np.nan)


def _relative_cost(curve: YieldCurve, economics: Economics) -> Values:
    """In terms of x = decline f, profit is in proportion to x U / scale - relative cost x^cost_exponent."""
    return economics.spending(1 / _decline(curve)) * _decline(curve) / (economics.price * curve.scale)


def _efforts(curve: YieldCurve, cost: Values, exponent: float = 1, impatience: Values = 0) -> Efforts:
    """`impatience` is the discount rate over r. With it, `mey` is Clark's optimum."""
    pressures = elementwise(_solve, curve.m, curve.shift, cost, exponent, impatience)
    return Efforts(*(each / _decline(curve) for each in pressures))


@compiled
def _solve(m: Floats, shift: Floats, cost: Floats, exponent: Floats, impatience: Floats) -> Floats:
    """x at the most yield, at break-even, and at the optimum."""
    found = np.zeros((3, len(m)))
    for i in range(len(m)):
        terms = (m[i], shift[i], cost[i], exponent[i], impatience[i])
        best = found[2, i] = _peak(terms)
        found[0, i] = _peak((m[i], shift[i], 0.0, 1.0, 0.0))
        if not best > 0.0:
            found[1, i] = best
        elif cost[i] == 0.0 and shift[i] >= 0.0:
            found[1, i] = 1.0 / m[i] if m[i] > 0.0 else np.nan
        else:
            low, high = best, 2.0 * best
            while high < 1e9 and _gain(high, terms, False) > 0.0:
                low, high = high, 2.0 * high
            found[1, i] = _root(low, high, terms, False) if high < 1e9 else np.nan
    return found


@inner
def _peak(terms: Terms) -> float:
    """Where profit peaks: 0 if it is never positive, and NaN if it never stops rising."""
    m, shift, cost, exponent, impatience = terms
    if shift == 0.0:
        low = high = min((1.0 + impatience) / (1.0 + m), 1.0 / m)
        if cost == 0.0:
            return high
    else:
        low = high = 2.0  # A shifted Fox curve's slope is lowest here.
        if _gain(high, terms, True) > 0.0:
            return np.nan
    # With economies of scale profit first falls and then rises, so come down to its peak from above.
    while low > 1e-15 and _gain(low, terms, True) <= 0.0:
        low, high = low * (0.95 if exponent < 1.0 else 0.5), low
    best = _root(low, high, terms, True)
    return best if _gain(best, terms, False) > 0.0 else 0.0


@inner
def _gain(x: float, terms: Terms, marginal: bool) -> float:
    """Scaled profit per unit of effort at x: that of the last unit if `marginal`, else the average."""
    m, shift, cost, exponent, impatience = terms
    share = share_left(x, m)
    spent = cost if exponent == 1.0 else cost * math.pow(x, exponent - 1.0)
    if marginal:
        return share * (1.0 - x / (1.0 - m * x + impatience)) + shift - exponent * spent
    return share + shift - spent


@inner
def _root(low: float, high: float, terms: Terms, marginal: bool) -> float:
    """Where the gain turns from positive to negative, to the last digits: false position with Illinois' halving."""
    above, below, side = _gain(low, terms, marginal), _gain(high, terms, marginal), 0
    for _ in range(200):
        x = low + (high - low) * above / (above - below)
        if not low <= x <= high:
            x = 0.5 * (low + high)
        gain = _gain(x, terms, marginal)
        if gain == 0.0 or high - low < 1e-15 * high or x in (low, high):
            break
        if gain > 0.0:
            low, above, below, side = x, gain, 0.5 * below if side > 0 else below, 1
        else:
            high, below, above, side = x, gain, 0.5 * above if side < 0 else above, -1
    return x
