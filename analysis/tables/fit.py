"""A fit in words and a table."""

from analysis.tables.layout import Block, Column, Passage, Table, labelled, unit_of, words
from scenarios.case import Case
from simulator.fitting.result import Fit
from simulator.wording import listed, readable

MODELS = {"pella": "Pella-Tomlinson", "schaefer": "Schaefer", "fox": "Fox"}
_VERDICTS = {
    "sound": ("good", "The data determine the stock, and the fit passes its checks."),
    "weak": ("caution", "MSY is determined, but:"),
    "unidentified": ("bad", "The data do not determine the stock. Base no advice on these numbers."),
}


def fit_tables(case: Case, fit: Fit) -> list[Block]:
    """Everything to say of a fit."""
    return [Passage(case.title, [describe(fit)]), estimates(case, fit), *verdict(fit), *notes(case, fit)]


def describe(fit: Fit) -> str:
    """The model and the data, in a sentence."""
    if fit.history is None:
        return f"{MODELS[fit.model]} model with given parameters."
    series = fit.history.series
    count = sum(int((values > 0).sum()) for values in series.indices.values())
    return (
        f"{MODELS[fit.model]} model, fitted by maximum likelihood to the catches of {series.years[0]}-"
        f"{series.years[-1]} and {count} values of {listed(series.indices)} (nll {fit.nll:.3f})."
    )


def estimates(case: Case, fit: Fit) -> Table:
    """Each quantity with its interval."""
    past, catch = fit.history, case.units.catch
    now = f"in {past.series.years[-1] + 1}" if past else "now"
    labels = {
        "r": "r, growth rate",
        "K": labelled("K, unfished biomass", catch),
        "m": "m, shape",
        "q": "q, catchability" + (f" of {past.effort_index}" if past and len(past.q) > 1 else ""),
        "initial_depletion": f"Biomass / K in {past.series.years[0]}" if past else "",
        "msy": labelled("MSY", catch),
        "effort_msy": labelled("Effort at MSY", unit_of("effort", case.units)),
        "B_msy": labelled("B_MSY", catch),
        "biomass": labelled(f"Biomass {now}", catch),
        "biomass_over_B_msy": f"Biomass / B_MSY {now}",
    }
    names = [name for name in labels if name in fit.estimates]
    columns = [
        words("Quantity", (labels[name] for name in names)),
        Column(
            "Estimate" if past else "Value",
            [readable(fit.estimates[name], 3 if past else 4) for name in names],
        ),
    ]
    if not past:
        return Table("The stock", columns)
    spans = [" to ".join(map(readable, fit.interval(name))) if name in fit.samples else "fixed" for name in names]
    note = f"Intervals are from {len(fit.samples['msy']):,} bootstrap refits."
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
