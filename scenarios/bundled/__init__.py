"""The bundled examples."""

import tomllib
from pathlib import Path

FOLDER = Path(__file__).parent


def names() -> list[str]:
    """The bundled examples' names."""
    return sorted(path.stem for path in FOLDER.glob("*.toml"))


def examples() -> dict[str, str]:
    """The title of each bundled example, by its name."""
    return {name: tomllib.loads((FOLDER / f"{name}.toml").read_text("utf-8"))["title"] for name in names()}
