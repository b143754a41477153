"""report.html: one page that needs no other file and no network, with the answer first."""

from __future__ import annotations

from base64 import b64encode
from collections.abc import Mapping
from importlib.metadata import version
from typing import TYPE_CHECKING, Any

import jinja2

from analysis.labels import abundance
from analysis.report import picker
from analysis.tables import comparison, environment, exploration, fit, regressions
from analysis.tables.layout import printable

if TYPE_CHECKING:
    from analysis.exploration import Exploration
    from analysis.result import Result


def page(result: Result, files: Mapping[str, bytes], explored: Exploration | None = None) -> str:
    """The report of a run or an exploration, with the SVG figures among `files` built in."""
    case, plan, lattice = result.fit._case, result._plan, result._lattice
    chosen = result._strategies.get(result.choice.strategy or "")
    return render(
        "run.html",
        files,
        title=case.title,
        plan=plan,
        answer=exploration.answer(explored) if explored else comparison.answer(result),
        choice=comparison.answer(result) if explored else None,
        verdict=fit.verdict(plan.fit),
        explored=[exploration.front(explored), *exploration.sensitivity(explored)] if explored else [],
        horizons=comparison.horizons(result),
        safety=comparison.safety(result),
        picker=picker.contents(lattice, case, plan, chosen) if lattice else None,
        points=comparison.reference_points(result),
        environment=environment.tables(result),
        evidence=[*environment.effect_test(plan.fit), *regressions.tables(case, plan.fit)],
        level=abundance(plan.fit)[0],
        description=fit.describe(plan.fit),
        estimates=fit.estimates(case, plan.fit),
        notes=fit.notes(case, plan.fit, *result.warnings),
    )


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
