"""A fit's checklist, priors, diagnostics and rival models as tables. Each function gives none where there are none."""

import math
from collections.abc import Mapping

from analysis import diagnostics
from analysis.render.blocks import Column, Table, numbers, shares, words
from scenarios.case.loading import Case
from simulator.fitting.result import Fit
from simulator.wording import listed, readable


def checklist(fit: Fit) -> list[Table]:
    """What passed."""
    rows = diagnostics.checklist(fit)
    outcomes = {True: "passed", False: "FAILED", None: "not made"}
    columns = [
        words("Check", (row["check"] for row in rows)),
        words("Outcome", (outcomes[row["passed"]] for row in rows)),
    ]
    return [Table("Checklist", [*columns, words("Detail", (row["detail"] for row in rows))])] if rows else []


def priors(fit: Fit) -> list[Table]:
    """Every prior, as a scenario would give it."""
    if not fit.priors:
        return []
    columns = [
        words("Parameter", fit.priors),
        words("Prior", map(str, fit.priors.values())),
        words("From", ("default" if name in fit.defaulted else "scenario" for name in fit.priors)),
    ]
    return [Table("Priors", columns, note="A lognormal is [median, log-sd]. Each is cut by its parameter's range.")]


def details(fit: Fit) -> list[Table]:
    """The tests of each index, with the Kobe probabilities and Mohn's rho."""
    found = diagnostics.records(fit)
    if not found:
        return []
    rows, looked = found["residuals"], fit.retrospective

    def column(header: str, values: list[float]) -> Column:
        return Column(header, [f"{value:.2f}" if math.isfinite(value) else "-" for value in values])

    headers = {"runs_p": "Runs p", "autocorrelation": "Lag-1 correlation", "predictive_p": "Predictive p"}
    columns = [words("Index", (row["index"] for row in rows)), Column("Values", [str(row["count"]) for row in rows])]
    columns += [column(header, [row[key] for row in rows]) for key, header in headers.items()]
    columns.append(shares("In 95% band", (row["inside"] for row in rows), decimals=0))
    chances = "; ".join(f"{row['meaning'].lower()} {row['probability']:.0%}" for row in found["kobe"])
    note = f"The Kobe quadrants in the last year: {chances}."
    if looked:
        columns.append(column("MASE", [looked.mase.get(row["index"], math.nan) for row in rows]))
        labels = ("biomass", "B/B_MSY", "F/F_MSY")
        rho = listed(f"{value:+.2f} for {label}" for label, value in zip(labels, looked.rho.values(), strict=True))
        note += f" Mohn's rho over {len(looked.paths) - 1} peels is {rho}."
    return [Table("The indices against the fit", columns, note=note)]


def models(case: Case, fit: Fit, rivals: Mapping[str, Fit]) -> list[Table]:
    """The scenario's model beside its rivals."""
    rows = diagnostics.models(case, fit, rivals)
    if not rows or fit.criterion is None:
        return []
    key = fit.criterion[0]
    names = [
        f"{row['name']} ({row['covariate']})" if row["name"] not in rivals and row["covariate"] else row["name"]
        for row in rows
    ]
    columns = [words("Model", names), words("Verdict", (row["verdict"] for row in rows))]
    columns += [
        Column(header, [f"{row[name]:.1f}" for row in rows])
        for name, header in ((key, {"dic": "DIC", "aicc": "AICc"}[key]), ("delta", "Gap"))
    ]
    sizes = {"msy": "MSY", "B_msy": "B_MSY", "B_lim": "B_lim"}
    columns += [numbers(header, (row[name] for row in rows), case.units.catch or "") for name, header in sizes.items()]
    rates = {"F_msy": "F_MSY", "F_01": "F_0.1", "F": "Latest F"}
    columns += [Column(header, [readable(row[name]) for row in rows]) for name, header in rates.items()]
    note = (
        "The best comes first; a gap under 2 means little. The marked model is the scenario's own, which is the one "
        "projected."
    )
    return [Table("Models compared", columns, [row["name"] not in rivals for row in rows].index(True), note)]
