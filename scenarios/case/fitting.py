"""From a scenario's keys to its fit, its diagnostics and its rivals."""

from dataclasses import replace
from functools import partial
from typing import Any

from scenarios.case.loading import Case
from scenarios.schema import keys as schema
from scenarios.schema import limits
from simulator.errors import InputError, require
from simulator.fitting import equilibrium, mle, peels
from simulator.fitting.bayes import posterior
from simulator.fitting.bayes.sampler import Sampling
from simulator.fitting.model import Form, Model
from simulator.fitting.priors import Prior
from simulator.fitting.result import Fit, given
from simulator.model.environment import Effect
from simulator.model.population import Stock
from simulator.model.series import Series
from simulator.parallel import SERIAL, Workers


def fit(case: Case, workers: Workers, draws: int = 0) -> Fit:
    """Fit the stock with at least `draws` bootstrap refits, or take it as given."""
    scenario, stock = case.scenario, case.scenario.stock
    if case.observed is None:
        return given(Stock(stock.r, stock.K, stock.q, stock.shape, stock.biomass, stock.timing), stock.model)
    return _fit(scenario, workers, draws, case.observed.series, model(scenario, case.observed.series))


def diagnosed(scenario: schema.Scenario, fitted: Fit, workers: Workers) -> Fit:
    """The fit with the slow diagnostics that the scenario asks for."""
    keys = scenario.diagnostics
    if fitted.history is None or not keys.changed():
        return fitted
    series = fitted.history.series
    asked = model(scenario, series)
    if keys.profiles:
        plain = replace(asked, priors={}, test_unfished_start=False)
        setup, optimum = fitted.optimum or mle.best_fit(series, plain)[:2]
        names = [name for name in ("r", "K", "m") if name in setup.free]
        found = workers.map(partial(mle.profile_of, setup=setup, optimum=optimum), names, "Profiles")
        fitted = replace(fitted, profiles={name: profile for name, (_, profile) in zip(names, found, strict=True)})
    if keys.peels:
        refit = partial(_fit, scenario, SERIAL, 0) if fitted.method == "bayes" else mle.point_fit
        looked = peels.retrospective(fitted, asked, refit, keys.peels, workers)
        fitted = replace(fitted, retrospective=looked).with_findings(*peels.findings(looked))
    return fitted


def rivals(case: Case, workers: Workers) -> tuple[dict[str, Fit], tuple[str, ...]]:
    """The scenario's other models, fitted to the same data by the same method, and a note on each that cannot be."""
    fits, notes = {}, []
    for rival in case.scenario.rival:
        assert case.observed is not None
        own = reshaped(model(case.scenario, case.observed.series), rival.model)
        effect, column = None, rival.column or (own.effect.column if own.effect else None)
        if column and rival.effect != "none":
            base = own.effect or Effect(column)
            effect = Effect(column, rival.effect or base.kind, rival.on or base.on)
        other = replace(own, timing=rival.timing or own.timing, effect=effect)
        try:
            fits[rival.name] = _fit(case.scenario, workers, 0, case.observed.series, other)
        except InputError as error:
            notes.append(f"The rival {rival.name!r} could not be fitted, and is left out of the comparison. {error}")
    return fits, tuple(notes)


def model(scenario: schema.Scenario, series: Series) -> Model:
    """The model that a scenario asks to fit."""
    stock, env, priors = scenario.stock, scenario.environment, scenario.fit.priors.model_dump(exclude_none=True)
    values = [*priors.items(), *stock.model_dump(include={"r", "K", "m", "initial_depletion"}).items()]
    effort_index = scenario.economics.effort_index if scenario.economics else None
    main = effort_index or next(iter(series.indices))
    q = {main: stock.q} if isinstance(stock.q, float) else stock.q or {}
    on_q = priors.pop("q", {})
    on_q = {main: on_q} if any(isinstance(each, list) for each in on_q.values()) else on_q
    require(not on_q.keys() & q.keys(), "[fit.priors] q: [stock] fixes it. Remove one of the two.")
    priors |= {f"q {name}": prior for name, prior in on_q.items()}
    return Model(
        form=stock.model,
        timing=stock.timing,
        fixed={name: value for name, value in values if isinstance(value, float)},
        q=q,
        initial_biomass=stock.initial_biomass,
        test_unfished_start=stock.initial_depletion == "auto" and stock.initial_biomass is None,
        ranges={name: (ends[0], ends[1]) for name, ends in scenario.fit.ranges if ends},
        priors={name: _prior(each) for name, each in priors.items() if isinstance(each, dict)},
        effort_index=effort_index,
        effect=Effect(env.column, env.effect, env.on or "K", tuple(env.breaks)) if env else None,
    )


def reshaped(own: Model, form: Form | None) -> Model:
    """A model with another form, if one is given, and without what it said of m."""
    if form is None:
        return own
    fixed = {name: value for name, value in own.fixed.items() if name != "m"}
    priors = {name: prior for name, prior in own.priors.items() if name != "m" or form == "pella"}
    return replace(own, form=form, fixed=fixed, priors=priors)


def _fit(scenario: schema.Scenario, workers: Workers, draws: int, series: Series, asked: Model) -> Fit:
    keys, seed = scenario.fit, scenario.projection.seed
    if keys.method == "equilibrium":
        return equilibrium.fit(series, asked, draws, seed)
    if keys.method == "mle":
        return mle.fit(series, asked, draws, seed, workers)
    limits.check_sampling(keys.chains, keys.draws, len(series.years))
    return posterior.fit(
        series, asked, Sampling(keys.chains, keys.draws, keys.warmup, keys.target_accept), seed, workers
    )


def _prior(distribution: dict[Any, list[float]]) -> Prior:
    ((family, (a, b)),) = distribution.items()
    return Prior(family, a, b)
