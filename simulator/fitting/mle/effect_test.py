"""Whether a covariate earns its place in the dynamic model."""

import math
from dataclasses import dataclass, replace

import numpy as np

from simulator.fitting.checks.residuals import f_tail
from simulator.fitting.mle.likelihood import plain_nll
from simulator.fitting.mle.search import Optimum, search
from simulator.fitting.parameters import FIRST_BETA
from simulator.fitting.setup import Setup, set_up

_BOUNDS = ("fixed", "ranges", "priors")


@dataclass(frozen=True)
class EffectTest:
    """The model with the covariate against the same model without it.

    `p` is NaN for a proportional effect, which adds no parameter and so is judged by `aic_change` alone.
    """

    nll_without: float
    aic_change: float
    p: float

    @property
    def supported(self) -> bool:
        """Whether the data favour the effect."""
        return self.aic_change < -2 if math.isnan(self.p) else self.p < 0.05


def against_none(setup: Setup, optimum: Optimum) -> tuple[Optimum, EffectTest]:
    """The test, and the optimum, which a search from the plain model's may have bettered."""
    model = setup.model
    if setup.response and setup.response.effect.kind == "proportional":
        # K or r was per unit of the covariate, so what was said of it does not carry over.
        other = {
            key: {k: v for k, v in getattr(model, key).items() if k != setup.response.effect.on} for key in _BOUNDS
        }
        model = replace(model, fixed=other["fixed"], ranges=other["ranges"], priors=other["priors"])
    plain = set_up(setup.series, replace(model, effect=None))
    without, added = search(plain), len(setup.names) - len(plain.names)
    if added and math.isfinite(without.nll):
        nested = np.insert(without.found[: len(plain.names)], FIRST_BETA, np.zeros(added))
        optimum = search(setup, np.array([nested, optimum.found[: len(nested)]]), thoroughness=0.5)
    nll_without = plain_nll(plain, without.found) if math.isfinite(without.nll) else math.inf
    gain, count = nll_without - plain_nll(setup, optimum.found), len(setup.log_index)
    p = math.nan
    if added:
        # The likelihood ratio as an F: against chi-squared, short series would show effects that are not there.
        freedom = count - setup.estimated - (len(setup.spans) - 1)
        p = f_tail(max(math.expm1(min(2 * gain / count, 500)), 0) * freedom / added, added, freedom)
    return optimum, EffectTest(nll_without, 2 * added - 2 * gain, p)
