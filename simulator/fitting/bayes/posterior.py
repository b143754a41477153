"""The Bayesian fit from start to finish: priors, sampling, medians and verdict."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from simulator.arrays import Floats
from simulator.errors import require
from simulator.fitting import verdict
from simulator.fitting.bayes import deviance
from simulator.fitting.bayes.density import Target
from simulator.fitting.bayes.sampler import Sampling, convergence, sample, statistics
from simulator.fitting.bayes.target import start, target, with_defaults
from simulator.fitting.likelihood import SHAPE
from simulator.fitting.model import Model, Setup, set_up
from simulator.fitting.result import DRAWS, Convergence, Finding, Fit
from simulator.fitting.summary import Solution, summarize
from simulator.model.series import Series
from simulator.parallel import SERIAL, Workers
from simulator.wording import percent, readable

_LONGER = "Raise draws and warmup under [fit], or give tighter priors."
_SMALLER_STEPS = "Set target_accept = 0.99 under [fit], or give tighter priors."


def fit(series: Series, model: Model, sampling: Sampling, seed: int = 1, workers: Workers = SERIAL) -> Fit:
    """Sample the state-space model's posterior. Estimates are its medians."""
    statistics()  # A missing extra is reported before the work, not after it.
    count = sum(int(np.isfinite(values).sum()) for values in series.indices.values())
    require(count >= 3, f"Too few index values: there are {count}, and a fit takes at least 3. Add years.")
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
    result = summarize("bayes", setup, best, draws)
    variances = {
        "process_variance": process,
        "observation_variance": draws.variances[:, list(series.indices).index(setup.effort_index)],
    }
    samples = result.samples | {name: row for name, row in variances.items() if name not in model.fixed}
    result = replace(
        result,
        estimates=result.estimates | {name: float(np.median(row)) for name, row in (variances | samples).items()},
        samples=samples,
        process_error=np.sqrt(process),
        convergence=health,
        criterion=("dic", deviance.dic(density, values[:4000])),
        defaulted=frozenset(setup.model.priors) - frozenset(model.priors),
    )
    return result.with_findings(
        *_sampling(health), *verdict.general(result), *_edges(setup, draws.found), *_effect(result)
    )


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
    mixing = f"R-hat is up to {health.max_rhat:.3f}, and the effective sample size down to {health.min_ess:,.0f}."
    if not health.mixed:
        yield Finding("unidentified", f"The sampler has not converged: {mixing}", _LONGER)
    elif health.max_rhat > 1.01 or health.min_ess < 400:
        yield Finding("weak", f"The chains mix slowly, so the intervals' ends are rough: {mixing}", _LONGER)
    share = health.divergences / health.draws
    if health.mixed and not health.reached:
        yield Finding(
            "unidentified", f"The sampler has not converged: {percent(share)} of its draws diverged.", _SMALLER_STEPS
        )
    elif share > 0.002:
        reason = f"{percent(share)} of the sampler's draws diverged, so it may have missed part of the posterior."
        yield Finding("weak", reason, _SMALLER_STEPS)


def _edges(setup: Setup, found: Floats) -> Iterator[Finding]:
    for name in ("r", "K"):
        low, high = setup.range_of(name)
        for end in (low, high) if low < high else ():
            if np.mean(np.abs(np.log(setup.value(name, found) / end)) < 0.025 * np.log(high / low)) > 0.15:
                reason = f"The posterior of {name} presses against {readable(end)}, the end of its prior or range."
                yield Finding("weak", reason, "Widen it, unless you are sure of that end.")


def _effect(result: Fit) -> Iterator[Finding]:
    intervals = [result.interval(name) for name in result.samples if name.startswith("beta")]
    if result.effect and intervals and all(low < 0 < high for low, high in intervals):
        reason = f"The 95% interval for the effect of {result.effect.column} includes none at all."
        yield Finding("weak", reason, "See whether the advice differs without [environment].")
