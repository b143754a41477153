"""The state-space model's log density and its exact gradient.

With P = B/K: ln P[1] ~ Normal(ln initial depletion, σ²) and ln P[t+1] ~ Normal(ln(P[t] + (g(B[t]) - C[t]) / K), σ²).
ln I[j,t] ~ Normal(ln(q_j fished[t]), τ_j² + se[j,t]²).

The scalars are theta as in the likelihood, but with ln m; then each ln q, ln σ², and each ln τ². The sampler's
position holds the free scalars, mapped from their ranges by a logit, and then one number for each ln P.
"""

import math
from typing import NamedTuple

import numpy as np

from simulator.arrays import Bools, Floats, Ints
from simulator.compiled import compiled, inner
from simulator.fitting.parameters import (
    CATCH,
    FIRST_BETA,
    FIRST_TERM,
    LOG_DEPLETION,
    LOG_K,
    LOG_R,
    SHAPE,
    growth_by_shape,
    set_rates,
)
from simulator.fitting.priors import UNIFORM, penalty
from simulator.model.population import growth

#: The rows of the scratch array: r and K; biomass and its expected value; the density's slopes in ln B and in the
#: scalars; and the values, which are the scalars followed by each ln B.
_BIOMASS, _EXPECTED, _PULL, _SLOPES, _VALUES = range(2, 7)


class Target(NamedTuple):
    """The data and the priors, in scaled units."""

    record: Floats
    observations: Floats  #: A column an observation: its ln index, and its se².
    places: Ints  #: A column an observation: its year, and which index it is of.
    scalars: Floats  #: A row a scalar: its prior as three numbers, the ends of its range, and 1 if it is a log.
    loose: Bools  #: The years whose position is the standardized process error, and not ln P itself.
    mid: bool
    on_K: bool
    initial_biomass: float
    first_q: int


@compiled
def density_at(position: Floats, target: Target) -> tuple[float, Floats]:
    """The log density and its gradient, for a caller in Python."""
    gradient, scratch = np.zeros(len(position)), np.zeros((7, len(target.scalars) + len(target.loose)))
    return log_density(position, target, gradient, scratch), gradient


@inner
def log_density(position: Floats, target: Target, gradient: Floats, scratch: Floats) -> float:
    """The log density less a constant. Fills in the gradient, and the last row of `scratch` with the values."""
    scalars, slopes, values = target.scalars, scratch[_SLOPES], scratch[_VALUES]
    for a in range(len(values)):
        slopes[a] = scratch[_PULL, a] = 0.0
    free, total = len(position) - len(target.loose), _unpack(position, scalars, values, slopes)
    total += _forward(position[free:], values, target, scratch)
    if not total > -math.inf:
        return -math.inf
    total += _observe(values, slopes, target, scratch)
    _backward(position[free:], gradient[free:], values, slopes, target, scratch)

    column = 0
    for a in range(len(scalars)):
        width = scalars[a, 4] - scalars[a, 3]
        if width > 0.0:
            share = (values[a] - scalars[a, 3]) / width
            gradient[column] = slopes[a] * width * share * (1.0 - share) + 1.0 - 2.0 * share
            column += 1
    return total


@inner
def _unpack(position: Floats, scalars: Floats, values: Floats, slopes: Floats) -> float:
    """Map the scalars into their ranges. Returns the log of their priors and of the map's Jacobian."""
    total, column = 0.0, 0
    for a in range(len(scalars)):
        values[a], width = scalars[a, 3], scalars[a, 4] - scalars[a, 3]
        if width > 0.0:
            share = 1.0 / (1.0 + math.exp(-position[column]))
            values[a] += width * share
            cost, slope, _ = penalty(scalars[a], values[a])
            stretch = scalars[a, 5] if scalars[a, 0] == UNIFORM else 0.0  # Uniform in x is e^y in y = ln x.
            total += 2.0 * math.log(share) - position[column] - cost + stretch * values[a]
            slopes[a], column = stretch - slope, column + 1
    return total


@inner
def _forward(states: Floats, values: Floats, target: Target, scratch: Floats) -> float:
    """Run the years, and return the log density of the process errors."""
    size = len(target.scalars)
    log_variance = values[(target.first_q + size) // 2]
    sigma, m, total = math.exp(0.5 * log_variance), math.exp(values[SHAPE]), 0.0
    set_rates(values, target.on_K, target.record, scratch)
    given = not math.isnan(target.initial_biomass)
    expected = target.initial_biomass if given else scratch[LOG_K, 0] * math.exp(values[LOG_DEPLETION])
    for t in range(len(states)):
        if not expected > 0.0:
            return -math.inf
        centre = math.log(expected)
        log_biomass = centre + sigma * states[t] if target.loose[t] else values[LOG_K] + states[t]
        error = (log_biomass - centre) / sigma
        total -= 0.5 * (error * error + (0.0 if target.loose[t] else log_variance))
        now = math.exp(log_biomass)
        values[size + t], scratch[_BIOMASS, t], scratch[_EXPECTED, t] = log_biomass, now, expected
        if t < len(states) - 1:
            expected = now + growth(now, scratch[LOG_R, t], scratch[LOG_K, t], m) - target.record[CATCH, t]
    return total


@inner
def _observe(values: Floats, slopes: Floats, target: Target, scratch: Floats) -> float:
    """Return the log density of the indices, and start its slopes."""
    first_tau, total = (target.first_q + len(target.scalars)) // 2 + 1, 0.0
    for i in range(target.places.shape[1]):
        t, j = target.places[0, i], target.places[1, i]
        later = t + 1 if target.mid else t
        both, own = scratch[_BIOMASS, t] + scratch[_BIOMASS, later], math.exp(values[first_tau + j])
        variance = own + target.observations[1, i]
        error = target.observations[0, i] - values[target.first_q + j] - math.log(0.5 * both)
        pull = error / variance
        total -= 0.5 * (error * pull + math.log(variance))
        slopes[target.first_q + j] += pull
        slopes[first_tau + j] += 0.5 * own * (pull * pull - 1.0 / variance)
        scratch[_PULL, t] += pull * scratch[_BIOMASS, t] / both
        scratch[_PULL, later] += pull * scratch[_BIOMASS, later] / both
    return total


@inner
def _backward(
    states: Floats, gradient: Floats, values: Floats, slopes: Floats, target: Target, scratch: Floats
) -> None:
    """Carry the slopes back through the years, by the chain rule in reverse."""
    size, record = len(target.scalars), target.record
    process = (target.first_q + size) // 2
    sigma, m = math.exp(0.5 * values[process]), math.exp(values[SHAPE])
    for t in range(len(states) - 1, -1, -1):
        pull, expected = scratch[_PULL, t], scratch[_EXPECTED, t]
        if target.loose[t]:
            gradient[t], on_centre = pull * sigma - states[t], pull
            slopes[process] += 0.5 * pull * sigma * states[t]
        else:
            error = (values[size + t] - math.log(expected)) / sigma
            gradient[t], on_centre = pull - error / sigma, error / sigma
            slopes[process] += 0.5 * (error * error - 1.0)
            slopes[LOG_K] += gradient[t]

        on_r = on_K = 0.0
        if t > 0:
            now, r, K, weight = (
                scratch[_BIOMASS, t - 1],
                scratch[LOG_R, t - 1],
                scratch[LOG_K, t - 1],
                on_centre / expected,
            )
            surplus = expected - now + record[CATCH, t - 1]
            on_r, on_K = weight * surplus, weight * (r * now - m * surplus)
            scratch[_PULL, t - 1] += weight * now + on_r - on_K
            if target.scalars[SHAPE, 3] < target.scalars[SHAPE, 4]:
                slopes[SHAPE] += weight * m * growth_by_shape(now, r, K, m, surplus)
        elif math.isnan(target.initial_biomass):
            on_K = on_centre
            slopes[LOG_DEPLETION] += on_centre
        slopes[LOG_R] += on_r
        slopes[LOG_K] += on_K
        for term in range(target.first_q - FIRST_BETA):
            slopes[FIRST_BETA + term] += (on_K if target.on_K else on_r) * record[FIRST_TERM + term, max(t - 1, 0)]
