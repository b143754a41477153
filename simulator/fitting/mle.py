"""Maximum likelihood from start to finish: search, profile, bootstrap and verdict."""

import math
from dataclasses import replace

import numpy as np

from simulator.errors import InputError, require
from simulator.fitting import bootstrap
from simulator.fitting.effect_test import against_none
from simulator.fitting.model import INFEASIBLE, Model, Setup, set_up
from simulator.fitting.result import DRAWS, Finding, Fit, Profile
from simulator.fitting.search import Optimum, profile, search
from simulator.fitting.summary import Solution, summarize
from simulator.fitting.verdict import of_optimum
from simulator.model.series import Series
from simulator.parallel import SERIAL, Workers

_FEWEST_VALUES = 3


def fit(series: Series, model: Model, draws: int = DRAWS, seed: int = 1, workers: Workers = SERIAL) -> Fit:
    """Fit a model, with at least `draws` bootstrap refits."""
    series, left_out = _usable(series, model)
    setup, optimum, notes = best_fit(series, model)
    if series.errors:
        notes += ("Maximum likelihood estimates one variance for each index, and does not use the standard errors.",)
    profiles, effect_test = {}, None
    if model.effect:
        optimum, effect_test = against_none(setup, optimum)
    if "m" in setup.free:
        optimum, profiles["m"] = profile_of("m", setup, optimum)
    refits = bootstrap.refit(setup, optimum, *bootstrap.resample(setup, optimum, max(draws, DRAWS), seed), workers)

    best = _solution(setup, optimum)
    result = summarize("mle", setup, best, Solution(refits.found, refits.final_biomass, refits.paths, best.variances))
    nll, size = setup.nll(optimum.found), setup.estimated + int(np.isnan(setup.problem.variance).sum())
    room = len(setup.log_index) - size - 1
    result = replace(
        result,
        nll=nll,
        criterion=("aicc", 2 * nll + 2 * size + 2 * size * (size + 1) / room if room > 0 else math.inf),
        optimum=(setup, optimum),
        profiles=profiles,
        effect_test=effect_test,
        notes=notes,
    )
    return result.with_findings(*of_optimum(setup, optimum.found, refits.found, result), *left_out)


def point_fit(series: Series, model: Model) -> Fit:
    """The best estimate alone, as its own one draw."""
    series, _ = _usable(series, Model())
    setup, optimum, _ = best_fit(series, model.for_indices(series.indices))
    best = _solution(setup, optimum)
    return summarize("mle", setup, best, Solution(best.found[None], best.paths[-1:], best.paths[None], best.variances))


def _solution(setup: Setup, optimum: Optimum) -> Solution:
    path = setup.trace(optimum.found[None])[1][0]
    return Solution(optimum.found, path[-1], path, setup.variances(optimum.found))


def best_fit(series: Series, model: Model) -> tuple[Setup, Optimum, tuple[str, ...]]:
    """The global optimum alone, with a note on what was decided about the initial depletion."""
    setup = set_up(series, model)
    if not model.test_unfished_start or "initial_depletion" in model.priors:
        return setup, _feasible(_search(setup)), ()

    unfished = set_up(series, replace(model, fixed={**model.fixed, "initial_depletion": 1.0}))
    kept = _search(unfished)
    assumed = f"The stock is taken to be unfished in {series.years[0]}"
    if _shortfall(setup) > 0:
        return unfished, _feasible(kept), (f"{assumed}: there are too few index values to test that.",)
    freed = _feasible(search(setup, kept.found[None]))
    gain = max(kept.nll - freed.nll, 0.0)
    if gain <= Profile.CUTOFF:
        why = f"estimating its depletion lowers nll by {gain:.2f}, which is not more than {Profile.CUTOFF}"
        return unfished, kept, (f"{assumed}: {why}.",)
    why = f"that lowers nll by {gain:.2f}" if math.isfinite(gain) else "nothing else can supply the catches"
    return setup, freed, (f"The depletion in {series.years[0]} was estimated, not taken as unfished: {why}.",)


def _usable(series: Series, model: Model) -> tuple[Series, list[Finding]]:
    """Leave out indices so short that their variance would shrink to nothing and rule the fit."""
    counts = {name: int(np.isfinite(values).sum()) for name, values in series.indices.items()}
    short = [name for name, count in counts.items() if count < _FEWEST_VALUES]
    if len(short) == len(counts):
        return series, []
    for name in short:
        require(
            name != model.effort_index and name not in model.q and f"q {name}" not in model.priors,
            f"The index {name!r} has too few values to be fitted ({counts[name]}, of {_FEWEST_VALUES} needed), so "
            "it cannot have a q or measure effort. Use another index.",
        )
    findings = [
        Finding(
            "weak",
            f"The index {name!r} was left out: it has {counts[name]} of the {_FEWEST_VALUES} values needed.",
            "Name the indices to use with --index, or index under [data].",
        )
        for name in short
    ]
    return replace(series, indices={n: v for n, v in series.indices.items() if n not in short}), findings


def _shortfall(setup: Setup) -> int:
    """How many more index values it would take to have one more than the parameters and variances."""
    informed = len(set(setup.model.priors) & set(setup.free))  # A prior counts as one value.
    return max(setup.estimated + len(setup.spans) + 1 - informed, 3) - len(setup.log_index)


def _search(setup: Setup) -> Optimum:
    count = len(setup.log_index)
    if _shortfall(setup) > 0:
        raise InputError(
            f"Too few index values: there are {count}, and estimating {setup.estimated} parameters and the error "
            f"takes at least {count + _shortfall(setup)}. Add years, choose the schaefer or fox model, or fix a "
            "parameter under [stock]."
        )
    return search(setup)


def _feasible(optimum: Optimum) -> Optimum:
    require(math.isfinite(optimum.nll), INFEASIBLE)
    return optimum


def profile_of(name: str, setup: Setup, optimum: Optimum) -> tuple[Optimum, Profile]:
    """The profile of r, K or m over its range, and the optimum, which the profile may have bettered."""
    a = setup.names.index(name)
    low, high = setup.problem.lower[a], setup.problem.upper[a]
    values = low + (high - low) * np.linspace(0, 1, 15) ** (1.5 if name == "m" else 1)
    if name != "m":  # These are often known to within a small part of their range.
        values = np.unique(np.clip([*values, *(optimum.found[a] + np.linspace(-0.6, 0.6, 12))], low, high))
    points: list[Optimum] = []
    for _ in range(3):  # The later rounds look where the interval seems to end.
        points += profile(setup, optimum, a, values)
        rival = min(points, key=lambda point: point.nll)
        if rival.nll < optimum.nll - 1e-6:
            optimum = search(setup, rival.found[None])
        rows = sorted((point.found[a], max(point.nll - optimum.nll, 0)) for point in (*points, optimum))
        result = Profile(*np.array(rows).T)
        values = np.array([end for end in result.interval if low < end < high])
    return optimum, replace(result, values=setup.value(name, np.outer(result.values, np.ones(len(setup.names)))))
