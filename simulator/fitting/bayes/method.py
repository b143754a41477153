"""The Bayesian fit from start to finish: priors, sampling, medians and verdict."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial
from typing import ClassVar

import numpy as np

from simulator.arrays import Floats
from simulator.errors import note, require
from simulator.fitting.bayes import deviance
from simulator.fitting.bayes.density import Target
from simulator.fitting.bayes.sampler import Convergence, Sampling, convergence, sample, statistics
from simulator.fitting.bayes.target import start, target, with_defaults
from simulator.fitting.checks import verdict
from simulator.fitting.fit import DRAWS, Check, Details, Finding, Fit, Method, Settings
from simulator.fitting.mle.reassessment import assessor
from simulator.fitting.model import Model
from simulator.fitting.parameters import SHAPE
from simulator.fitting.setup import Setup, set_up
from simulator.fitting.summary import Solution, summarize
from simulator.model.series import Series
from simulator.parallel import Workers

#: The most chains × draws × years that a posterior may hold.
_LARGEST = 5 * 10**7


@dataclass(frozen=True, eq=False)
class Posterior(Details):
    """How well the sampler did, the DIC, and each draw's process variance."""

    method: ClassVar[str] = "bayes"

    convergence: Convergence
    dic: float
    process_variance: Floats

    def statistics(self) -> dict[str, float]:
        return {"dic": self.dic, **vars(self.convergence)}

    def criterion(self) -> tuple[str, float]:
        return "dic", self.dic

    def checks(self) -> list[Check]:
        return [Check("converged", self.convergence.reached, note("chains", **vars(self.convergence)))]

    def process_error(self) -> Floats:
        return np.sqrt(self.process_variance)


def fit(series: Series, model: Model, settings: Settings, workers: Workers) -> Fit:
    """Sample the state-space model's posterior. Estimates are its medians."""
    sampling, seed = Sampling(**settings.own), settings.seed
    size = sampling.chains * sampling.draws * len(series.years)
    require(size <= _LARGEST, note("posterior_too_large", size=size, most=_LARGEST))
    statistics()  # A missing extra is reported before the work, not after it.
    count = sum(int(np.isfinite(values).sum()) for values in series.indices.values())
    require(count >= 3, note("too_few_to_sample", count=count, needed=3))
    setup = set_up(series, with_defaults(series, model))
    density = target(setup)
    chains, divergent = sample(density, partial(start, setup, density), sampling, seed, workers)
    free = np.append(density.scalars[:, 3] < density.scalars[:, 4], np.ones(len(density.loose), bool))
    health = Convergence(*convergence(chains[:, :, free]), divergent, sampling.chains * sampling.draws)

    # Shuffled, so that any first few draws stand for the whole posterior.
    values = np.random.default_rng([seed, 6]).permutation(chains.reshape(-1, chains.shape[-1]))
    draws, process = _solution(setup, density, values)
    best = _solution(setup, density, np.median(values, axis=0)[None])[0]
    best = Solution(best.found[0], best.final_biomass[0], best.paths[0], best.variances[0])
    result = summarize(setup, best, draws, Posterior(health, deviance.dic(density, values[:4000]), process))
    variances = {
        "process_variance": process,
        "observation_variance": draws.variances[:, list(series.indices).index(setup.effort_index)],
    }
    samples = result.samples | {name: row for name, row in variances.items() if name not in model.fixed}
    result = replace(
        result,
        estimates=result.estimates | {name: float(np.median(row)) for name, row in (variances | samples).items()},
        samples=samples,
        priors=replace(result.priors, defaulted=frozenset(setup.model.priors) - frozenset(model.priors)),
    )
    return result.with_findings(
        *_sampling(health), *verdict.general(result), *_edges(setup, draws.found), *_effect(result)
    )


METHOD = Method(fit, assessor=assessor)


def _solution(setup: Setup, density: Target, values: Floats) -> tuple[Solution, Floats]:
    """The sampler's values in the terms of the search, and the process variances."""
    size, first_q, indices = len(density.scalars), density.first_q, len(setup.spans)
    log_q = values[:, first_q : first_q + indices]
    own_q = log_q[:, [list(setup.spans).index(name.removeprefix("q ")) for name in setup.names[first_q:]]]
    found = np.hstack([values[:, :first_q], own_q, log_q])
    found[:, SHAPE] = np.exp(found[:, SHAPE]) if "m" in setup.free else setup.problem.lower[SHAPE]
    variances = np.exp(values[:, first_q + indices : size])
    return Solution(found, np.exp(values[:, -1]), np.exp(values[:DRAWS, size:]), variances[:, 1:]), variances[:, 0]


def _sampling(health: Convergence) -> Iterator[Finding]:
    mixing, share = note("mixing", **vars(health)), health.divergences / health.draws
    if not health.mixed:
        yield Finding("unidentified", note("not_converged", mixing=mixing), note("sample_longer"))
    elif health.max_rhat > 1.01 or health.min_ess < 400:
        yield Finding("weak", note("slow_mixing", mixing=mixing), note("sample_longer"))
    if health.mixed and not health.reached:
        yield Finding("unidentified", note("diverged", share=share), note("smaller_steps"))
    elif share > 0.002:
        yield Finding("weak", note("some_diverged", share=share), note("smaller_steps"))


def _edges(setup: Setup, found: Floats) -> Iterator[Finding]:
    for name in ("r", "K"):
        low, high = setup.range_of(name)
        for end in (low, high) if low < high else ():
            if np.mean(np.abs(np.log(setup.value(name, found) / end)) < 0.025 * np.log(high / low)) > 0.15:
                yield Finding("weak", note("presses_on_end", name=name, end=end), note("widen_range"))


def _effect(result: Fit) -> Iterator[Finding]:
    intervals = [result.interval(name) for name in result.samples if name.startswith("beta")]
    if result.effect and intervals and all(low < 0 < high for low, high in intervals):
        yield Finding("weak", note("effect_may_be_none", column=result.effect.column), note("try_without_covariate"))
