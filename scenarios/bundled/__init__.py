"""The bundled examples."""

import tomllib
from pathlib import Path

FOLDER = Path(__file__).parent


def examples() -> dict[str, str]:
    """The title of each bundled example, by its name."""
    files = sorted(FOLDER.glob("*.toml"), key=lambda path: path.stem)
    return {path.stem: tomllib.loads(path.read_text("utf-8"))["title"] for path in files}
