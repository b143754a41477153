"""How a yearly covariate, such as sea temperature, acts on a stock, and what it may do in the years ahead."""

from dataclasses import dataclass, replace
from typing import Literal, TypeAlias

import numpy as np

from simulator.arrays import Floats, Ints, Values
from simulator.errors import note, require

Kind: TypeAlias = Literal["linear", "quadratic", "proportional"]

#: How many coefficients each kind of effect estimates, beside a constant.
DEGREES = {"proportional": 0, "linear": 1, "quadratic": 2}


@dataclass(frozen=True)
class Effect:
    """The effect that the user asks for. `breaks` are the first years of later periods."""

    column: str
    kind: Kind = "linear"
    on: Literal["K", "r"] = "K"
    breaks: tuple[int, ...] = ()

    def values(self, years: Ints, covariate: Floats) -> Floats:
        """The covariate in the years that a model needs, all of which must have it."""
        missing, unusable = years[np.isnan(covariate)], years[covariate <= 0]
        require(not len(missing), note("covariate_missing", column=self.column, years=missing))
        require(np.ptp(covariate) > 0, note("covariate_constant", column=self.column))
        if self.kind == "proportional":
            require(not len(unusable), note("covariate_not_positive", column=self.column, years=unusable))
        return covariate


@dataclass(frozen=True, eq=False)
class Response:
    """K (or r) times exp(β₁ z + β₂ z²), where z is the covariate E standardized over `past`; or times E itself."""

    effect: Effect
    past: Floats
    betas: tuple[Values, ...] = ()

    def terms(self, covariate: Values) -> list[Values]:
        """What the log of the multiplier adds up: first a part with no coefficient, then one for each β."""
        z = (covariate - self.past.mean()) / self.past.std(ddof=1)
        offset = np.log(covariate) if self.effect.kind == "proportional" else 0 * z
        return [offset, z, z * z][: 1 + DEGREES[self.effect.kind]]

    @property
    def usual(self) -> float:
        """The multiplier at the mean of the past."""
        return float(self.past.mean()) if self.effect.kind == "proportional" else 1.0

    def change(self, covariate: Values) -> Values:
        """The multiplier at a value of the covariate, over the usual one."""
        offset, *terms = self.terms(covariate)
        curved = sum(beta * term for beta, term in zip(self.betas, terms, strict=True))
        return np.exp(offset + np.clip(curved, -20, 20)) / self.usual  # A parabola far from its data can overflow.

    def replicates(self, rows: Ints) -> "Response":
        """The replicates at `rows`, counted round and round."""
        return replace(self, betas=tuple(np.take(beta, rows, mode="wrap") for beta in self.betas))


@dataclass(frozen=True, eq=False)
class Outlook:
    """The covariate in the projected years.

    Attributes:
        expected: A value a year, which the best estimate meets.
        pool: If given, each replicate draws each year's value from these.
        follow: Whether the manager sets each year's efforts by that year's value, or always by the past's mean.
    """

    expected: Floats
    pool: Floats | None = None
    follow: bool = True

    @property
    def possible(self) -> Floats:
        """Every value that some year can have."""
        return np.unique(self.expected if self.pool is None else np.append(self.pool, self.expected))
