"""What every fitting method gives: a best estimate, draws, and a verdict on both."""

from dataclasses import dataclass, field
from typing import Literal, TypeAlias

import numpy as np

from simulator.arrays import Floats, Values
from simulator.fitting.model import Setup
from simulator.fitting.search import Optimum
from simulator.population import Stock
from simulator.series import Series

Verdict: TypeAlias = Literal["sound", "weak", "unidentified"]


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
    """The fitted past."""

    series: Series
    effort_index: str
    q: dict[str, float]
    q_draws: dict[str, Floats]
    sigma: dict[str, float]  #: The standard deviation of each index's log errors.
    biomass: Floats  #: At the start of each year, and after the last.
    biomass_draws: Floats  #: The same, a row a draw.
    predicted: dict[str, Floats]  #: Each index, in every year.

    def residuals(self, index: str) -> Floats:
        """ln(observed / predicted), NaN in the gaps."""
        return np.log(self.series.indices[index] / self.predicted[index])

    @property
    def effort(self) -> Floats:
        """Catch / index, with the fitted index standing in where none was observed."""
        observed = self.series.indices[self.effort_index]
        return self.series.catch / np.where(np.isnan(observed), self.predicted[self.effort_index], observed)


@dataclass(frozen=True, eq=False)
class Fit:
    """A stock as estimated. With parameters that were given and not fitted, the draws are the best estimate."""

    method: str
    model: str
    best: Stock
    draws: Stock
    estimates: dict[str, float]
    samples: dict[str, Floats] = field(default_factory=dict)  #: The draws of each estimate that can vary.
    history: History | None = None
    nll: float | None = None
    optimum: tuple[Setup, Optimum] | None = None  #: Where a likelihood search ended, for a manager to go on from.
    profiles: dict[str, Profile] = field(default_factory=dict)
    findings: tuple[Finding, ...] = ()
    notes: tuple[str, ...] = ()

    @property
    def verdict(self) -> Verdict | None:
        """The worst of the findings, or None if there were no data to judge by."""
        if self.history is None:
            return None
        verdicts = {finding.verdict for finding in self.findings}
        return "unidentified" if "unidentified" in verdicts else "weak" if verdicts else "sound"

    def interval(self, name: str, level: float = 0.95) -> tuple[float, float]:
        """The central interval of an estimate's draws."""
        low, high = np.quantile(self.samples[name], [(1 - level) / 2, (1 + level) / 2])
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
        "biomass_over_B_msy": stock.biomass / stock.B_msy,
    }


def given(stock: Stock, model: str) -> Fit:
    """A stock whose parameters the user supplies."""
    estimates = {name: float(value) for name, value in quantities(stock).items()}
    notes = ("The parameters were given, not fitted: nothing here tests them or carries their uncertainty.",)
    return Fit("given", model, stock, stock, estimates, notes=notes)
