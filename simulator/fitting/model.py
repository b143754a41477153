"""The model that the user asks for, and its translation to and from the numbers that the search works on."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Literal, TypeAlias

import numpy as np

from simulator.arrays import Bools, Floats, Ints, Values
from simulator.environment import DEGREES, Effect, Response
from simulator.errors import require
from simulator.fitting.likelihood import FIRST_BETA, Problem, Workspace, trace, workspace
from simulator.population import Stock, Timing
from simulator.series import Series

Form: TypeAlias = Literal["pella", "schaefer", "fox"]

#: The parameters, in the order of theta.
NAMES = ("r", "K", "m", "initial_depletion", "beta1", "beta2")
SHAPES = {"schaefer": 1.0, "fox": 0.0}
_LOGGED = ("r", "K", "initial_depletion")


@dataclass(frozen=True)
class Model:
    """What to fit.

    Attributes:
        form: "pella" estimates m; "schaefer" fixes it at 1 and "fox" at 0.
        fixed: Any of r, K, m and initial_depletion that are known.
        q: Known catchabilities, by index.
        initial_biomass: The biomass in the first year, in place of an initial depletion.
        test_unfished_start: Estimate the initial depletion only if that fits clearly better than 1 does.
        ranges: Where to search, for any of r, K, m and initial_depletion.
        effort_index: The index whose units effort is in. By default the first.
    """

    form: Form = "pella"
    timing: Timing = "mid"
    fixed: Mapping[str, float] = field(default_factory=dict)
    q: Mapping[str, float] = field(default_factory=dict)
    initial_biomass: float | None = None
    test_unfished_start: bool = False
    ranges: Mapping[str, tuple[float, float]] = field(default_factory=dict)
    effort_index: str | None = None
    effect: Effect | None = None


@dataclass(frozen=True, eq=False)
class Setup:
    """A model joined to a series, with biomass in units of `scale`, the largest catch."""

    series: Series
    model: Model
    problem: Problem
    record: Floats
    log_index: Floats
    scale: float
    response: Response | None

    @property
    def names(self) -> tuple[str, ...]:
        """The names of the parameters in theta."""
        return NAMES[: len(self.problem.lower)]

    @property
    def free(self) -> list[str]:
        """The names of the parameters in theta that are estimated."""
        return [name for name, free in zip(self.names, self.problem.lower < self.problem.upper, strict=True) if free]

    @property
    def estimated(self) -> int:
        """How many parameters are estimated, the catchabilities included and the variances not."""
        return len(self.free) + int(np.isnan(self.problem.log_q).sum())

    @property
    def effort_index(self) -> str:
        """The index whose units effort is in."""
        return self.model.effort_index or next(iter(self.series.indices))

    @property
    def spans(self) -> dict[str, slice]:
        """Where each index stands among the observations."""
        first = self.problem.first
        return {name: slice(first[j], first[j + 1]) for j, name in enumerate(self.series.indices)}

    def workspace(self) -> Workspace:
        """Room for evaluating the likelihood."""
        return workspace(self.problem, len(self.series.years))

    def trace(self, thetas: Floats) -> tuple[Floats, Floats, Floats]:
        """The nll, the scaled biomass path and the residuals at each row of `thetas`."""
        rows = np.array(thetas[:, : len(self.problem.lower)], order="C")
        return trace(rows, self.problem, self.record, self.log_index, self.workspace())

    def value(self, name: str, thetas: Floats) -> Values:
        """A parameter in the user's terms, from one theta or from a row for each of many."""
        value = thetas.T[NAMES.index(name)]
        if name in self.model.fixed:
            return np.full_like(value, self.model.fixed[name])[()]
        return (np.exp(value) if name in _LOGGED else value) * (self.scale if name == "K" else 1.0)

    def on_edge(self, name: str, thetas: Floats) -> Bools:
        """Whether a parameter is at an end of its range, in one theta or in each of many."""
        a = NAMES.index(name)
        low, high = self.problem.lower[a], self.problem.upper[a]
        return np.asarray(np.minimum(thetas.T[a] - low, high - thetas.T[a]) <= 1e-4 * (high - low))

    def catchabilities(self, found: Floats) -> dict[str, Values]:
        """Each index's q, from what a descent found."""
        log_q = found.T[len(self.problem.lower) :]
        return {name: np.exp(log_q[j]) / self.scale for j, name in enumerate(self.series.indices)}

    def stock(self, found: Floats, final_biomass: Values) -> Stock:
        """The stock after the last catch, from what one descent or many found."""
        r, K, m = (self.value(name, found) for name in ("r", "K", "m"))
        q = self.catchabilities(found)[self.effort_index]
        response = self.response
        if response is not None:
            response = replace(response, betas=tuple(self.value(name, found) for name in self.names[FIRST_BETA:]))
            r, K = (r, K * response.usual) if self.problem.on_K else (r * response.usual, K)
        return Stock(r, K, q, m, final_biomass * self.scale, self.model.timing, response)


def check_indices(series: Series, model: Model) -> None:
    """Refuse a model that names an index which the series lacks."""
    for name in (*model.q, *([model.effort_index] if model.effort_index else [])):
        require(name in series.indices, f"There is no index {name!r}. The data have: {', '.join(series.indices)}.")


def set_up(series: Series, model: Model) -> Setup:
    """Join a model to a series."""
    check_indices(series, model)
    scale, effect, response = float(series.catch.max()), model.effect, None
    record = [series.catch / scale]
    ranges = {"r": (0.01, 2.0), "K": (scale, 1000 * scale), "m": (0.0, 5.0), "initial_depletion": (0.05, 1.5)}
    if effect is not None:
        response = Response(effect, effect.values(series.years, series.covariates[effect.column]))
        record += response.terms(response.past)
        ranges[effect.on] = (ranges[effect.on][0] / response.usual, ranges[effect.on][1] / response.usual)
        ranges |= dict.fromkeys(NAMES[FIRST_BETA:][: DEGREES[effect.kind]], (-2.0, 2.0))
    names = list(ranges)
    ranges |= model.ranges
    ranges |= {name: (value, value) for name, value in model.fixed.items()}
    if model.form in SHAPES:
        ranges["m"] = (SHAPES[model.form],) * 2
    if model.initial_biomass is not None:
        ranges["initial_depletion"] = (1.0, 1.0)
    ranges["K"] = (ranges["K"][0] / scale, ranges["K"][1] / scale)
    lower, upper = np.array([np.log(ranges[n]) if n in _LOGGED else ranges[n] for n in names], float).T.copy()

    seen: list[Ints] = [np.flatnonzero(np.isfinite(values)) for values in series.indices.values()]
    problem = Problem(
        year=np.concatenate(seen).astype(np.int64),
        first=np.cumsum([0, *map(len, seen)], dtype=np.int64),
        log_q=np.log([model.q.get(name, np.nan) * scale for name in series.indices]),
        variance=np.full(len(seen), np.nan),
        mid=model.timing == "mid",
        on_K=effect is None or effect.on == "K",
        initial_biomass=(model.initial_biomass or np.nan) / scale,
        lower=lower,
        upper=upper,
    )
    observed = np.concatenate([values[rows] for values, rows in zip(series.indices.values(), seen, strict=True)])
    return Setup(series, model, problem, np.array(record), np.log(observed.astype(float)), scale, response)
