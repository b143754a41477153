"""Running chains of NUTS: warming them up, spreading them over cores, and judging whether they converged."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np

from simulator.arrays import Floats
from simulator.errors import InputError, note
from simulator.fitting.bayes.nuts import DEPTH, transitions
from simulator.fitting.statespace.target import Target
from simulator.parallel import Workers, blocks

#: The warm-up's windows, as shares of it. The metric is estimated anew after each but the last.
_WINDOWS = (0.02, 0.02, 0.03, 0.05, 0.08, 0.2, 0.48, 0.12)
_BLOCK = 250


@dataclass(frozen=True)
class Sampling:
    """How long to sample. `draws` and `warmup` are for each chain."""

    chains: int = 4
    draws: int = 2500
    warmup: int = 1000
    target_accept: float = 0.9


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


def statistics() -> Any:
    """ArviZ's diagnostics."""
    try:
        from arviz_stats.base import array_stats
    except ImportError:
        raise InputError(note("needs_bayes_extra")) from None
    return array_stats


def sample(
    target: Target, start: Callable[[np.random.Generator], Floats], sampling: Sampling, seed: int, workers: Workers
) -> tuple[Floats, int]:
    """The scalars and each ln B, as (chains, draws, values), and the number of divergent draws."""
    done: list[int] = []

    def tick(count: int) -> None:
        done.append(count)
        if workers.progress:
            workers.progress("Sampling", sum(done), sampling.chains * (sampling.warmup + sampling.draws))

    generators = [np.random.default_rng([seed, 5, chain]) for chain in range(sampling.chains)]
    work = partial(_chain, target, start, sampling, tick)
    chains, divergent = zip(*replace(workers, progress=None).map(work, generators, "", slow=True), strict=True)
    return np.array(chains), sum(divergent)


def _chain(
    target: Target,
    start: Callable[[np.random.Generator], Floats],
    sampling: Sampling,
    tick: Callable[[int], None],
    rng: np.random.Generator,
) -> tuple[Floats, int]:
    position = start(rng)
    shape, step = 0.1 * np.eye(len(position)), 0.1

    def run(count: int, goal: float) -> tuple[Floats, Floats, Floats, float, int]:
        momenta, uniforms = rng.standard_normal((count, len(position))), rng.random((count, DEPTH, 3))
        drawn = transitions(target, position, shape, step, goal, momenta, uniforms)
        tick(count)
        return drawn

    ends = np.round(np.cumsum([0, *_WINDOWS]) * sampling.warmup).astype(int)
    for window, count in enumerate(np.diff(ends).tolist(), start=1):
        last = window == len(_WINDOWS)
        positions, gradients, _, step, _ = run(count, sampling.target_accept if last else 0.75)
        position = positions[-1]
        shape = shape if last else _whitening(positions, gradients, shape)

    kept, divergent = [], 0
    for rows in blocks(sampling.draws, _BLOCK):
        positions, _, values, _, more = run(rows.stop - rows.start, 0.0)
        position, divergent = positions[-1], divergent + more
        kept.append(values)
    return np.concatenate(kept), divergent


def _whitening(positions: Floats, gradients: Floats, shape: Floats) -> Floats:
    """A better `shape`, by nutpie's rule: the covariance M for which M cov(gradients) M = cov(positions).

    For a normal posterior that is exact from few draws, as the gradients tell what the positions have yet to
    explore. It is found in the present whitened coordinates, and shrunk toward leaving them as they are.
    """

    def power(matrix: Floats, exponent: float) -> Floats:
        sizes, axes = np.linalg.eigh(matrix)
        return np.asarray(axes * np.maximum(sizes, 1e-14 * sizes.max()) ** exponent @ axes.T)

    shrinkage = min(positions.shape[1] / len(positions) / 5, 1.0) * np.eye(len(shape))
    spread = np.cov(np.linalg.solve(shape, positions.T)) + shrinkage
    root = power(np.cov((gradients @ shape).T) + shrinkage, 0.5)
    inverse = np.linalg.inv(root)
    return np.ascontiguousarray(shape @ power(inverse @ power(root @ spread @ root, 0.5) @ inverse, 0.5))


def convergence(chains: Floats) -> tuple[float, float]:
    """The largest rank-normalized split R-hat and the smallest bulk effective sample size, over the last axis."""
    columns, arviz = np.moveaxis(chains, -1, 0), statistics()
    with np.errstate(all="ignore"):  # A chain that never moved has neither, and counts as the worst.
        rhat, ess = arviz.rhat(columns), arviz.ess(columns)
    return float(np.where(np.isnan(rhat), np.inf, rhat).max()), float(np.nan_to_num(ess).min())
