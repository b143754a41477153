"""Maximum likelihood from start to finish: search, profile, bootstrap and verdict."""

import math
from dataclasses import replace

import numpy as np

from simulator.arrays import Floats, Values
from simulator.errors import InputError, require
from simulator.fitting import bootstrap
from simulator.fitting.effect_test import against_none
from simulator.fitting.likelihood import SHAPE
from simulator.fitting.model import Model, Setup, set_up
from simulator.fitting.result import DRAWS, Finding, Fit, History, Profile, quantities
from simulator.fitting.search import Optimum, profile, search
from simulator.fitting.verdict import judge
from simulator.parallel import SERIAL, Workers
from simulator.population import fished
from simulator.series import Series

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
        optimum, profiles["m"] = _profile_shape(setup, optimum)
    refits = bootstrap.refit(setup, optimum, bootstrap.resample(setup, optimum, max(draws, DRAWS), seed), workers)

    history = _history(setup, optimum, refits)
    final = history.biomass[-1] / setup.scale
    estimates = {name: float(value) for name, value in _quantities(setup, optimum.found, final).items()}
    samples = _quantities(setup, refits.found, refits.final_biomass)
    result = Fit(
        method="mle",
        model=model.form,
        best=setup.stock(optimum.found, final),
        draws=setup.stock(refits.found, refits.final_biomass),
        estimates=estimates,
        samples={name: row for name, row in samples.items() if name == "msy" or name not in _known(setup)},
        history=history,
        nll=optimum.nll,
        optimum=(setup, optimum),
        profiles=profiles,
        effect=model.effect,
        past_covariate=setup.response.past if setup.response else None,
        effect_test=effect_test,
        notes=notes,
    )
    findings = (*judge(setup, optimum.found, refits.found, result), *left_out)
    return replace(result, findings=tuple(sorted(findings, key=lambda finding: finding.verdict != "unidentified")))


def best_fit(series: Series, model: Model) -> tuple[Setup, Optimum, tuple[str, ...]]:
    """The global optimum alone, with a note on what was decided about the initial depletion."""
    setup = set_up(series, model)
    if not model.test_unfished_start:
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
            name != model.effort_index and name not in model.q,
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
    return setup.estimated + len(setup.spans) + 1 - len(setup.log_index)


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
    require(
        math.isfinite(optimum.nll),
        "No stock within the fixed values and ranges could have supplied these catches: it runs out of fish. Check "
        "that K and initial_biomass are in the units of the catch, and raise them or widen [fit.ranges].",
    )
    return optimum


def _profile_shape(setup: Setup, optimum: Optimum) -> tuple[Optimum, Profile]:
    """The profile of m, and the optimum, which the profile may have bettered."""
    low, high = setup.problem.lower[SHAPE], setup.problem.upper[SHAPE]
    values = low + (high - low) * np.linspace(0, 1, 15) ** 1.5
    points: list[Optimum] = []
    for _ in range(3):  # The later rounds look where the interval seems to end.
        points += profile(setup, optimum, SHAPE, values)
        rival = min(points, key=lambda point: point.nll)
        if rival.nll < optimum.nll - 1e-6:
            optimum = search(setup, rival.found[None])
        rows = sorted((point.found[SHAPE], max(point.nll - optimum.nll, 0)) for point in (*points, optimum))
        result = Profile(*np.array(rows).T)
        values = np.array([end for end in result.interval if low < end < high])
    return optimum, result


def _known(setup: Setup) -> set[str]:
    """The quantities that were given, and so have no interval."""
    known = {"r", "K", "m", "initial_depletion"} - set(setup.free)
    if setup.model.initial_biomass is not None and "K" in setup.free:
        known.remove("initial_depletion")
    return known | ({"q"} if setup.effort_index in setup.model.q else set())


def _quantities(setup: Setup, found: Floats, final_biomass: Values) -> dict[str, Values]:
    stock = setup.stock(found, final_biomass)
    values = quantities(stock) | {name: setup.value(name, found) for name in setup.names}
    if setup.model.initial_biomass:
        first = stock.at(setup.response.past[0]) if setup.response else stock
        values["initial_depletion"] = setup.model.initial_biomass / first.K
    return values


def _history(setup: Setup, optimum: Optimum, refits: bootstrap.Refits) -> History:
    _, (path,), (residuals,) = setup.trace(optimum.found[None])
    biomass, series = path * setup.scale, setup.series
    q = {name: float(value) for name, value in setup.catchabilities(optimum.found).items()}
    predicted = {name: value * fished(biomass[:-1], biomass[1:], setup.model.timing) for name, value in q.items()}
    observed = series.indices[setup.effort_index]
    return History(
        series=series,
        effort_index=setup.effort_index,
        effort=series.catch / np.where(np.isnan(observed), predicted[setup.effort_index], observed),
        predicted=predicted,
        q=q,
        q_draws=setup.catchabilities(refits.found),
        sigma={name: float(np.sqrt(np.mean(residuals[span] ** 2))) for name, span in setup.spans.items()},
        biomass=biomass,
        biomass_draws=refits.paths * setup.scale,
    )
