"""What a projection is given: the rules that all replicates share, and each one's true stock and luck."""

from dataclasses import dataclass
from typing import Literal, TypeAlias

import numpy as np

from simulator.arrays import Floats
from simulator.economics import Economics
from simulator.fitting.result import Fit
from simulator.population import Stock

Harvest: TypeAlias = Literal["effort", "quota", "equilibrium"]


@dataclass(frozen=True, eq=False)
class Plan:
    """A projection's settings. `limit` is B_lim as a share of B_MSY."""

    fit: Fit
    economics: Economics
    horizons: tuple[int, ...] = (5, 10, 20)
    harvest: Harvest = "effort"
    replicates: int = 0
    process_error: float = 0.0
    seed: int = 1
    limit: float = 0.5

    @property
    def years(self) -> int:
        """The longest horizon."""
        return max(self.horizons)

    @property
    def first_year(self) -> int:
        """The year after the last catch, or 1 if there are no data."""
        return int(self.fit.history.series.years[-1]) + 1 if self.fit.history else 1


@dataclass(frozen=True, eq=False)
class Truth:
    """The true stocks and the luck that they meet, the same for every strategy."""

    stock: Stock
    survival: Floats  #: What multiplies the survivors, a row a year and a column a replicate.

    def __len__(self) -> int:
        return int(self.survival.shape[1])


def best_estimate(plan: Plan) -> Truth:
    """The best estimate as the one true stock, without noise."""
    return Truth(plan.fit.best.replicates(np.arange(1)), np.ones((plan.years, 1)))


def draw(plan: Plan) -> Truth:
    """The fit's draws as true stocks, with their noise."""
    stocks = plan.fit.draws.replicates(np.arange(plan.replicates))
    return Truth(stocks, _lognormal(plan.process_error, _normal(plan, 1)))


def _normal(plan: Plan, stream: int) -> Floats:
    """Each kind of noise has its own stream, filled year by year: a longer horizon changes no earlier year."""
    return np.random.default_rng([plan.seed, stream]).standard_normal((plan.years, plan.replicates))


def _lognormal(sigma: float, z: Floats) -> Floats:
    """exp(σ z - σ²/2), whose mean is 1."""
    return np.exp(sigma * z - sigma**2 / 2)
