"""The default priors, which benchmarks/advice/priors.py learns from real stocks, and how resilience sharpens them."""

import math
from dataclasses import replace

import numpy as np

from simulator.fitting.model import SHAPES, Model
from simulator.fitting.priors import Prior
from simulator.model.series import Series

#: K is in multiples of the largest catch. The fishing pressure is the mean F/F_MSY over the years with an index.
LEARNED = {
    "r": Prior("lognormal", 0.205, 0.61),
    "K": Prior("lognormal", 5.69, 0.88),
    "m": Prior("lognormal", 0.299, 0.58),
    "initial_depletion": Prior("lognormal", 0.644, 0.85),
    "process_variance": Prior("lognormal", 0.00563, 1.76),
    "observation_variance": Prior("lognormal", 0.00749, 3.15),
    "autocorrelation": Prior("normal", 0.531, 0.16),
    "fishing_pressure": Prior("lognormal", 1.3, 0.73),
}
#: The pressure's prior where the index has fallen far. It is chosen, not learned: the assessments give a wider one,
#: under which fits put a decline down to bad years and the advice goes on overfishing.
FALLEN = Prior("lognormal", 1.3, 0.4)
#: The scale of the log error by which the B/B_MSY of full assessments differs from this model's.
STRUCTURAL_ERROR = 0.39

#: Schaefer's r by resilience, as CMSY has it.
RESILIENCE = {"high": (0.6, 1.5), "medium": (0.2, 0.8), "low": (0.05, 0.5), "very low": (0.015, 0.1)}
#: The log-sd by which the F_MSY of full assessments strays beyond those ranges.
_STRAY = 0.6


def defaults(series: Series, model: Model, resilience: str | None) -> dict[str, Prior]:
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
    priors["fishing_pressure"] = between(LEARNED["fishing_pressure"], FALLEN, fallen(series))
    given = {name.partition(" ")[0] for name in (*model.fixed, *model.priors)}
    if model.q or given & {"K", "q"}:
        del priors["fishing_pressure"]
    return priors


def between(first: Prior, second: Prior, share: float) -> Prior:
    """The lognormal that lies a share of the way from one to another."""
    return Prior("lognormal", first.a * (second.a / first.a) ** share, first.b + (second.b - first.b) * share)


def fallen(series: Series) -> float:
    """0 if the index never halved, 1 if it has fallen to a quarter, and in between by the log of its fall.

    A fall is the largest drop from an earlier peak in the running mean of five values of ln(index). Several indices
    weigh by their numbers of values.
    """
    falls, counts = [], []
    for index in series.indices.values():
        logs = np.log(index[np.isfinite(index)])
        window = min(5, (len(logs) + 1) // 2)
        smooth = np.convolve(logs, np.ones(window) / window, "valid")
        falls.append((np.maximum.accumulate(smooth) - smooth).max())
        counts.append(len(logs))
    return float(np.clip(np.average(falls, weights=counts) / math.log(2) - 1, 0, 1))
