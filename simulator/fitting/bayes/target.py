"""From a model and a series to the density that is sampled, with its default priors and its starting points."""

import math
from dataclasses import replace

import numpy as np

from simulator.arrays import Floats
from simulator.errors import InputError, note
from simulator.fitting.bayes.density import Target, density_at
from simulator.fitting.model import Model
from simulator.fitting.parameters import LOG_K, LOG_R, SHAPE
from simulator.fitting.priors import Prior
from simulator.fitting.setup import Setup, set_up
from simulator.model.series import Series

#: m is sampled as a log. This stands for 0, and is Fox's model to the last digit.
_FOX = 1e-300
_LEAST_SHAPE = 1e-3
_VARIANCES = (1e-6, 10.0)
#: A process error whose prior is below this variance is far smaller than any index can see.
_SLIGHT = 0.03**2


def with_defaults(series: Series, model: Model) -> Model:
    """The model with a prior for everything that is estimated. Those of K and q follow the units of the data."""
    model = replace(model, test_unfished_start=False)
    setup = set_up(series, model)
    defaults = {
        "r": Prior("lognormal", 0.3, 0.8),
        "K": Prior("lognormal", 10 * setup.scale, 1.0),
        "m": Prior("lognormal", 0.5, 1.0),
        "initial_depletion": Prior("lognormal", 0.8, 0.5),
        "beta1": Prior("normal", 0.0, 0.5),
        "beta2": Prior("normal", 0.0, 0.5),
    }
    if setup.response is not None:
        driven = defaults[setup.response.effect.on]
        defaults[setup.response.effect.on] = replace(driven, a=driven.a / setup.response.usual)
    priors = {name: prior for name, prior in defaults.items() if name in setup.free}
    for name, values in series.indices.items():
        if name not in model.q:
            typical = float(np.exp(np.nanmean(np.log(values)))) / setup.scale
            priors[f"q {name}"] = Prior("loguniform", typical * 1e-5, typical * 100)
    # Inverse gammas leave large variances open and rule out vanishing ones, which no real index or stock has.
    variances = {
        "process_variance": Prior("inverse_gamma", 1.5, 0.01),
        "observation_variance": Prior("inverse_gamma", 1, 0.01),
    }
    priors |= {name: prior for name, prior in variances.items() if name not in model.fixed}
    # The defaults are cut by the ranges as they stand; only the user's own priors may widen those.
    ranges = {name: setup.range_of(name) for name in priors if name in setup.free}
    return replace(model, priors=priors | dict(model.priors), ranges=ranges | dict(model.ranges))


def target(setup: Setup) -> Target:
    """The density of a model that has all its priors."""
    problem, model, series = setup.problem, setup.model, setup.series
    first_q = sum(not name.startswith("q ") for name in setup.names)
    rows = [
        [*problem.priors[a], problem.lower[a], problem.upper[a], not name.startswith("beta")]
        for a, name in enumerate(setup.names)
    ]
    low, high = problem.lower[SHAPE], problem.upper[SHAPE]
    rows[SHAPE][3:5] = np.log([max(low, min(_LEAST_SHAPE, high / 100)), high] if low < high else [max(low, _FOX)] * 2)
    scalars = rows[:first_q]
    for name, log_q in zip(series.indices, problem.log_q, strict=True):
        scalars.append(rows[setup.names.index(f"q {name}")] if math.isnan(log_q) else [0, 0, 0, log_q, log_q, 1])
    for name in ("process_variance", *["observation_variance"] * len(series.indices)):
        prior = model.priors.get(name)
        ends = prior.widen(*_VARIANCES) if prior else (model.fixed[name],) * 2
        scalars.append([*(prior.row() if prior else (0, 0, 0)), *np.log(np.maximum(ends, 1e-12)), 1])

    which = np.repeat(np.arange(len(series.indices)), np.diff(problem.first))
    errors = np.array([series.errors.get(name, np.zeros(len(series.years))) for name in series.indices])
    observations = np.array([setup.log_index, np.nan_to_num(errors[which, problem.year]) ** 2])
    # With a slight process error, each ln P is all but fixed by the last, and NUTS does better on the errors. With
    # any other it does better on ln P, where a path that runs out of fish is a slope and not a cliff.
    loose = np.full(len(series.years) + 1, _median(model, "process_variance") < _SLIGHT)
    places = np.array([problem.year, which], dtype=np.int64)
    return Target(
        setup.record,
        observations,
        places,
        np.array(scalars, dtype=float),
        loose,
        problem.mid,
        problem.on_K,
        problem.initial_biomass,
        first_q,
    )


def start(setup: Setup, density: Target, rng: np.random.Generator) -> Floats:
    """A random position near the priors' medians, with r and K raised until the stock can supply the catches."""
    model, (low, high) = setup.model, density.scalars[:, 3:5].T
    indices = len(setup.spans)
    names = [*setup.names[: density.first_q], *[""] * indices, "process_variance", *["observation_variance"] * indices]
    values = np.array([_median(model, name) for name in names])
    values[LOG_K] /= setup.scale
    logged = density.scalars[:, 5] == 1
    values[logged] = np.log(np.maximum(values[logged], _FOX))
    values += rng.normal(0, np.where(logged, 0.3, 0.02))

    for _ in range(60):
        values = np.clip(values, low, high)
        level = values[LOG_K] + np.log(0.8 * (setup.response.usual if setup.response and density.on_K else 1))
        values[density.first_q :][:indices] = [setup.log_index[span].mean() - level for span in setup.spans.values()]
        share = np.clip((values - low)[low < high] / (high - low)[low < high], 0.02, 0.98)
        position = np.append(np.log(share / (1 - share)), ~density.loose * (level - values[LOG_K]))
        if math.isfinite(density_at(position, density)[0]):
            return position
        values[[LOG_R, LOG_K]] += 0.05, 0.2
    raise InputError(note("infeasible"))


def _median(model: Model, name: str) -> float:
    return model.priors[name].median if name in model.priors else model.fixed.get(name, 1.0)
