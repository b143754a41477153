"""A standardization's files."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

from analysis import figures, report
from analysis.render import sheets
from analysis.standardization import tables
from analysis.standardization.figures import drawings
from scenarios.logbooks.standardizing import series

if TYPE_CHECKING:
    from analysis.standardization.result import Standardization

_TABLES = ("index", "monthly", "terms", "steps", "effects", "screening", "normality", "validation")


def files(result: Standardization) -> dict[str, bytes]:
    """Every file but results.json."""
    drawn, answer = figures.files(drawings(result)), tables.answer(result)
    frames = {name: frame for name in _TABLES if len(frame := getattr(result, name))}
    page = report.render(
        "standardization.html",
        drawn,
        title=answer.heading,
        seed=result._seed,
        answer=replace(answer, heading="The index"),
        indices=[tables.yearly(result), *tables.monthly(result)],
        terms=tables.terms(result, used=True),
        comparison=[tables.validation(result), *tables.terms(result, used=False)],
        screening=tables.screening(result),
        normality=tables.normality(result),
        notes=tables.notes(result),
    )
    return {
        "report.html": page.encode(),
        "cpue.csv": sheets.csv(series(result._found, with_catch=False)),
        "left_out.csv": sheets.csv(result.left_out),
        "standardization.xlsx": sheets.excel({name.capitalize(): frame for name, frame in frames.items()}),
        **{f"{'yearly' if name == 'index' else name}.csv": sheets.csv(frame) for name, frame in frames.items()},
        **drawn,
    }
