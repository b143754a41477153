"""Open access: nobody sets the effort, and boats come and go by last year's profit."""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np

from simulator.arrays import Values
from simulator.errors import require
from simulator.model.economics import levies
from simulator.model.view import Unmanaged, View
from simulator.wording import readable

#: The share of f_MSY that tries the grounds after a year with no fishing.
_PIONEERS = 0.01


@dataclass(frozen=True)
class OpenAccess:
    """f[t+1] = f[t] exp(speed × margin), where margin = (revenue - cost) / max(revenue, cost).

    The fleet pays `tax` on each unit of catch and `fee` on each unit of effort. Either can be "mey": the amount
    that, by the manager's estimate, leaves no profit at MEY, so that entry stops there. With no data, the fleet
    starts at f_MSY.
    """

    speed: float = 0.3
    tax: float | Literal["mey"] = 0.0
    fee: float | Literal["mey"] = 0.0

    def __post_init__(self) -> None:
        require(0 < self.speed <= 2, "speed must be above 0 and at most 2.")
        for levy in (self.tax, self.fee):
            valid = levy == "mey" if isinstance(levy, str) else 0 <= levy < math.inf
            require(valid, 'tax and fee must each be an amount, zero or more, or "mey".')
        alone = "mey" not in (self.tax, self.fee) or not (self.tax and self.fee)
        require(alone, 'a tax or a fee of "mey" takes all the rent by itself. Remove the other.')

    def __call__(self, view: View) -> Unmanaged:
        return Unmanaged(view.efforts.msy if np.isnan(view.last_effort).any() else self._entry(view))

    def _entry(self, view: View) -> Values:
        tax: Values = self.tax
        fee: Values = self.fee
        if "mey" in (tax, fee):
            full_tax, full_fee = levies(view.curve, view.economics, view.efforts.mey)
            tax, fee = (full_tax, 0.0) if tax == "mey" else (0.0, full_fee)
        revenue = np.maximum(view.economics.price - tax, 0) * view.last_catch
        cost = view.economics.spending(view.last_effort) + fee * view.last_effort
        margin = (revenue - cost) / np.maximum(np.maximum(revenue, cost), np.finfo(float).tiny)
        effort = np.minimum(view.last_effort * np.exp(self.speed * margin), 1000 * view.efforts.msy)
        return np.where(view.last_effort > 0, effort, _PIONEERS * view.efforts.msy)

    def __str__(self) -> str:
        charges = {"tax": self.tax, "fee": self.fee}.items()
        named = (f"{name} {'for MEY' if isinstance(v, str) else readable(v, 6)}" for name, v in charges if v)
        return ", ".join(["open access", *named])
