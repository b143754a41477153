"""A fit's checklist, priors, diagnostics and rival models as tables. Each function gives none where there are none."""

import math

from analysis.render.blocks import Block, Column, Passage, Table, fixed, numbers, shares, words
from analysis.studies.assessment import Assessed
from analysis.views.fit import frames
from analysis.views.phrases import say
from simulator.errors import note
from simulator.fitting.fit import Fit
from simulator.fitting.methods import method
from simulator.fitting.mle.record import Likelihood
from simulator.wording import listed, readable


def checklist(assessed: Assessed) -> list[Table]:
    """What passed."""
    rows = frames.checklist(assessed)
    outcomes = {True: "passed", False: "FAILED", None: "not made"}
    columns = [
        words("Check", (row["check"] for row in rows)),
        words("Outcome", (outcomes[row["passed"]] for row in rows)),
    ]
    return [Table("Checklist", [*columns, words("Detail", (row["detail"] for row in rows))])] if rows else []


def priors(fit: Fit) -> list[Table]:
    """Every prior, as a scenario would give it."""
    if not fit.priors.used:
        return []
    columns = [
        words("Parameter", fit.priors.used),
        words("Prior", map(str, fit.priors.used.values())),
        words("From", ("default" if name in fit.priors.defaulted else "scenario" for name in fit.priors.used)),
    ]
    return [Table("Priors", columns, note="A lognormal is [median, log-sd]. Each is cut by its parameter's range.")]


def effect_test(fit: Fit) -> list[Passage]:
    """The dynamic model against the same without its covariate."""
    test, effect = fit.details.effect_test if isinstance(fit.details, Likelihood) else None, fit.effect
    if test is None or effect is None:
        return []
    if math.isinf(test.nll_without):
        text = "Without it, no stock within the ranges could have supplied the catches."
    else:
        p = "" if math.isnan(test.p) else " (p < 0.001)" if test.p < 0.001 else f" (p = {test.p:.3f})"
        text = f"Without it nll is {test.nll_without:.3f}. Adding it changes AIC by {test.aic_change:+.1f}{p}."
        text += " The test takes the errors as independent: a run of residuals on one side makes it too eager."
    supports = "support" if test.supported else "do not support"
    return [Passage(f"The data {supports} an effect of {effect.column} on {effect.on}", [text])]


def details(assessed: Assessed) -> list[Table]:
    """The tests of each index, with the Kobe probabilities and Mohn's rho."""
    found = frames.records(assessed)
    if not found:
        return []
    rows, looked = found["residuals"], assessed.retrospective
    headers = {"runs_p": "Runs p", "autocorrelation": "Lag-1 correlation", "predictive_p": "Predictive p"}
    columns = [words("Index", (row["index"] for row in rows)), Column("Values", [str(row["count"]) for row in rows])]
    columns += [fixed(header, [row[key] for row in rows], 2) for key, header in headers.items()]
    columns.append(shares("In 95% band", (row["inside"] for row in rows), decimals=0))
    chances = "; ".join(f"{row['meaning'].lower()} {row['probability']:.0%}" for row in found["kobe"])
    remark = f"The Kobe quadrants in the last year: {chances}."
    if looked:
        columns.append(fixed("MASE", [looked.mase.get(row["index"], math.nan) for row in rows], 2))
        labels = ("biomass", "B/B_MSY", "F/F_MSY")
        rho = listed(f"{value:+.2f} for {label}" for label, value in zip(labels, looked.rho.values(), strict=True))
        remark += f" Mohn's rho over {len(looked.paths) - 1} peels is {rho}."
    return [Table("The indices against the fit", columns, note=remark)]


def counterpart(assessed: Assessed) -> list[Block]:
    """The fit beside the best estimate of the method that it names, and whether the two agree."""
    fit, other, name = assessed.fit, assessed.counterpart, method(assessed.case.scenario.fit.method).counterpart
    if other is None:
        return [Passage(say(note(f"beside_{name}")), [say(note("counterpart_failed"))])] if name else []
    found = frames.beside(fit, other)
    disagree = [note(each) for each in found.pop("disagree")]
    columns = [
        words("Quantity", (say(note(each)) for each in found)),
        Column(say(note("this_fit")), [readable(fit.estimates[each]) for each in found]),
        Column(say(note(f"{name}_name")), [readable(value) for value in found.values()]),
    ]
    verdict = note("methods_disagree", quantities=disagree) if disagree else note("methods_agree")
    return [Table(say(note(f"beside_{name}")), columns, note=say(verdict))]


def models(assessed: Assessed) -> list[Table]:
    """The scenario's model beside its rivals."""
    rows, criterion = frames.models(assessed), assessed.fit.details.criterion()
    if not rows or criterion is None:
        return []
    key, case, rivals = criterion[0], assessed.case, assessed.rivals
    names = [
        f"{row['name']} ({row['covariate']})" if row["name"] not in rivals and row["covariate"] else row["name"]
        for row in rows
    ]
    columns = [words("Model", names), words("Verdict", (row["verdict"] for row in rows))]
    columns += [
        Column(header, [f"{row[name]:.1f}" for row in rows])
        for name, header in ((key, say(note(key))), ("delta", "Gap"))
    ]
    sizes = {"msy": "MSY", "B_msy": "B_MSY", "B_lim": "B_lim"}
    columns += [numbers(header, (row[name] for row in rows), case.units.catch or "") for name, header in sizes.items()]
    rates = {"F_msy": "F_MSY", "F_01": "F_0.1", "F": "Latest F"}
    columns += [Column(header, [readable(row[name]) for row in rows]) for name, header in rates.items()]
    remark = (
        "The best comes first; a gap under 2 means little. The marked model is the scenario's own, which is the one "
        "projected."
    )
    return [Table("Models compared", columns, [row["name"] not in rivals for row in rows].index(True), remark)]
