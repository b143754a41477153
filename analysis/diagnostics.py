"""A fit's checks, diagnostics and rival models, as records for JSON, DataFrames and tables."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import asdict
from typing import Any, TypeAlias

import numpy as np

from scenarios.case.loading import Case
from scenarios.schema.consistency import MAIN
from simulator.fitting.residuals import scatter
from simulator.fitting.result import Fit
from simulator.fitting.status import QUADRANTS, quadrant_chances, status
from simulator.fitting.verdict import mostly_prior
from simulator.model.economics import effort_01
from simulator.wording import listed, readable

Records: TypeAlias = list[dict[str, Any]]

_RESIDUAL_CHECKS = {
    "runs": "No long runs of residuals",
    "autocorrelation": "No autocorrelation",
    "predictive": "Errors of the expected size",
}


def checklist(fit: Fit) -> Records:
    """Each check with its outcome, None if it was not made. Only a fit of the dynamic model has any."""
    if fit.history is None or not fit.has_biomass:
        return []
    return [{"check": check, "passed": passed, "detail": detail} for check, passed, detail in _checks(fit)]


def _checks(fit: Fit) -> Iterator[tuple[str, bool | None, str]]:
    if health := fit.convergence:
        detail = f"R-hat {health.max_rhat:.3f}, {health.min_ess:,.0f} effective draws, {health.divergences} divergent"
        yield "The sampler converged", health.reached, detail
    low, high = fit.interval("msy", 0.9)
    yield "The stock is determined", fit.verdict != "unidentified", f"MSY {readable(low)} to {readable(high)} (90%)"
    if fit.priors:
        assumed = mostly_prior(fit)
        yield "The data outweigh the priors", not assumed, f"not for {listed(assumed)}" if assumed else ""
    tests = scatter(fit)
    for test, check in _RESIDUAL_CHECKS.items():
        failed = [name for name, each in tests.items() if each.failures[test]]
        made = any(math.isfinite(getattr(each, f"{test}_p")) for each in tests.values())
        yield check, not failed if made else None, f"fails for {listed(failed, 4)}" if failed else ""

    looked = fit.retrospective
    detail = f"Mohn's rho {looked.rho['biomass_over_B_msy']:+.2f}" if looked else "ask for peels"
    detail += f"; {looked.unconverged} peels did not converge" if looked and looked.unconverged else ""
    yield "No retrospective bias", looked.steady and not looked.unconverged if looked else None, detail
    scores = [value for value in looked.mase.values() if math.isfinite(value)] if looked else []
    detail = f"MASE up to {max(scores):.2f}" if scores else "no index to forecast" if looked else "ask for peels"
    yield "Forecasts beat the last value", max(scores) < 1 if scores else None, detail
    profiled = {name: each for name, each in fit.profiles.items() if name != "m"}
    flat = [name for name, each in profiled.items() if min(each.excess[[0, -1]]) <= each.CUTOFF]
    detail = f"not for {listed(flat)}" if flat else "" if profiled else "ask for profiles"
    yield "The profiles bound r and K", not flat if profiled else None, detail


def records(fit: Fit) -> dict[str, Records]:
    """The numbers behind the checklist."""
    if fit.history is None or not fit.has_biomass:
        return {}
    chances = quadrant_chances(fit)
    found = {
        "residuals": [
            {"index": name} | {k: v for k, v in vars(each).items() if k != "band"}
            for name, each in scatter(fit).items()
        ],
        "kobe": [{"quadrant": name, "meaning": QUADRANTS[name][2], "probability": p} for name, p in chances.items()],
    }
    if fit.priors:
        found["priors"] = [
            {"quantity": name} | _spread("prior", values) | _spread("posterior", fit.samples[name])
            for name, values in fit.prior_samples.items()
            if name in fit.samples
        ]
    if looked := fit.retrospective:
        years = fit.history.series.years
        found["rho"] = [{"measure": name, "rho": value} for name, value in looked.rho.items()]
        found["mase"] = [{"index": name, "mase": value} for name, value in looked.mase.items()]
        found["hindcast"] = [asdict(each) for each in looked.forecasts]
        found["peels"] = [
            {"peel": peel, "year": years[t]} | {name: values[t] for name, values in path.items()}
            for peel, path in enumerate(looked.paths)
            for t in range(len(path["biomass"]))
        ]
    return found


def models(case: Case, fit: Fit, rivals: Mapping[str, Fit]) -> Records:
    """The scenario's model and its rivals, the lowest criterion first. Empty if there are no rivals."""
    if not rivals or fit.criterion is None:
        return []
    key, rows = fit.criterion[0], []
    for name, each in {MAIN: fit, **rivals}.items():
        assert each.criterion is not None
        row: dict[str, Any] = {
            "name": name,
            "model": each.model,
            "covariate": each.effect.column if each.effect else None,
        }
        row |= {key: each.criterion[1], "delta": math.nan, "verdict": each.verdict}
        row |= {point: each.estimates[point] for point in ("msy", "B_msy")}
        row |= {"B_lim": case.scenario.choice.limit * row["B_msy"], "F_msy": each.estimates["F_msy"]}
        harvest = status(each)[0][1] * each.yearly().F_msy
        rows.append(row | {"F_01": float(effort_01(each.best.curve) * each.best.q), "F": harvest[-1]})
    rows.sort(key=lambda row: row[key])
    return [row | {"delta": row[key] - rows[0][key]} for row in rows]


def _spread(label: str, values: Any) -> dict[str, Any]:
    quantiles = np.quantile(values, [0.5, 0.025, 0.975]).tolist()
    return dict(zip((label, f"{label}_low", f"{label}_high"), quantiles, strict=True))
