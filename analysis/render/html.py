"""A page that needs no other file and no network."""

from base64 import b64encode
from collections.abc import Mapping
from importlib.metadata import version
from typing import Any

import jinja2

from analysis.render.blocks import printable


def page(template: str, files: Mapping[str, bytes], **values: Any) -> str:
    """Fill a template. Every value is escaped, and figures go in as images, in which nothing can run."""
    pages = jinja2.Environment(
        loader=jinja2.ChoiceLoader([jinja2.PackageLoader(f"analysis.{name}") for name in ("views", "render")]),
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
