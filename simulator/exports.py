"""Lazy exports, so that importing a package loads no heavy library until a name is used."""

from collections.abc import Callable
from importlib import import_module


def lazily(package: str, **modules: list[str]) -> Callable[[str], object]:
    """A module-level __getattr__ that imports each name from the submodule of `package` that it is listed under."""
    homes = {name: module for module, names in modules.items() for name in names}

    def get(name: str) -> object:
        if name not in homes:
            raise AttributeError(f"module {package.partition('.')[0]!r} has no attribute {name!r}")
        return getattr(import_module(f"{package}.{homes[name]}"), name)

    return get
