"""The equilibrium method as a fit: the variant asked for, its rivals, its draws and its verdict."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

import numpy as np

from simulator.arrays import Floats, Values
from simulator.errors import InputError
from simulator.fitting.model import SHAPES, Model, check_indices
from simulator.fitting.result import DRAWS, Finding, Fit, History
from simulator.fitting.two_stage import Sample, Variant, regress
from simulator.model.environment import Effect
from simulator.model.equilibrium import Settled
from simulator.model.series import Series
from simulator.wording import listed, readable

_DYNAMIC = 'Fit the dynamic model too (method = "mle"), and trust that one where they differ.'


def fit(series: Series, model: Model, draws: int = DRAWS, seed: int = 1) -> Fit:
    """Regress CPUE on effort, and on the covariate if the model has one."""
    check_indices(series, model)
    index = model.effort_index or next(iter(series.indices))
    sample, notes = _sample(series, index, model.effect)
    variant = regress(sample, model.form, model.effect)
    past = sample.covariate[variant.periods[-1].rows] if variant.periods else np.zeros(1)
    coefficients = tuple(variant.periods[-1].G.coefficients) if variant.periods else ()
    best = Settled(variant.a, variant.b, SHAPES[model.form], sample.cpue[-1], past.mean(), coefficients)

    a, b, drawn = variant.refit(_resample(variant, max(draws, DRAWS), seed))
    stocks = replace(best, a=a, b=b, coefficients=drawn)
    predicted, effort = np.full((2, len(series.years)), np.nan)
    predicted[sample.years - series.years[0]], effort[sample.years - series.years[0]] = variant.cpue, sample.effort
    result = Fit(
        method="equilibrium",
        model=model.form,
        best=best,
        draws=stocks,
        estimates={name: float(value) for name, value in _quantities(best).items()},
        # A draw whose yield never stops rising has no MSY, which for an interval means an endless one.
        samples={name: np.where(np.isnan(row), np.inf, row) for name, row in _quantities(stocks).items()},
        history=History(series, index, effort, {index: predicted}),
        effect=model.effect,
        past_covariate=past if model.effect else None,
        variants=(variant, *_rivals(variant)),
        notes=notes,
    )
    return replace(result, findings=tuple(_judge(result, variant)))


def _sample(series: Series, index: str, effect: Effect | None) -> tuple[Sample, tuple[str, ...]]:
    rows = np.isfinite(series.indices[index])
    years, catch, cpue = series.years[rows], series.catch[rows], series.indices[index][rows]
    effort, notes = catch / cpue, []
    if others := [name for name in series.indices if name != index]:
        notes.append(f"The equilibrium method takes one index, {index}. It does not use {listed(others)}.")
    if series.effort is not None and (known := (series.effort[rows] > 0) & (effort > 0)).any():
        recorded = series.effort[rows]
        if 0.5 < np.median(recorded[known] / effort[known]) < 2:
            if (gap := np.abs(recorded[known] / effort[known] - 1).max()) > 0.1:
                notes.append(f"The recorded effort is used, though it differs from catch / {index} by up to {gap:.0%}.")
            effort = np.where(known, recorded, effort)
        else:
            notes.append(f"The recorded effort is not in the units of catch / {index}, which is used in its place.")
    covariate = effect.values(years, series.covariates[effect.column][rows]) if effect else np.zeros(len(years))
    return Sample(years, catch, cpue, effort, covariate), tuple(notes)


def _resample(variant: Variant, count: int, seed: int) -> Floats:
    """The CPUE plus resampled residuals, a column a draw.

    The two stages are fitted in turn, so refitting their own fitted values would not give them back. Adding the
    residuals to the observations keeps the draws centred on the estimate.
    """
    cpue = variant.sample.cpue[:, None]
    residuals = variant.sample.cpue - variant.cpue
    residuals = (residuals - residuals.mean()) * np.sqrt(len(cpue) / max(len(cpue) - variant.size, 1))
    noise = np.random.default_rng([seed, 0]).choice(residuals, (count, len(cpue))).T
    return np.asarray(np.maximum(cpue + noise, 0.1 * cpue))


def _quantities(stock: Settled) -> dict[str, Values]:
    return {"a": stock.a, "b": stock.b, "msy": stock.msy, "effort_msy": stock.F_msy, "cpue_msy": stock.B_msy}


def _rivals(variant: Variant) -> Iterator[Variant]:
    """Every other variant that the data can support."""
    asked, effects = variant.effect, list[Effect | None]([None])
    if asked:
        periods = dict.fromkeys([(), asked.breaks])
        effects += [replace(asked, kind=kind, breaks=breaks) for kind in ("linear", "quadratic") for breaks in periods]
    for form in SHAPES:
        for effect in effects:
            if (form, effect) != (variant.form, asked):
                with suppress(InputError):
                    yield regress(variant.sample, form, effect)


def _judge(fit: Fit, variant: Variant) -> Iterator[Finding]:
    low, high = fit.interval("msy", 0.9)
    if variant.b <= 0:
        yield Finding("unidentified", "CPUE does not fall with effort, so the curve has no peak and no MSY.", _DYNAMIC)
    elif not fit.best.msy > 0:
        yield Finding("unidentified", "At the covariate's usual value the yield curve has no peak.", "Try Schaefer.")
    elif high > 10 * low:
        top = f"to {readable(high)}" if high < np.inf else "upward without end"
        yield Finding("unidentified", f"The 90% interval for MSY runs from {readable(low)} {top}.", _DYNAMIC)
    yield Finding(
        "weak",
        "Equilibrium methods take each year's catch as sustainable, and so tend to overstate MSY, above all where a "
        "stock was being fished down.",
        _DYNAMIC,
    )
    if variant.b > 0 and variant.line.p[1] > 0.05:
        yield Finding("weak", f"CPUE does not clearly fall with effort (p = {variant.line.p[1]:.2g}).", _DYNAMIC)
    if fit.best.F_msy > variant.sample.effort.max():
        yield Finding("weak", "The effort at MSY is above any effort in the data, so it is an extrapolation.", _DYNAMIC)
    if variant.effect and (last := variant.periods[-1]).G.p_of_F > 0.05:
        yield Finding(
            "weak",
            f"The effect of {variant.effect.column} in {last.years[0]}-{last.years[1]} may be chance "
            f"(p = {last.G.p_of_F:.2g}).",
            "See whether the advice differs without [environment].",
        )
