"""The true stocks and the luck that they meet, which are the same for every strategy."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from simulator.arrays import Floats, Ints, Values
from simulator.fitting.reassessment import continuing
from simulator.model.equilibrium import EquilibriumStock
from simulator.model.population import Stock
from simulator.projection.plan import Plan


@dataclass(frozen=True, eq=False)
class Truth:
    """Arrays have a row a year, and their last axis runs over the replicates."""

    stock: Stock | EquilibriumStock
    survival: Floats  #: What multiplies the survivors.
    compliance: Floats  #: What multiplies the manager's order.
    sampling: Floats  #: In the closed loop, what turns the fished biomass into each index: q times its error.
    covariate: Floats | None  #: One column serves all the replicates unless it is resampled.

    def __len__(self) -> int:
        return int(self.survival.shape[1])

    def take(self, rows: Ints) -> "Truth":
        """The replicates at `rows`, counted round and round."""
        rows = rows % len(self)
        survival, compliance, sampling = (
            each.take(rows, axis=-1) for each in (self.survival, self.compliance, self.sampling)
        )
        covariate = self.covariate
        if covariate is not None and covariate.shape[1] > 1:
            covariate = covariate[:, rows]
        return Truth(self.stock.replicates(rows), survival, compliance, sampling, covariate)

    @cached_property
    def benchmarks(self) -> tuple[Floats, Floats]:
        """B_MSY and F_MSY, which a covariate moves from year to year."""
        stock = self.stock.at(self.covariate)
        return np.broadcast_to(stock.B_msy, self.survival.shape), np.broadcast_to(stock.F_msy, self.survival.shape)


def best_estimate(plan: Plan) -> Truth:
    """The best estimate as the one true stock, without noise."""
    ones = np.ones((plan.years, 1))
    q = [plan.fit.dynamics.q[name] for name in continuing(plan.loop.assessor.setup)] if plan.loop else []
    covariate = plan.outlook.expected[:, None] if plan.outlook else None
    return Truth(plan.fit.best.replicates(np.arange(1)), ones, ones, np.outer(ones, q)[:, :, None], covariate)


def draw(plan: Plan) -> Truth:
    """The fit's draws as true stocks, with their noise."""
    rows, sampling = np.arange(plan.replicates), np.empty((plan.years, 0, plan.replicates))
    if plan.loop:
        past, names, given = plan.fit.dynamics, continuing(plan.loop.assessor.setup), plan.loop.observation_error
        sigma = np.array([past.sigma[name] if given is None else given for name in names])
        q = np.array([past.q_draws[name].take(rows, mode="wrap") for name in names])
        sampling = q * np.exp(sigma[:, None] * _normal(plan, 3, len(names)))
    fitted = plan.fit.details.process_error()
    own = 0.0 if fitted is None else fitted.take(rows, mode="wrap")
    process_error = own if plan.process_error is None else plan.process_error
    survival, compliance = _noise(plan, 1, process_error), _noise(plan, 2, plan.implementation_error)
    return Truth(plan.fit.draws.replicates(rows), survival, compliance, sampling, _covariate(plan))


def _covariate(plan: Plan) -> Floats | None:
    if plan.outlook is None:
        return None
    if plan.outlook.pool is None:
        return plan.outlook.expected[:, None]
    return np.random.default_rng([plan.seed, 4]).choice(plan.outlook.pool, (plan.years, plan.replicates))


def _normal(plan: Plan, stream: int, *middle: int) -> Floats:
    """Each kind of noise has its own stream, filled year by year: a longer horizon changes no earlier year."""
    return np.random.default_rng([plan.seed, stream]).standard_normal((plan.years, *middle, plan.replicates))


def _noise(plan: Plan, stream: int, sigma: Values) -> Floats:
    """exp(σ z - σ²/2), whose mean is 1."""
    if not np.any(sigma):
        return np.broadcast_to(1.0, (plan.years, plan.replicates))
    return np.asarray(np.exp(sigma * _normal(plan, stream) - sigma**2 / 2))
