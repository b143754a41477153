"""A page's controls, and reading what a visitor put in them."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

from analysis.classroom.text import Text
from simulator.errors import InputError, require


@dataclass(frozen=True)
class Slider:
    """A slider with a box beside it, in which a value beyond its ends can be typed. `name` is its label's key too."""

    name: str
    value: float
    low: float
    high: float
    step: float


@dataclass(frozen=True)
class Form:
    """What a browser sent, none of which is trusted, and the language to answer in."""

    sent: object
    say: Text

    def text(self, name: str) -> str:
        """A field as it was typed."""
        value = self.sent.get(name, "") if isinstance(self.sent, Mapping) else ""
        return str(value).strip()

    def number(self, name: str, least: float = 0, most: float = 1e15) -> float:
        """A field that must be a number in a range."""
        return self.parsed(self.text(name), name, least, most)

    def parsed(self, text: str, name: str, least: float, most: float) -> float:
        """The same, for a part of a field."""
        try:
            value = float(text)
        except ValueError:
            value = math.nan
        if not least <= value <= most:
            raise InputError(self.say("need_number", name=self.say(name), least=f"{least:g}", most=f"{most:g}"))
        return value

    def choice(self, name: str, options: tuple[str, ...]) -> str:
        """A field that must be one of these."""
        require(self.text(name) in options, self.say("need_choice", name=self.say(name)))
        return self.text(name)
