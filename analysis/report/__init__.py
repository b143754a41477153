"""report.html: one page that needs no other file and no network, with the answer first."""

from __future__ import annotations

from base64 import b64encode
from collections.abc import Mapping
from importlib.metadata import version
from typing import TYPE_CHECKING, Any

import jinja2

from analysis.labels import abundance
from analysis.report import picker
from analysis.tables import comparison, diagnostics, environment, exploration, fit
from analysis.tables.layout import printable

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
    return render("fit.html", files, **_of_fit(assessment), plan=assessment._case.scenario.projection)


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


def render(template: str, files: Mapping[str, bytes], **values: Any) -> str:
    """Fill a template. Every value is escaped, and figures go in as images, in which nothing can run."""
    pages = jinja2.Environment(
        loader=jinja2.PackageLoader(__name__, "."),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    pages.filters["printable"] = printable
    images = {
        name.removesuffix(".svg"): b64encode(svg).decode() for name, svg in files.items() if name.endswith(".svg")
    }
    return pages.get_template(template).render(images=images, version=version("netyield"), **values)
