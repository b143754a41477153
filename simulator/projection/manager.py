"""The manager, who is told only what could be observed."""

import math

from simulator.arrays import Floats, Values
from simulator.economics import reference_efforts
from simulator.projection.plan import Plan
from simulator.view import View


class Manager:
    """Keeps the first assessment for good, and reads the biomass from the CPUE by its q."""

    def __init__(self, plan: Plan) -> None:
        self.plan, self.stock = plan, plan.fit.best
        self.efforts = reference_efforts(self.stock.curve, plan.economics)
        past = plan.fit.history
        effort, catch = (past.effort[-1], past.series.catch[-1]) if past else (math.nan, math.nan)
        self.last: tuple[Values, Values, Values] = effort, catch, effort

    def view(self, step: int, cpue: Floats) -> View:
        """What the manager knows after `step` years, when the stock would give `cpue`."""
        stock, plan = self.stock, self.plan
        return View(
            plan.first_year + step,
            cpue / stock.q,
            stock,
            stock.curve,
            self.efforts,
            plan.economics,
            *self.last,
        )

    def record(self, effort: Floats, catch: Floats, advice: Values) -> None:
        """Take note of a year's fishing."""
        self.last = effort, catch, advice
