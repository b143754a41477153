"""DIC, on the likelihood with the yearly biomass integrated out.

Given the biomass, any model can follow the index by its process error, so that the usual DIC hardly tells models
apart. The integral is Laplace's: about each draw's own path, the errors are nearly linear in ln B.
"""

import numpy as np

from simulator.arrays import Floats
from simulator.fitting.bayes.density import Target
from simulator.fitting.parameters import CATCH, FIRST_BETA, FIRST_TERM, LOG_DEPLETION, LOG_K, LOG_R, OFFSET, SHAPE


def deviances(target: Target, values: Floats) -> Floats:
    """-2 ln p(indices | scalars) for each row of `values`."""
    size, record = len(target.scalars), target.record
    scalars, log_biomass = values[:, :size].T, values[:, size:].T
    process = (target.first_q + size) // 2
    shift = (
        record[OFFSET, :, None] + record[FIRST_TERM:].T @ scalars[FIRST_BETA : target.first_q] if len(record) > 1 else 0
    )
    r, log_K = np.exp(scalars[LOG_R] + shift * (not target.on_K)), scalars[LOG_K] + shift * target.on_K
    m, biomass, variance = np.exp(scalars[SHAPE]), np.exp(log_biomass), np.exp(scalars[process])

    surplus = -r * biomass[:-1] * np.expm1(m * (log_biomass[:-1] - log_K)) / m
    expected = biomass[:-1] + surplus - record[CATCH, :, None]
    carried = (biomass[:-1] * (1 - r) + (1 + m) * surplus) / expected  # d ln(expected) / d ln B
    given = not np.isnan(target.initial_biomass)
    first = np.log(target.initial_biomass) if given else np.atleast_2d(log_K)[0] + scalars[LOG_DEPLETION]
    errors = log_biomass - np.vstack([np.broadcast_to(first, len(values)), np.log(expected)])

    # Half the deviance is a quadratic in the change of ln B: this slope, and a tridiagonal curvature.
    total = (errors**2 / variance + np.log(variance)).sum(axis=0)
    slope, diagonal, beside = errors / variance, np.ones_like(errors) / variance, -carried / variance
    slope[:-1] -= carried * errors[1:] / variance
    diagonal[:-1] += carried**2 / variance
    for (t, j), (observed, extra) in zip(target.places.T, target.observations.T, strict=True):
        both = biomass[t] + biomass[t + target.mid]
        spread, share = np.exp(scalars[process + 1 + j]) + extra, biomass[t] / both if target.mid else 1.0
        error = observed - scalars[target.first_q + j] - np.log(both / 2)
        total += error**2 / spread + np.log(2 * np.pi * spread)
        for year, weight in ((t, share), (t + 1, 1 - share)):
            slope[year] -= weight * error / spread
            diagonal[year] += weight**2 / spread
        beside[t] += share * (1 - share) / spread

    for t in range(1, len(slope)):
        factor = beside[t - 1] / diagonal[t - 1]
        diagonal[t] -= factor * beside[t - 1]
        slope[t] -= factor * slope[t - 1]
    return np.asarray(total + (np.log(diagonal) - slope**2 / diagonal).sum(axis=0))


def dic(target: Target, values: Floats) -> float:
    """The mean deviance plus the effective number of parameters, which is half its variance (Gelman et al.)."""
    each = deviances(target, values)
    return float(each.mean() + each.var() / 2)
