"""An equilibrium fit's statistics, as records for JSON and DataFrames."""

from typing import Any

from simulator.fitting.regression import Polynomial
from simulator.fitting.result import Fit
from simulator.fitting.two_stage import Variant


def document(fit: Fit) -> dict[str, Any]:
    """What the equilibrium method adds to the `fit` of results.json."""
    own, sample = fit.variants[0], fit.variants[0].sample
    periods = [
        {"years": each.years, "best": each.best, "favourable": each.favourable, **_statistics(each.G)}
        for each in own.periods
    ]
    errors = zip(sample.years, sample.effort, sample.catch, own.catch, strict=True)
    return {
        **own.scores,
        "coefficients": [period.G.coefficients for period in own.periods],
        "effort_regression": _statistics(own.line),
        "periods": periods,
        "catch_errors": [
            {"year": year, "effort": effort, "catch": catch, "predicted": predicted}
            | {"error_percent": 100 * (predicted - catch) / catch if catch else None}
            for year, effort, catch, predicted in errors
        ],
        "variants": variants(fit),
    }


def variants(fit: Fit) -> list[dict[str, Any]]:
    """Every variant's scores, the lowest AIC first."""

    def record(variant: Variant) -> dict[str, Any]:
        effect = variant.effect.kind if variant.effect else "none"
        kind = {"model": variant.form, "effect": effect, "by_period": len(variant.periods) > 1}
        return kind | {"k": variant.size, **variant.scores, "used": variant is fit.variants[0]}

    return sorted(map(record, fit.variants), key=lambda row: row["aic"])


def _statistics(fitted: Polynomial) -> dict[str, Any]:
    anova = {"df": fitted.freedom, "ss": (fitted.explained, fitted.residual), "F": fitted.F, "p": fitted.p_of_F}
    return {"coefficients": fitted.coefficients, "errors": fitted.errors, "t": fitted.t, "p": fitted.p, "anova": anova}
