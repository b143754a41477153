"""Compilation of the year-by-year recursions, with a cache that survives upgrades and read-only installs."""

import hashlib
import logging
import os
import re
import tempfile
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import platformdirs
from numba.core import event

Function = TypeVar("Function", bound=Callable[..., Any])

_PACKAGE = Path(__file__).parent


def compiled(function: Function) -> Function:
    """Compile on first use. The result releases the GIL, so threads run it side by side."""
    folder = _cache_folder()
    # Numba reads its cache folder when it decorates. Putting it back leaves the user's own functions alone.
    previous, numba.config.CACHE_DIR = numba.config.CACHE_DIR, folder
    try:
        decorate = numba.njit(cache=bool(folder), nogil=True, error_model="numpy", no_cfunc_wrapper=True)
        return cast(Function, decorate(function))
    finally:
        numba.config.CACHE_DIR = previous


def inner(function: Function) -> Function:
    """Compile a function that only compiled code calls, and that allocates no array.

    It needs no Python wrapper, which shortens compilation, and no reference counting, which would otherwise
    take most of a short likelihood's time.
    """
    decorate = numba.njit(error_model="numpy", no_cpython_wrapper=True, no_cfunc_wrapper=True, _nrt=False)
    return cast(Function, decorate(function))


def inlined(function: Function) -> Function:
    """Compile arithmetic into the loop that calls it, so that the loop can run on vector instructions."""
    decorate = numba.njit(forceinline=True, error_model="numpy", fastmath={"contract"}, _nrt=False)
    return cast(Function, decorate(function))


@cache
def _cache_folder() -> str:
    """The first writable cache folder, or "" if there is none.

    Numba notices a change only in a function's own file, not in the files of those that it calls. The folder is
    therefore named after all the compiled sources.
    """
    sources = (path.read_bytes() for path in sorted(_PACKAGE.rglob("*.py")))
    digest = hashlib.sha256(b"".join(text for text in sources if re.search(b"@(compiled|inner|inlined)", text)))
    for parent in (
        os.environ.get("NUMBA_CACHE_DIR"),
        _PACKAGE / "__pycache__",
        platformdirs.user_cache_dir("netyield", appauthor=False),
    ):
        if not parent:
            continue
        folder = Path(parent) / f"netyield-{digest.hexdigest()[:12]}"
        try:
            folder.mkdir(parents=True, exist_ok=True)
            tempfile.TemporaryFile(dir=folder).close()
        except OSError:
            continue
        return str(folder)
    return ""


class _Notice(event.Listener):  # type: ignore[misc]
    """Logs one line the first time that any of our functions is compiled rather than loaded."""

    given = False

    def on_start(self, compilation: Any) -> None:
        if self.given or not compilation.data["dispatcher"].py_func.__module__.startswith("simulator."):
            return
        self.given = True
        logging.getLogger("netyield").warning(
            "Compiling the model for this computer. %s",
            "This happens once, and takes some seconds."
            if _cache_folder()
            else "No folder can keep the result: set NUMBA_CACHE_DIR to one that you can write to.",
        )

    def on_end(self, compilation: Any) -> None:
        """Nothing to do: the base class requires it."""


event.register("numba:compile", _Notice())
