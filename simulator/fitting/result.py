"""What every fitting method gives: a best estimate, draws, and a verdict on both."""

from dataclasses import dataclass, field, replace
from typing import Literal, TypeAlias

import numpy as np

from simulator.arrays import Floats, Values
from simulator.fitting.effect_test import EffectTest
from simulator.fitting.model import Setup
from simulator.fitting.priors import Prior
from simulator.fitting.search import Optimum
from simulator.fitting.two_stage import Variant
from simulator.model.environment import Effect
from simulator.model.equilibrium import Settled
from simulator.model.population import Stock
from simulator.model.series import Series

Verdict: TypeAlias = Literal["sound", "weak", "unidentified"]

#: The least number of draws, so that a verdict never rests on a few.
DRAWS = 1000


@dataclass(frozen=True)
class Finding:
    """A reason not to trust a fit fully, and what to do about it."""

    verdict: Verdict
    reason: str
    remedy: str

    def __str__(self) -> str:
        return f"{self.reason} {self.remedy}"


@dataclass(frozen=True, eq=False)
class Profile:
    """The lowest nll at each value of one parameter, less the lowest of all."""

    values: Floats
    excess: Floats

    #: Half the 95% point of chi-squared with one degree of freedom.
    CUTOFF = 1.92

    @property
    def interval(self) -> tuple[float, float]:
        """The outermost values that a likelihood-ratio test at 5% does not reject."""
        inside = np.flatnonzero(self.excess <= self.CUTOFF)
        ends = []
        for last, beyond in (
            (inside[0], max(inside[0] - 1, 0)),
            (inside[-1], min(inside[-1] + 1, len(self.values) - 1)),
        ):
            pair = [last, beyond]  # The root of the excess is nearly straight, so it interpolates well.
            ends.append(float(np.interp(self.CUTOFF**0.5, np.sqrt(self.excess[pair]), self.values[pair])))
        return ends[0], ends[1]


@dataclass(frozen=True, eq=False)
class History:
    """The fitted past. An equilibrium regression has no q and no biomass."""

    series: Series
    effort_index: str
    effort: Floats  #: Catch / index, with the fitted index standing in where none was observed.
    predicted: dict[str, Floats]  #: Each index, in every year.
    q: dict[str, float] = field(default_factory=dict)
    q_draws: dict[str, Floats] = field(default_factory=dict)
    sigma: dict[str, float] = field(default_factory=dict)  #: The standard deviation of each index's log errors.
    variance_draws: dict[str, Floats] = field(default_factory=dict)  #: Each index's own variance.
    errors: dict[str, Floats] = field(default_factory=dict)  #: The standard errors that the fit added to that.
    biomass: Floats = field(default_factory=lambda: np.empty(0))  #: At the start of each year, and after the last.
    biomass_draws: Floats = field(default_factory=lambda: np.empty((0, 0)))  #: The same, a row a draw.

    def residuals(self, index: str) -> Floats:
        """ln(observed / predicted), NaN in the gaps."""
        predicted = self.predicted[index]
        return np.log(self.series.indices[index] / np.where(predicted > 0, predicted, np.nan))


@dataclass(frozen=True)
class Convergence:
    """How well a sampler did, at its worst parameter or year."""

    max_rhat: float
    min_ess: float
    divergences: int
    draws: int

    @property
    def mixed(self) -> bool:
        """Whether the chains agree, on enough independent draws to use."""
        return self.max_rhat < 1.05 and self.min_ess >= 100

    @property
    def reached(self) -> bool:
        """Whether the draws can be taken for the posterior."""
        return self.mixed and self.divergences <= 0.05 * self.draws


@dataclass(frozen=True)
class Forecast:
    """An index value, its forecast from the years before, and the last value observed before it."""

    index: str
    year: int
    observed: float
    predicted: float
    naive: float


@dataclass(frozen=True, eq=False)
class Retrospective:
    """What refits without the last years gave."""

    paths: list[dict[str, Floats]]  #: The full fit's measures by year, and then each peel's.
    rho: dict[str, float]
    forecasts: list[Forecast]
    mase: dict[str, float]  #: By index.
    unconverged: int

    @property
    def steady(self) -> bool:
        """Whether the status's rho is within the usual rule of thumb for a long-lived stock."""
        return -0.15 <= self.rho["biomass_over_B_msy"] <= 0.2


@dataclass(frozen=True, eq=False)
class Fit:
    """A stock as estimated. With parameters that were given and not fitted, the draws are the best estimate.

    With a covariate, `best` and `draws` stand at the mean of `past_covariate`, its values in the last period.
    """

    method: str
    model: str
    best: Stock | Settled
    draws: Stock | Settled
    estimates: dict[str, float]
    samples: dict[str, Floats] = field(default_factory=dict)  #: The draws of each estimate that can vary.
    history: History | None = None
    nll: float | None = None
    optimum: tuple[Setup, Optimum] | None = None  #: Where a likelihood search ended, for a manager to go on from.
    profiles: dict[str, Profile] = field(default_factory=dict)
    effect: Effect | None = None
    past_covariate: Floats | None = None
    effect_test: EffectTest | None = None
    variants: tuple[Variant, ...] = ()  #: An equilibrium fit's own regressions, and then their rivals.
    priors: dict[str, Prior] = field(default_factory=dict)
    defaulted: frozenset[str] = frozenset()  #: The priors that the user did not give.
    prior_samples: dict[str, Floats] = field(default_factory=dict)
    process_error: Floats | None = None  #: Each draw's own σ, where the method estimates one.
    convergence: Convergence | None = None
    criterion: tuple[str, float] | None = None  #: "aicc" or "dic", and its value.
    retrospective: Retrospective | None = None
    findings: tuple[Finding, ...] = ()
    notes: tuple[str, ...] = ()

    def with_findings(self, *more: Finding) -> "Fit":
        """The fit with more to report, the gravest first."""
        return replace(
            self, findings=tuple(sorted((*self.findings, *more), key=lambda each: each.verdict != "unidentified"))
        )

    @property
    def has_biomass(self) -> bool:
        """False where CPUE stands in for it."""
        return isinstance(self.best, Stock)

    @property
    def covariate(self) -> Floats | None:
        """The covariate in each year of the data."""
        return self.history.series.covariates[self.effect.column] if self.history and self.effect else None

    def yearly(self) -> Stock | Settled:
        """The best estimate under each past year's covariate and period. Without a covariate, just itself."""
        best = self.best.at(self.covariate)
        if isinstance(best, Settled) and self.effect and self.history:
            periods = np.searchsorted(self.effect.breaks, self.history.series.years, side="right")
            coefficients = np.array([period.G.coefficients for period in self.variants[0].periods])
            return replace(best, coefficients=tuple(coefficients[periods].T))
        return best

    @property
    def verdict(self) -> Verdict | None:
        """The worst of the findings, or None if there were no data to judge by."""
        if self.history is None:
            return None
        verdicts = {finding.verdict for finding in self.findings}
        return "unidentified" if "unidentified" in verdicts else "weak" if verdicts else "sound"

    def interval(self, name: str, level: float = 0.95) -> tuple[float, float]:
        """The central interval of an estimate's draws."""
        low, high = np.quantile(self.samples[name], [(1 - level) / 2, (1 + level) / 2], method="nearest")
        return float(low), float(high)


def quantities(stock: Stock) -> dict[str, Values]:
    """A stock's parameters and what follows from them, by the names that the outputs use."""
    return {
        "r": stock.r,
        "K": stock.K,
        "m": stock.m,
        "q": stock.q,
        "msy": stock.msy,
        "B_msy": stock.B_msy,
        "F_msy": stock.F_msy,
        "effort_msy": stock.F_msy / stock.q,
        "biomass": stock.biomass,
        "depletion": stock.biomass / stock.K,
        "biomass_over_B_msy": stock.biomass / stock.B_msy,
    }


def given(stock: Stock, model: str) -> Fit:
    """A stock whose parameters the user supplies."""
    estimates = {name: float(value) for name, value in quantities(stock).items()}
    notes = ("The parameters were given, not fitted: nothing here tests them or carries their uncertainty.",)
    return Fit("given", model, stock, stock, estimates, notes=notes)
