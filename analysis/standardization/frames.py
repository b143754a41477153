"""A standardization's evidence as DataFrames."""

import numpy as np
import pandas as pd

from scenarios.logbooks.standardizing import Standardized
from simulator.cpue import checks
from simulator.cpue.design import spans
from simulator.cpue.procedure import Model

POSITIVE, PRESENCE = "ln CPUE", "chance of a catch"
_CURVE_POINTS = 100


def terms(model: Model) -> pd.DataFrame:
    """A row for each term tried, in each model. The statistic is F, or χ² for the chance of a catch."""
    paths = [(kind, POSITIVE, path) for kind, path in model.paths.items()]
    paths += [(model.kind, PRESENCE, model.presence)] if model.presence else []
    rows = [
        (kind, part, str(trial.term), trial.df, trial.fit.explained, trial.fit.bic, *path.test(trial), trial.kept)
        for kind, part, path in paths
        for trial in path.trials
    ]
    return pd.DataFrame(
        rows, columns=["model", "part", "term", "df", "deviance_explained", "bic", "statistic", "p", "kept"]
    )


def effects(found: Standardized) -> pd.DataFrame:
    """A row for each level of a factor, and for points along a line or a smooth. Effects average zero."""
    model, parts = found.model, []
    fit, caught = model.used[0].final, model.cpue > 0
    for basis, span in zip(fit.bases, spans([basis.width for basis in fit.bases]), strict=True):
        if len(basis.term.variables) != 1:
            continue
        (variable,) = basis.term.variables
        column, labels = model.data[variable.name][caught], found.records.labels.get(variable.name)
        is_factor = variable.form == "factor"
        values = np.unique(column) if is_factor else np.linspace(column.min(), column.max(), _CURVE_POINTS)
        rows = basis.at({variable.name: values}).dense()
        variance = np.sum(rows @ fit.covariance[span, span] * rows, axis=1)
        part = {
            "term": str(basis.term),
            "value": np.nan if labels else values,
            "level": found.records.level_names(variable.name, values) if is_factor else "",
            "effect": rows @ fit.coefficients[span],
            "se": np.sqrt(np.maximum(variance, 0)),
        }
        parts.append(pd.DataFrame(part))
    return (
        pd.concat(parts, ignore_index=True)
        if parts
        else pd.DataFrame(columns=["term", "value", "level", "effect", "se"])
    )


def screening(model: Model) -> pd.DataFrame:
    """A row for each variable. The VIF of one that was dropped is what it had then; the others' is without it."""
    names = list(model.screened)
    inflation = checks.inflation({name: model.screened[name] for name in names if name not in model.dropped})
    rho, p = checks.spearman({**model.screened, "": model.cpue[model.sample]})
    return pd.DataFrame(
        {
            "variable": names,
            "vif": [(inflation | model.dropped)[name] for name in names],
            "dropped": [name in model.dropped for name in names],
            "spearman": rho[:-1, -1],
            "p": p[:-1, -1],
            **{f"with {name}": rho[:-1, at] for at, name in enumerate(names)},
        }
    )


def normality(model: Model) -> pd.DataFrame:
    """A row for ln CPUE, and one for the residuals."""
    _, fitted, residuals = model.residuals()
    tested = {POSITIVE: fitted + residuals, "residuals": residuals}
    return pd.DataFrame([(name, *checks.normality(each)) for name, each in tested.items()], columns=["of", "d", "p"])


def validation(model: Model) -> pd.DataFrame:
    """A row for each model and fold."""
    rows = [(kind, fold, *each) for kind, scores in model.scores.items() for fold, each in enumerate(scores, start=1)]
    return pd.DataFrame(rows, columns=["model", "fold", "mse", "spearman"])
