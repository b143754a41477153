"""The classroom command."""

import sys
from importlib.util import find_spec
from typing import Annotated

from typer import Option

from simulator.errors import require


def classroom(
    port: Annotated[int, Option(metavar="N", help="The port to listen on; 0 takes any that is free.")] = 8000,
    host: Annotated[
        str, Option(metavar="ADDRESS", help="0.0.0.0 lets other computers in, with no password.")
    ] = "127.0.0.1",
    browser: Annotated[
        bool | None, Option("--browser/--no-browser", help="Open the page; by default, if run from a terminal.")
    ] = None,
) -> None:
    """Teach, or analyse your own data, in a web browser."""
    require(find_spec("shiny"), 'The classroom needs an extra. In netyield\'s folder: pip install ".[classroom]"')
    from analysis.classroom import serving

    serving.serve(host, port, sys.stdout.isatty() if browser is None else browser)
