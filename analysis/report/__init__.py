"""report.html: one page that needs no other file and no network, with the answer first."""

from __future__ import annotations

from base64 import b64encode
from collections.abc import Mapping
from importlib.metadata import version
from typing import TYPE_CHECKING, Any

from analysis.labels import abundance
from analysis.render.html import page as render
from analysis.report import picker
from analysis.tables import comparison, diagnostics, environment, exploration, fit

if TYPE_CHECKING:
    from analysis.assessment import Assessment
    from analysis.exploration import Exploration
    from analysis.result import Result


def page(result: Result, files: Mapping[str, bytes], explored: Exploration | None = None) -> str:
    """The report of a run or an exploration, with the SVG figures among `files` built in."""
    case, plan, lattice = result.fit._case, result._plan, result._lattice
    chosen = result._strategies.get(result.choice.strategy or "")
    return render(
        "run.html",
        files,
        **_of_fit(result.fit, *result.warnings),
        plan=plan,
        seed=plan.seed,
        answer=exploration.answer(explored) if explored else comparison.answer(result),
        choice=comparison.answer(result) if explored else None,
        explored=[exploration.front(explored), *exploration.sensitivity(explored)] if explored else [],
        horizons=comparison.horizons(result),
        safety=comparison.safety(result),
        picker=picker.contents(lattice, case, plan, chosen) if lattice else None,
        points=comparison.reference_points(result),
        environment=environment.tables(result),
        level=abundance(plan.fit)[0],
    )


def fit_page(assessment: Assessment, files: Mapping[str, bytes]) -> str:
    """The report of a fit alone."""
    return render("fit.html", files, **_of_fit(assessment), seed=assessment._case.scenario.projection.seed)


def _of_fit(assessment: Assessment, *warnings: str) -> dict[str, Any]:
    case, fitted = assessment._case, assessment._fit
    return {
        "title": case.title,
        "verdict": fit.verdict(fitted),
        "checklist": diagnostics.checklist(fitted),
        "description": fit.describe(fitted),
        "estimates": fit.estimates(case, fitted),
        "evidence": fit.evidence(assessment),
        "details": diagnostics.details(fitted),
        "notes": fit.notes(case, fitted, *warnings),
    }
