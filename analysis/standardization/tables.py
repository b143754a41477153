"""A standardization as it is read, in a terminal or in the report."""

from __future__ import annotations

import math
from collections.abc import Iterable
from typing import TYPE_CHECKING

import pandas as pd

from analysis.render.blocks import Block, Column, Passage, Table, numbers, shares, words
from analysis.standardization.frames import POSITIVE
from simulator.wording import percent

if TYPE_CHECKING:
    from analysis.standardization.result import Standardization


def summary(result: Standardization) -> list[Block]:
    """What the command prints."""
    return [answer(result), yearly(result), *terms(result, used=True), validation(result), notes(result)]


def answer(result: Standardization) -> Passage:
    """The model, and how its index differs from the nominal."""
    model, records = result._found.model, result._found.records
    lines = [
        f"A {model.description} of {result.n:,} {'cells' if result._options.cell else 'records'}: {result.formula}. "
        f"It explains {percent(result.deviance_explained)} of the deviance in ln CPUE. Its BIC is {result.bic:,.1f}."
    ]
    caught = result.index[result.index["index"] > 0]
    index, nominal = (caught[name].iloc[-1] / caught[name].iloc[0] - 1 for name in ("index", "nominal"))
    first, last = caught["year"].iloc[[0, -1]]
    lines.append(f"From {first} to {last} the index changed by {index:+z.0%}, and nominal CPUE by {nominal:+z.0%}.")
    if len(result.left_out):
        lines.append(f"Records left out: {len(result.left_out):,}. The notes say why.")
    return Passage(f"Standardized CPUE from {records.title}", lines)


def notes(result: Standardization) -> Passage:
    """The notes, as a list."""
    return Passage("Notes", ["", *result.notes])


def yearly(result: Standardization) -> Table:
    """The index by year."""
    note = "The interval is 95%. Nominal CPUE is the records' mean, weighted by any effort: catch over effort."
    return _index(result, result.index, "year", note)


def monthly(result: Standardization) -> list[Table]:
    """The index by calendar month, if the records have several."""
    note = "" if result.monthly["index"].notna().any() else "The model has no month, so it gives no monthly index."
    return [_index(result, result.monthly, "month", note)] if len(result.monthly) > 1 else []


def _index(result: Standardization, frame: pd.DataFrame, key: str, note: str) -> Table:
    unit, like = result._found.records.units["cpue"], frame[["index", "nominal"]]
    columns = [
        words(key.capitalize(), frame[key]),
        numbers("Index", frame["index"], unit, like),
        shares("CV", frame["cv"]),
        *(numbers(name.capitalize(), frame[name], unit, like) for name in ("lower", "upper", "nominal")),
        _fixed("Records", frame["records"], 0),
        *([_fixed("Zeros", frame["zeros"], 0)] if result.family == "delta" else []),
    ]
    return Table(f"The index by {key}", columns, note=note)


def terms(result: Standardization, used: bool) -> list[Table]:
    """The terms in turn, for each part of the model that is used, or else for the one that is not."""
    tables, is_chosen = list[Table](), result._options.formula is None
    frame = result.terms[(result.terms["model"] == result._found.model.kind) == used]
    for (kind, part), rows in frame.groupby(["model", "part"], sort=False):
        columns = [
            words("Term", rows["term"]),
            _fixed("df", rows["df"], 1),
            shares("Deviance explained", rows["deviance_explained"]),
            _fixed("BIC", rows["bic"], 1),
            _fixed("F" if part == POSITIVE else "χ²", rows["statistic"], 1),
            _chances(rows["p"]),
            *([words("Kept", ["yes" if kept else "no" for kept in rows["kept"]])] if is_chosen else []),
        ]
        note = "Each row adds a term to those kept above it. A smooth's df are its effective degrees of freedom."
        tables.append(
            Table(f"The {kind} of {'' if part == POSITIVE else 'the '}{part}", columns, note="" if tables else note)
        )
    return tables


def validation(result: Standardization) -> Table:
    """The GLM against the GAM."""
    model = result._found.model
    means = result.validation.groupby("model", sort=False).mean(numeric_only=True)
    fits = [model.paths[kind].final for kind in means.index]
    columns = [
        words("Model", means.index),
        _fixed("Mean squared error", means["mse"], 4),
        _fixed("Spearman", means["spearman"], 3),
        shares("Deviance explained", [fit.explained for fit in fits]),
        _fixed("BIC", [fit.bic for fit in fits], 1),
    ]
    why = "it is the formula given" if result._options.formula else "no other predicts better"
    note = f"The first two columns are means over five folds of ln CPUE. The {model.kind} is used, as {why}."
    return Table("Cross-validation", columns, list(means.index).index(model.kind), note)


def screening(result: Standardization) -> Table:
    """VIF and Spearman's correlations."""
    frame = result.screening
    columns = [
        words("Variable", frame["variable"].where(~frame["dropped"], frame["variable"] + " (dropped)")),
        _fixed("VIF", frame["vif"], 1),
        _fixed("CPUE", frame["spearman"], 2),
        _chances(frame["p"]),
        *(_fixed(name, frame[f"with {name}"], 2) for name in frame["variable"]),
    ]
    note = (
        "A VIF of 10 or more means that the other variables nearly determine this one. The other columns are "
        "Spearman's correlations, and p is for that with CPUE."
    )
    return Table("Screening", columns, note=note)


def normality(result: Standardization) -> Table:
    """The Kolmogorov-Smirnov test."""
    frame = result.normality
    note = "With thousands of records even a harmless departure has a small p, so judge by D and the figure."
    columns = [words("Of", frame["of"]), _fixed("D", frame["d"], 3), _chances(frame["p"])]
    return Table("Kolmogorov-Smirnov test of normality", columns, note=note)


def _fixed(header: str, values: Iterable[float], decimals: int) -> Column:
    return Column(header, ["-" if math.isnan(value) else f"{value:z,.{decimals}f}" for value in values])


def _chances(values: Iterable[float]) -> Column:
    return Column(
        "p", ["-" if math.isnan(value) else "<0.001" if value < 0.001 else f"{value:.3f}" for value in values]
    )
