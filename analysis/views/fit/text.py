"""A fit in words and a table."""

from analysis.render.blocks import Block, Column, Passage, Table, labelled, words
from analysis.studies.assessment import Assessed
from analysis.views.fit import diagnostics, frames, regressions
from analysis.views.labels import unit_of
from analysis.views.phrases import say
from simulator.errors import note
from simulator.fitting.fit import Fit
from simulator.wording import readable

_VERDICTS = {
    "sound": ("good", "The data determine the stock, and the fit passes its checks."),
    "weak": ("caution", "MSY is determined, but:"),
    "unidentified": ("bad", "This fit does not determine the stock. Base no advice on these numbers."),
}


def screen(assessed: Assessed) -> list[Block]:
    """Everything to say of a fit."""
    closing: list[Block] = [*diagnostics.details(assessed), *verdict(assessed.fit), *notes(assessed)]
    return [opening(assessed), *diagnostics.checklist(assessed), estimates(assessed), *evidence(assessed), *closing]


def opening(assessed: Assessed) -> Passage:
    """The title, over the model and the data in a sentence."""
    fit, effect = assessed.fit, assessed.fit.effect
    subject = {"model": note(fit.model.form)}
    if effect is not None:
        facts = {"effect": note(effect.kind), "column": effect.column, "on": effect.on if fit.has_biomass else "CPUE"}
        subject["model"] = note("model_with_effect", **subject, **facts)
    if fit.history is not None:
        years, indices = fit.past.series.years, fit.past.series.indices
        count = sum(int((values > 0).sum()) for values in indices.values())
        subject["data"] = note("data", first=years[0], last=years[-1], count=count, indices=list(indices))
    return Passage(assessed.case.title, [say(fit.details.description(**subject))])


def evidence(assessed: Assessed) -> list[Block]:
    """What the estimates rest on: priors, tests, regressions and rival models."""
    case, fit = assessed.case, assessed.fit
    own: list[Block] = [*diagnostics.priors(fit), *diagnostics.effect_test(fit), *regressions.tables(case, fit)]
    return [*own, *diagnostics.counterpart(assessed), *diagnostics.models(assessed)]


def estimates(assessed: Assessed) -> Table:
    """Each quantity with its interval."""
    case, fit = assessed.case, assessed.fit
    past, catch, effect = fit.history, case.units.catch, fit.effect
    now = f"in {past.series.years[-1] + 1}" if past else "now"
    of_index = f" of {past.effort_index}" if past and len(past.predicted) > 1 else ""
    labels = {
        "a": labelled("a, CPUE at no effort", unit_of("cpue", case)),
        "b": "b, its fall with effort",
        "r": "r, growth rate",
        "K": labelled("K, unfished biomass", catch),
        "m": "m, shape",
        "q": f"q, catchability{of_index}",
        "beta1": "beta1, linear effect",
        "beta2": "beta2, quadratic effect",
        "initial_depletion": f"Biomass / K in {past.series.years[0]}" if past else "",
        "process_variance": "Process variance",
        "observation_variance": f"Observation variance{of_index}",
        "autocorrelation": "Autocorrelation of the process error",
        "fishing_pressure": "Mean F / F_MSY in the years with an index",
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
    remark = say(note(f"{fit.details.method}_intervals", count=len(fit.samples["msy"])))
    if effect:
        period = " in the last period" if effect.breaks else ""
        remark += f" MSY and its kin are at {readable(past.baseline.mean(), 4)}, the mean of {effect.column}{period}."
    return Table("The stock", [*columns, Column("95% interval", spans)], note=remark)


def verdict(fit: Fit) -> list[Passage]:
    """The verdict with its reasons, if there is one. A remedy that several reasons share is given once."""
    if fit.verdict is None:
        return []
    tone, meaning = _VERDICTS[fit.verdict]
    reasons: dict[str, list[str]] = {}
    for finding in fit.findings:
        reasons.setdefault(say(finding.remedy), []).append(say(finding.reason))
    lines = [" ".join([*found, remedy]) for remedy, found in reasons.items()]
    return [Passage(f"The fit is {fit.verdict}", [meaning, *lines], tone)]


def notes(assessed: Assessed, *more: str) -> list[Passage]:
    """What was done to the data and what was assumed, if anything."""
    lines = [*frames.notes(assessed), *more]
    return [Passage("Notes", ["", *lines])] if lines else []
