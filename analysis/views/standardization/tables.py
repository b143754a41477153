"""A standardization as it is read, in a terminal or in the report."""

import math
from collections.abc import Iterable

import pandas as pd

from analysis.render.blocks import Block, Column, Passage, Table, fixed, numbers, shares, words
from analysis.studies.standardization import POSITIVE, IndexStudy
from analysis.views.phrases import say
from simulator.wording import percent


def summary(study: IndexStudy) -> list[Block]:
    """What the command prints."""
    return [answer(study), yearly(study), *terms(study, used=True), validation(study), notes(study)]


def answer(study: IndexStudy) -> Passage:
    """The model, and how its index differs from the nominal."""
    model, records, explained = study.model, study.records, study.model.used[0].final.explained
    counted = "cells" if study.options.cell else "records"
    lines = [
        f"A {model.description} of {len(model.cpue):,} {counted}: {model.formula}. "
        f"It explains {percent(explained)} of the deviance in ln CPUE. Its BIC is {model.bic:,.1f}."
    ]
    caught = study.index[study.index["index"] > 0]
    index, nominal = (caught[name].iloc[-1] / caught[name].iloc[0] - 1 for name in ("index", "nominal"))
    first, last = caught["year"].iloc[[0, -1]]
    lines.append(f"From {first} to {last} the index changed by {index:+z.0%}, and nominal CPUE by {nominal:+z.0%}.")
    if len(records.left_out):
        lines.append(f"Records left out: {len(records.left_out):,}. The notes say why.")
    return Passage(f"Standardized CPUE from {records.title}", lines)


def notes(study: IndexStudy) -> Passage:
    """The notes, as a list."""
    return Passage("Notes", ["", *map(say, study.notes)])


def yearly(study: IndexStudy) -> Table:
    """The index by year."""
    note = "The interval is 95%. Nominal CPUE is the records' mean, weighted by any effort: catch over effort."
    return _index(study, study.index, "year", note)


def monthly(study: IndexStudy) -> list[Table]:
    """The index by calendar month, if the records have several."""
    note = "" if study.monthly["index"].notna().any() else "The model has no month, so it gives no monthly index."
    return [_index(study, study.monthly, "month", note)] if len(study.monthly) > 1 else []


def _index(study: IndexStudy, frame: pd.DataFrame, key: str, note: str) -> Table:
    unit, like = study.records.units["cpue"], frame[["index", "nominal"]]
    columns = [
        words(key.capitalize(), frame[key]),
        numbers("Index", frame["index"], unit, like),
        shares("CV", frame["cv"]),
        *(numbers(name.capitalize(), frame[name], unit, like) for name in ("lower", "upper", "nominal")),
        fixed("Records", frame["records"], 0),
        *([fixed("Zeros", frame["zeros"], 0)] if study.model.family == "delta" else []),
    ]
    return Table(f"The index by {key}", columns, note=note)


def terms(study: IndexStudy, used: bool) -> list[Table]:
    """The terms in turn, for each part of the model that is used, or else for the one that is not."""
    tables, is_chosen = list[Table](), study.options.formula is None
    frame = study.terms[(study.terms["model"] == study.model.kind) == used]
    for (kind, part), rows in frame.groupby(["model", "part"], sort=False):
        columns = [
            words("Term", rows["term"]),
            fixed("df", rows["df"], 1),
            shares("Deviance explained", rows["deviance_explained"]),
            fixed("BIC", rows["bic"], 1),
            fixed("F" if part == POSITIVE else "χ²", rows["statistic"], 1),
            _chances(rows["p"]),
            *([words("Kept", ["yes" if kept else "no" for kept in rows["kept"]])] if is_chosen else []),
        ]
        note = "Each row adds a term to those kept above it. A smooth's df are its effective degrees of freedom."
        title = f"The {kind} of {'' if part == POSITIVE else 'the '}{part}"
        tables.append(Table(title, columns, note="" if tables else note))
    return tables


def validation(study: IndexStudy) -> Table:
    """The GLM against the GAM."""
    model = study.model
    means = study.validation.groupby("model", sort=False).mean(numeric_only=True)
    fits = [model.paths[kind].final for kind in means.index]
    columns = [
        words("Model", means.index),
        fixed("Mean squared error", means["mse"], 4),
        fixed("Spearman", means["spearman"], 3),
        shares("Deviance explained", [fit.explained for fit in fits]),
        fixed("BIC", [fit.bic for fit in fits], 1),
    ]
    why = "it is the formula given" if study.options.formula else "no other predicts better"
    note = f"The first two columns are means over five folds of ln CPUE. The {model.kind} is used, as {why}."
    return Table("Cross-validation", columns, list(means.index).index(model.kind), note)


def screening(study: IndexStudy) -> Table:
    """VIF and Spearman's correlations."""
    frame = study.screening
    columns = [
        words("Variable", frame["variable"].where(~frame["dropped"], frame["variable"] + " (dropped)")),
        fixed("VIF", frame["vif"], 1),
        fixed("CPUE", frame["spearman"], 2),
        _chances(frame["p"]),
        *(fixed(name, frame[f"with {name}"], 2) for name in frame["variable"]),
    ]
    note = (
        "A VIF of 10 or more means that the other variables nearly determine this one. The other columns are "
        "Spearman's correlations, and p is for that with CPUE."
    )
    return Table("Screening", columns, note=note)


def normality(study: IndexStudy) -> Table:
    """The Kolmogorov-Smirnov test."""
    frame = study.normality
    note = "With thousands of records even a harmless departure has a small p, so judge by D and the figure."
    columns = [words("Of", frame["of"]), fixed("D", frame["d"], 3), _chances(frame["p"])]
    return Table("Kolmogorov-Smirnov test of normality", columns, note=note)


def _chances(values: Iterable[float]) -> Column:
    return Column("p", ["-" if math.isnan(p) else "<0.001" if p < 0.001 else f"{p:.3f}" for p in values])
