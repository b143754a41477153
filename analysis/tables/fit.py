"""A fit in words and a table."""

from __future__ import annotations

from typing import TYPE_CHECKING

from analysis.labels import unit_of
from analysis.render.blocks import Block, Column, Passage, Table, labelled, words
from analysis.tables import diagnostics, environment, regressions
from scenarios.case.loading import Case
from simulator.fitting.result import Fit
from simulator.wording import listed, readable

if TYPE_CHECKING:
    from analysis.assessment import Assessment

MODELS = {"pella": "Pella-Tomlinson", "schaefer": "Schaefer", "fox": "Fox"}
_VERDICTS = {
    "sound": ("good", "The data determine the stock, and the fit passes its checks."),
    "weak": ("caution", "MSY is determined, but:"),
    "unidentified": ("bad", "This fit does not determine the stock. Base no advice on these numbers."),
}


def fit_tables(assessment: Assessment) -> list[Block]:
    """Everything to say of a fit."""
    case, fit = assessment._case, assessment._fit
    opening: list[Block] = [Passage(case.title, [describe(fit)]), *diagnostics.checklist(fit), estimates(case, fit)]
    return [*opening, *evidence(assessment), *diagnostics.details(fit), *verdict(fit), *notes(case, fit)]


def evidence(assessment: Assessment) -> list[Block]:
    """What the estimates rest on: priors, tests, regressions and rival models."""
    case, fit = assessment._case, assessment._fit
    own: list[Block] = [*diagnostics.priors(fit), *environment.effect_test(fit), *regressions.tables(case, fit)]
    return [*own, *diagnostics.models(case, fit, assessment._rivals)]


def describe(fit: Fit) -> str:
    """The model and the data, in a sentence."""
    model, effect = f"{MODELS[fit.model]} model", fit.effect
    if fit.history is None:
        return f"{model} with given parameters."
    if effect is not None:
        model += f" with a {effect.kind} effect of {effect.column} on {effect.on if fit.has_biomass else 'CPUE'}"
    if fit.variants:
        years = fit.variants[0].sample.years
        return f"{model}, fitted by equilibrium regression to {len(years)} years of CPUE in {years[0]}-{years[-1]}."
    series = fit.history.series
    count = sum(int((values > 0).sum()) for values in series.indices.values())
    data = f"the catches of {series.years[0]}-{series.years[-1]} and {count} values of {listed(series.indices)}"
    if fit.method == "bayes":
        return f"Bayesian state-space {model}, fitted to {data}."
    return f"{model}, fitted by {'penalized ' * bool(fit.priors)}maximum likelihood to {data} (nll {fit.nll:.3f})."


def estimates(case: Case, fit: Fit) -> Table:
    """Each quantity with its interval."""
    past, catch, effect = fit.history, case.units.catch, fit.effect
    now = f"in {past.series.years[-1] + 1}" if past else "now"
    labels = {
        "a": labelled("a, CPUE at no effort", unit_of("cpue", case)),
        "b": "b, its fall with effort",
        "r": "r, growth rate",
        "K": labelled("K, unfished biomass", catch),
        "m": "m, shape",
        "q": "q, catchability" + (f" of {past.effort_index}" if past and len(past.q) > 1 else ""),
        "beta1": "beta1, linear effect",
        "beta2": "beta2, quadratic effect",
        "initial_depletion": f"Biomass / K in {past.series.years[0]}" if past else "",
        "process_variance": "Process variance",
        "observation_variance": "Observation variance"
        + (f" of {past.effort_index}" if past and len(past.q) > 1 else ""),
        "msy": labelled("MSY", catch),
        "effort_msy": labelled("Effort at MSY", unit_of("effort", case)),
        "cpue_msy": labelled("CPUE at MSY", unit_of("cpue", case)),
        "B_msy": labelled("B_MSY", catch),
        "biomass": labelled(f"Biomass {now}", catch),
        "biomass_over_B_msy": f"Biomass / B_MSY {now}",
    }
    if effect and effect.kind == "proportional":
        labels[effect.on] += f", per unit of {effect.column}"
    names = [name for name in labels if name in fit.estimates]
    columns = [
        words("Quantity", (labels[name] for name in names)),
        Column("Estimate" if past else "Value", [readable(fit.estimates[name], 3 if past else 4) for name in names]),
    ]
    if not past:
        return Table("The stock", columns)
    spans = [" to ".join(map(readable, fit.interval(name))) if name in fit.samples else "fixed" for name in names]
    note = f"Intervals are from {len(fit.samples['msy']):,} bootstrap refits."
    if fit.convergence:
        note = f"Estimates are the medians of {fit.convergence.draws:,} posterior draws."
    if effect and fit.past_covariate is not None:
        period = " in the last period" if effect.breaks else ""
        note += (
            f" MSY and its kin are at {readable(fit.past_covariate.mean(), 4)}, the mean of {effect.column}{period}."
        )
    return Table("The stock", [*columns, Column("95% interval", spans)], note=note)


def verdict(fit: Fit) -> list[Passage]:
    """The verdict with its reasons, if there is one. A remedy that several reasons share is given once."""
    if fit.verdict is None:
        return []
    tone, meaning = _VERDICTS[fit.verdict]
    reasons: dict[str, list[str]] = {}
    for finding in fit.findings:
        reasons.setdefault(finding.remedy, []).append(finding.reason)
    lines = [" ".join([*found, remedy]) for remedy, found in reasons.items()]
    return [Passage(f"The fit is {fit.verdict}", [meaning, *lines], tone)]


def notes(case: Case, fit: Fit, *more: str) -> list[Passage]:
    """What was done to the data and what was assumed, if anything."""
    lines = [*(case.observed.notes if case.observed else ()), *fit.notes, *more]
    return [Passage("Notes", ["", *lines])] if lines else []
