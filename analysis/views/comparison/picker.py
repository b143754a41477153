"""What the report's weight picker shows: text for every weighting on a lattice, all of it computed here."""

from typing import Any

from analysis.render.blocks import numbers, shares
from analysis.studies.exploration.weightings import Survey
from analysis.views.labels import name_of, unit_of
from scenarios.case.loading import Case
from simulator.projection.plan import Plan
from strategies import Weighting


def contents(survey: Survey, case: Case, plan: Plan, start: object) -> dict[str, Any]:
    """The columns, the cells of each weighting by its key "msy,be,mey" in steps, and where the sliders begin."""
    assert survey.steps is not None
    columns = [
        numbers(name_of(name, case), survey.measures[name].ravel(), unit_of(name, case))
        for name in ("effort", "yield", "profit", "biomass")
    ]
    columns += [shares("Risk", survey.measures["risk"].ravel())] if plan.replicates else []
    keys = (survey.weights * survey.steps).round().astype(int).tolist()
    passes = survey.qualifying(case.scenario.choice)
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
