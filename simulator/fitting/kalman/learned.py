"""The default priors, which benchmarks/priors.py learns from real stocks, and how resilience sharpens them."""

import math
from dataclasses import replace

from simulator.fitting.model import SHAPES, Model
from simulator.fitting.priors import Prior

#: K is in multiples of the largest catch. The fishing pressure is the mean F/F_MSY over the years with an index.
LEARNED = {
    "r": Prior("lognormal", 0.193, 0.6),
    "K": Prior("lognormal", 5.85, 0.93),
    "m": Prior("lognormal", 0.306, 0.56),
    "initial_depletion": Prior("lognormal", 0.674, 0.89),
    "process_variance": Prior("lognormal", 0.00531, 1.68),
    "observation_variance": Prior("lognormal", 0.0077, 3.1),
    "autocorrelation": Prior("normal", 0.595, 0.16),
    "fishing_pressure": Prior("lognormal", 1.31, 0.79),
}
#: The log-sd by which the B/B_MSY of full assessments differs from this model's.
STRUCTURAL_ERROR = 0.39

#: Schaefer's r by resilience, as CMSY has it.
RESILIENCE = {"high": (0.6, 1.5), "medium": (0.2, 0.8), "low": (0.05, 0.5), "very low": (0.015, 0.1)}
#: The log-sd by which the F_MSY of full assessments strays beyond those ranges.
_STRAY = 0.6


def defaults(model: Model, resilience: str | None) -> dict[str, Prior]:
    """The priors for what the user left open.

    What is known of r is F_MSY = r / (1 + m), so r's prior follows the shape. The prior of the fishing pressure tells
    how large the stock is, so it gives way to what the user says of K or q.
    """
    centre, precision = math.log(LEARNED["r"].a / (1 + LEARNED["m"].a)), LEARNED["r"].b ** -2
    if resilience:
        low, high = RESILIENCE[resilience]  # Read as ±2 sd of ln(2 F_MSY).
        theirs = 1 / ((math.log(high / low) / 4) ** 2 + _STRAY**2)
        centre = (precision * centre + theirs * math.log(math.sqrt(low * high) / 2)) / (precision + theirs)
        precision += theirs
    shape = SHAPES.get(model.form, model.fixed.get("m", model.priors.get("m", LEARNED["m"]).median))
    priors = LEARNED | {"r": replace(LEARNED["r"], a=math.exp(centre) * (1 + shape), b=precision**-0.5)}
    given = {name.partition(" ")[0] for name in (*model.fixed, *model.priors)}
    if model.q or given & {"K", "q"}:
        del priors["fishing_pressure"]
    return priors
