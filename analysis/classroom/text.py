"""The interface's words, in each language."""

import tomllib
from dataclasses import dataclass
from importlib.resources import files

#: Each language's name for itself.
LANGUAGES = {"en": "English", "zh": "中文"}
PHRASES: dict[str, dict[str, str]] = tomllib.loads((files("analysis.classroom") / "text.toml").read_text("utf-8"))


@dataclass(frozen=True)
class Text:
    """Gives a phrase by its key, with its blanks filled."""

    language: str = "en"

    @classmethod
    def of(cls, wanted: object) -> "Text":
        """The language that a tag such as "zh-CN" asks for, or else English."""
        code = str(wanted)[:2].lower()
        return cls(code if code in LANGUAGES else "en")

    def __call__(self, key: str, **blanks: object) -> str:
        return PHRASES[key][self.language].format(**blanks)
