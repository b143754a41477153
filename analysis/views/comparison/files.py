"""The files of a comparison. Importing this loads matplotlib."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from analysis.render import figures, html, markup, sheets
from analysis.render.blocks import Passage, Table, numbers, shares
from analysis.studies.comparison.run import Run
from analysis.studies.exploration.weightings import Survey
from analysis.views.comparison import frames, futures, text
from analysis.views.comparison.figures import drawings
from analysis.views.fit import files as fit_files
from analysis.views.fit import frames as fit_frames
from analysis.views.fit import regressions
from analysis.views.fit import text as fit_text
from analysis.views.labels import abundance, name_of, unit_of
from strategies import Weighting


def files(
    run: Run, lattice: Survey | None, best_profit: float, more: Mapping[str, bytes] = {}, **parts: Any
) -> dict[str, bytes]:
    """Every file but results.json. A study that builds on the run adds `more` files, and `parts` of the report.

    The picker judges weightings against `best_profit`, which is the standard of the report's own answer.
    """
    fit, assessed = run.plan.fit, run.assessed
    tables = [*text.horizons(run), *text.safety(run), text.reference_points(run)]
    tables += [*futures.tables(run), *regressions.tables(run.case, fit)]
    opening = [fit_text.opening(assessed), text.answer(run), *fit_text.verdict(fit)]
    remarks = fit_text.notes(assessed, *frames.warnings(run))
    drawn = figures.files(drawings(run, lambda: lattice))
    return {
        "report.html": html.page(
            "run.html", {**more, **drawn}, **_page_parts(run, lattice, best_profit) | parts
        ).encode(),
        "comparison.csv": sheets.csv(frames.comparison(run)),
        "comparison.xlsx": sheets.excel(_workbook(run, [*opening, *remarks], tables)),
        "comparison.md": markup.markdown([*opening, *tables, *remarks]).encode(),
        "comparison.tex": markup.latex(tables).encode(),
        "trajectories.csv": sheets.csv(frames.trajectories(run)),
        **fit_files.tables(assessed),
        **more,
        **{f"{name}.csv": sheets.csv(frame) for name, frame in frames.of_covariate(run).items()},
        **drawn,
    }


def _workbook(run: Run, passages: list[Passage], tables: list[Table]) -> dict[str, pd.DataFrame]:
    about = [(passage.heading, line) for passage in passages for line in passage.paragraphs if line]
    about += [(table.title, table.note) for table in tables if table.note]
    about += [(f"Unit of {key}", label) for key, label in run.case.units if label]
    return {
        "Comparison": frames.comparison(run),
        "Reference points": frames.reference_points(run.plan).reset_index(),
        "Estimates": fit_frames.summary(run.plan.fit).reset_index(),
        "About": pd.DataFrame(about, columns=["topic", "text"]),
    }


def _page_parts(run: Run, lattice: Survey | None, best_profit: float) -> dict[str, Any]:
    return fit_files.page_parts(run.assessed, *frames.warnings(run)) | {
        "plan": run.plan,
        "answer": text.answer(run),
        "choice": None,
        "explored": [],
        "horizons": text.horizons(run),
        "safety": text.safety(run),
        "picker": _picker(lattice, run, best_profit) if lattice else None,
        "points": text.reference_points(run),
        "environment": futures.tables(run),
        "level": abundance(run.plan.fit)[0],
    }


def _picker(survey: Survey, run: Run, best_profit: float) -> dict[str, Any]:
    """For the weight picker: the columns, the cells of each weighting by its key "msy,be,mey", and the start."""
    assert survey.steps is not None
    case, plan, start = run.case, run.plan, run.strategies.get(run.choice.strategy or "")
    columns = [
        numbers(name_of(name, case), survey.measures[name].ravel(), unit_of(name, case))
        for name in ("effort", "yield", "profit", "biomass")
    ]
    columns += [shares("Risk", survey.measures["risk"].ravel())] if plan.replicates else []
    keys = (survey.weights * survey.steps).round().astype(int).tolist()
    passes = survey.qualifying(case.scenario.choice, best_profit)
    cells = {
        ",".join(map(str, key)): {
            "rows": [[column.cells[h * len(keys) + row] for column in columns] for h in range(len(plan.horizons))],
            "passes": bool(passes[row]),
        }
        for row, key in enumerate(keys)
    }
    wanted = list(vars(start).values()) if isinstance(start, Weighting) else [0.25, 0.25, 0.5]
    first = keys[int(((survey.weights - wanted) ** 2).sum(axis=1).argmin())]
    return {"columns": columns, "data": {"steps": survey.steps, "start": first, "cells": cells}}
