"""Learn the default priors of the kalman method from real stocks: from all of them, and with each fold held out.

Each round fits every stock under the present priors, widened, and then reweights those draws. There are two steps.

The noise (σ², τ², φ) is learned by empirical Bayes from the indices of `stocks.csv` and `assessed.csv`: its
priors maximize Σ ln p(indices).

An index says little of the rest (r, K, m, initial depletion and fishing pressure), which is learned from the full
assessments: those priors maximize Σ ln p(the assessment's B/B_MSY and F/F_MSY | catches, index). The assessment is
taken to differ from our model's value by a bivariate Student-t error in the logs, whose scale is learned with them.
Stocks whose index has fallen far get a pressure of their own here, so that the method's chosen one, FALLEN, does not
bend the other priors.
"""

import math
from collections.abc import Callable, Mapping
from contextlib import AbstractContextManager
from dataclasses import replace
from functools import cache
from typing import Any, NamedTuple
from unittest import mock

import numpy as np
import pandas as pd
from scipy.optimize import minimize
from scipy.special import ndtr

from benchmarks.advice import public
from simulator.arrays import Floats
from simulator.fitting.checks.status import STRUCTURAL_TAIL, status
from simulator.fitting.fit import DRAWS, Settings
from simulator.fitting.kalman import learned, method
from simulator.fitting.model import Model
from simulator.fitting.priors import Prior
from simulator.parallel import SERIAL
from tests.support import series

STOCK = ("r", "K", "m", "initial_depletion", "fishing_pressure", "fallen_pressure")
NOISE = ("process_variance", "observation_variance", "autocorrelation")
#: Where the search starts. A weak penalty holds it near, as r, K and the pressure can stand in for one another.
START = {
    "r": Prior("lognormal", 0.2, 0.7),
    "K": Prior("lognormal", 9.0, 0.9),
    "m": Prior("lognormal", 0.5, 0.8),
    "initial_depletion": Prior("lognormal", 0.7, 0.5),
    "process_variance": Prior("lognormal", 0.01, 1.8),
    "observation_variance": Prior("lognormal", 0.01, 2.5),
    "autocorrelation": Prior("normal", 0.5, 0.3),
    "fishing_pressure": Prior("lognormal", 1.0, 0.7),
    "fallen_pressure": Prior("lognormal", 1.0, 0.7),
}
#: The ranges that cut the priors, in the terms of the draws.
_RANGES = {"r": (0.01, 2), "K": (1, 1000), "m": (1e-3, 5), "initial_depletion": (0.05, 1.5)}
_RANGES = {name: np.log(ends) for name, ends in (_RANGES | dict.fromkeys(NOISE, (1e-6, 10))).items()}
_RANGES["autocorrelation"] = np.array([0, 0.95])
_LEASH, _WIDER, _ROUNDS = 0.35, 1.25, 2

Priors = Mapping[str, Prior]


class Lesson(NamedTuple):
    """What some stocks teach."""

    priors: Priors
    structural_error: float

    def in_force(self) -> AbstractContextManager[Any]:
        """Make these the method's defaults for a while."""
        return mock.patch.multiple(
            learned,
            LEARNED={name: self.priors[name] for name in learned.LEARNED},
            STRUCTURAL_ERROR=self.structural_error,
        )


def main() -> None:
    lessons = derive()
    cells = {held: {name: f"{p.a:.3g}, {p.b:.2f}" for name, p in each.priors.items()} for held, each in lessons.items()}
    table = pd.DataFrame(cells).rename(columns=lambda held: "all stocks" if held == -1 else f"without fold {held}")
    table.loc["structural error"] = [f"{each.structural_error:.2f}" for each in lessons.values()]
    print(table.to_string(), "\nThe last column belongs in simulator/fitting/kalman/learned.py.")


@cache
def derive() -> dict[int, Lesson]:
    """What is learned without each fold, by its number, and from all the stocks, under -1."""
    assessed, real = public.stocks("assessed.csv"), public.stocks("stocks.csv")
    ratios = public.answers().loc[list(assessed)]
    answers = np.log(ratios.where(ratios > 0).to_numpy())
    answers[[data["catch"].iloc[-1] == 0 for data in assessed.values()], 1] = np.nan
    fold = np.array([public.folds(group)[name] for group in (assessed, real) for name in group])
    is_assessed = np.arange(len(fold)) < len(assessed)

    priors: Priors = START
    for turn in range(_ROUNDS):
        wide = {name: replace(prior, b=prior.b * _WIDER) if name in STOCK else prior for name, prior in priors.items()}
        fits = public.each(_draws, ((data, wide) for data in (*assessed.values(), *real.values())))
        draws, lessons = {name: np.array([one[name] for one in fits]) for name in fits[0]}, {}
        for held in (*range(public.FOLDS if turn == _ROUNDS - 1 else 0), -1):
            noise = _learn_noise({name: rows[fold != held, :256] for name, rows in draws.items()}, wide)
            known = {name: rows[(fold != held) & is_assessed] for name, rows in draws.items()}
            before = _log_prior(known, wide) - _log_prior(known, noise)
            stock, structural = _learn_stock(known, before, answers[fold[is_assessed] != held])
            lessons[held] = Lesson({name: (stock | noise)[name] for name in START}, structural)
        priors = lessons[-1].priors
    return lessons


def _draws(data: pd.DataFrame, priors: Priors) -> dict[str, Floats]:
    """What the priors are on, as they measure it, and the logs of the last year's status."""
    observed = series(data, "index")
    with Lesson(priors, 0.0).in_force(), mock.patch.object(learned, "FALLEN", priors["fallen_pressure"]):
        fit = method.fit(observed, Model(), Settings(), SERIAL)
        biomass, fishing = status(fit)[1]
    draws = {name: fit.samples[name][:DRAWS] for name in learned.LEARNED} | {
        "b_bmsy": biomass,
        "u_umsy": fishing + 1e-300,
    }
    draws["K"] = draws["K"] / observed.catch.max()
    logs = {name: row if name == "autocorrelation" else np.log(row) for name, row in draws.items()}
    return logs | {"fallen": np.array([learned.fallen(observed)])}


def _pack(priors: Priors, names: tuple[str, ...]) -> Floats:
    return np.array([[priors[name].row()[1], math.log(priors[name].b)] for name in names]).ravel()


def _unpack(numbers: Floats, names: tuple[str, ...]) -> dict[str, Prior]:
    return {
        name: replace(START[name], a=math.exp(a) if START[name].family == "lognormal" else float(a), b=math.exp(b))
        for name, (a, b) in zip(names, numbers.reshape(-1, 2), strict=True)
    }


def _log_prior(draws: Mapping[str, Floats], priors: Priors) -> Floats:
    """ln of the priors' density at each draw, each prior cut to its range."""
    total = np.zeros_like(draws["r"])
    if steady := priors.get("fishing_pressure"):
        _, centre, spread = np.array(
            [learned.between(steady, priors["fallen_pressure"], share).row() for share in draws["fallen"][:, 0]]
        ).T
        total -= 0.5 * ((draws["fishing_pressure"] - centre[:, None]) / spread[:, None]) ** 2
    for name in sorted(priors.keys() & _RANGES.keys()):
        prior = priors[name]
        low, high = ndtr((_RANGES[name] - prior.row()[1]) / prior.b)
        total -= 0.5 * ((draws[name] - prior.row()[1]) / prior.b) ** 2 + math.log(prior.b * (high - low))
    return total


def _best(score: Callable[[Floats], float], start: Floats) -> Floats:
    def cost(numbers: Floats) -> float:
        return 0.5 * float(np.sum((numbers - start) ** 2)) / _LEASH**2 - score(numbers)

    return np.asarray(minimize(cost, start, method="L-BFGS-B", options={"ftol": 1e-5, "maxiter": 30}).x)


def _learn_noise(draws: Mapping[str, Floats], drawn_under: Priors) -> dict[str, Prior]:
    before = _log_prior(draws, {name: drawn_under[name] for name in NOISE})

    def score(numbers: Floats) -> float:
        return float(np.log(np.exp(_log_prior(draws, _unpack(numbers, NOISE)) - before).mean(axis=1)).sum())

    return _unpack(_best(score, _pack(START, NOISE)), NOISE)


def _learn_stock(draws: Mapping[str, Floats], before: Floats, answers: Floats) -> tuple[dict[str, Prior], float]:
    """The priors, and the scale of an assessment's ln B/B_MSY about ours. `before` is what the draws weigh now."""
    has_fishing = np.isfinite(answers[:, 1:])
    by_biomass, by_fishing = draws["b_bmsy"] - answers[:, :1], np.nan_to_num(draws["u_umsy"] - answers[:, 1:])

    def score(numbers: Floats) -> float:
        log_biomass_scale, log_fishing_scale, slope = numbers[-3:]
        squares = (by_biomass / math.exp(log_biomass_scale)) ** 2
        squares += has_fishing * ((by_fishing - slope * by_biomass) / math.exp(log_fishing_scale)) ** 2
        weights = np.exp(_log_prior(draws, _unpack(numbers[:-3], STOCK)) - before)
        agreed = weights * np.exp(-(STRUCTURAL_TAIL + 1 + has_fishing) / 2 * np.log(1 + squares / STRUCTURAL_TAIL))
        scales = log_biomass_scale + has_fishing[:, 0] * log_fishing_scale
        return float(np.sum(np.log(agreed.sum(axis=1) / weights.sum(axis=1)) - scales))

    best = _best(score, np.append(_pack(START, STOCK), [math.log(0.45), math.log(0.5), -0.5]))
    return _unpack(best[:-3], STOCK), math.exp(best[-3])
