"""report.html: one page that needs no other file and no network, with the answer first."""

from __future__ import annotations

from base64 import b64encode
from collections.abc import Mapping
from importlib.metadata import version
from typing import TYPE_CHECKING, Any

import jinja2

from analysis.tables import comparison, fit
from analysis.tables.layout import printable

if TYPE_CHECKING:
    from analysis.result import Result


def page(result: Result, files: Mapping[str, bytes]) -> str:
    """The report of a run, with the SVG figures among `files` built in."""
    case, fitted = result.fit._case, result._plan.fit
    return render(
        "run.html",
        files,
        title=case.title,
        plan=result._plan,
        answer=comparison.answer(result),
        verdict=fit.verdict(fitted),
        horizons=comparison.horizons(result),
        points=comparison.reference_points(result),
        description=fit.describe(fitted),
        estimates=fit.estimates(case, fitted),
        notes=fit.notes(case, fitted, *result.warnings),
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
