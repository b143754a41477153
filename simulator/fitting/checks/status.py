"""Where a fitted stock stands against MSY: the coordinates of the Kobe plot."""

import numpy as np

from simulator.arrays import Floats
from simulator.fitting.fit import Fit
from simulator.model.population import fished

#: Each quadrant: whether biomass is at least B_MSY, and whether the harvest rate is above F_MSY.
QUADRANTS = {"green": (True, False), "orange": (True, True), "yellow": (False, False), "red": (False, True)}
#: The degrees of freedom of the structural error, which is Student's.
STRUCTURAL_TAIL = 6


def quadrant_chances(fit: Fit) -> dict[str, float]:
    """The share of the draws in each quadrant in the last year."""
    biomass, pressure = status(fit)[1]
    return {
        name: float(np.mean(((biomass >= 1) == high) & ((pressure > 1) == hard)))
        for name, (high, hard) in QUADRANTS.items()
    }


def status(fit: Fit) -> tuple[tuple[Floats, Floats], tuple[Floats, Floats]]:
    """Fished biomass / B_MSY and harvest rate / F_MSY: the best estimate in each year, and the draws in the last.

    A structural error is one in B_MSY at the same MSY, so it moves the two ratios of a draw in opposite ways.
    """
    past, best = fit.dynamics, fit.past.yearly
    seen, catch = fished(past.biomass[:-1], past.biomass[1:], best.timing), past.series.catch
    draws = fit.draws.replicates(np.arange(len(past.biomass_draws)))
    draws = draws.at(None if fit.covariate is None else fit.covariate[-1])
    last = fished(past.biomass_draws[:, -2], past.biomass_draws[:, -1], best.timing)
    errors = np.random.default_rng(0).standard_t(STRUCTURAL_TAIL, (len(last) + 1) // 2)
    errors = np.exp(fit.details.structural_error() * np.append(errors, -errors)[: len(last)])
    return (seen / best.B_msy, catch / seen / best.F_msy), (
        last / draws.B_msy * errors,
        catch[-1] / last / draws.F_msy / errors,
    )
