"""The files of a result, and putting them in a folder all together or not at all."""

from __future__ import annotations

from typing import TYPE_CHECKING

import pandas as pd

from analysis import figures, report
from analysis.render import markup, sheets
from analysis.render.blocks import Passage
from analysis.render.folder import publish as publish
from analysis.tables import comparison, environment, fit, regressions

if TYPE_CHECKING:
    from analysis.assessment import Assessment
    from analysis.exploration import Exploration
    from analysis.result import Result

INDEX = "results.json"


def fit_files(assessment: Assessment) -> dict[str, bytes]:
    """A fit's tables."""
    files = {"estimates.csv": sheets.csv(assessment.summary.reset_index())}
    if assessment.verdict is not None:
        files["history.csv"] = sheets.csv(assessment.history)
    tables = {"variants": assessment.variants, "models": assessment.models, "checklist": assessment.checklist}
    return files | {f"{name}.csv": sheets.csv(frame) for name, frame in tables.items() if len(frame)}


def result_files(result: Result, explored: Exploration | None = None) -> dict[str, bytes]:
    """Every file of a run or an exploration but results.json."""
    case, fitted = result.fit._case, result._plan.fit
    tables = [*comparison.horizons(result), *comparison.safety(result), comparison.reference_points(result)]
    tables += [*environment.tables(result), *regressions.tables(case, fitted)]
    opening = [Passage(case.title, [fit.describe(fitted)]), comparison.answer(result), *fit.verdict(fitted)]
    remarks = fit.notes(case, fitted, *result.warnings)
    about = [(passage.heading, text) for passage in (*opening, *remarks) for text in passage.paragraphs if text]
    about += [
        *((table.title, table.note) for table in tables if table.note),
        *((f"Unit of {key}", label) for key, label in case.units if label),
    ]
    book = {
        "Comparison": result.comparison,
        "Reference points": result.reference_points.reset_index(),
        "Estimates": result.fit.summary.reset_index(),
        "About": pd.DataFrame(about, columns=["topic", "text"]),
    }
    drawn = figures.files(figures.of_exploration(explored) if explored else figures.of_result(result))
    more = ("weightings", "sensitivity", "switches") if explored else ()
    return {
        "report.html": report.page(result, drawn, explored).encode(),
        "comparison.csv": sheets.csv(result.comparison),
        "comparison.xlsx": sheets.excel(book),
        "comparison.md": markup.markdown([*opening, *tables, *remarks]).encode(),
        "comparison.tex": markup.latex(tables).encode(),
        "trajectories.csv": sheets.csv(result.trajectories),
        **fit_files(result.fit),
        **{f"{name}.csv": sheets.csv(getattr(explored, name)) for name in more},
        **{f"{name}.csv": sheets.csv(frame) for name, frame in result._environment.items()},
        **drawn,
    }
