"""What the mathematics has to say, as data, and the one exception that a user's input can cause."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Note:
    """What was found, assumed or refused, with its numbers. analysis/views/phrases/ has each kind's sentence."""

    kind: str
    facts: Mapping[str, Any]


def note(kind: str, /, **facts: Any) -> Note:
    """A Note. A fact may itself be one."""
    return Note(kind, facts)


class InputError(ValueError):
    """A fault in what the user gave. The message names the place, the cause and the remedy."""


def cause(error: InputError) -> Note | str:
    """An error's sentence, or the Note that stands for it until it reaches the user."""
    return error.args[0] if error.args and isinstance(error.args[0], Note) else str(error)


def require(condition: object, fault: Note | str) -> None:
    """Raise InputError(fault) unless the condition holds."""
    if not condition:
        raise InputError(fault)
