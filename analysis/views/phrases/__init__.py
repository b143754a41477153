"""From notes to sentences. The sentences are all in this folder's .toml files."""

import tomllib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from importlib.resources import files
from string import Formatter
from typing import TYPE_CHECKING, Any

from simulator.errors import InputError, Note, cause
from simulator.wording import listed, listing, percent, quoted, readable, spans

if TYPE_CHECKING:
    from simulator.fitting.fit import Finding


def _catalog() -> dict[str, str]:
    """Each kind's sentence, from every topic of every file."""
    texts = [file.read_text("utf-8") for file in files(__name__).iterdir() if file.name.endswith(".toml")]
    entries = [entry for text in texts for topic in tomllib.loads(text).values() for entry in topic.items()]
    assert len(dict(entries)) == len(entries), "Two sentences have the same kind."
    return dict(entries)


PHRASES = _catalog()

#: The ways to write a fact, beside Python's own: "{low:number}".
_STYLES: dict[str, Callable[[Any], str]] = {
    "number": readable,
    "number2": lambda value: readable(value, 2),
    "number4": lambda value: readable(value, 4),
    "percent": percent,
    "list": lambda items: listed(map(say, items)),
    "list4": lambda items: listed(map(say, items), 4),
    "names": lambda names: listed(map(repr, names)),
    "mega": lambda value: f"{value / 1e6:,.0f}",
    "giga": lambda value: f"{value / 1e9:g}",
    "quoted": quoted,
    "quoted_list": lambda names: listing([quoted(name) for name in names]),
    "spans": spans,
    "months": lambda months: listing([f"{month // 12}-{month % 12 + 1:02}" for month in months]),
    "commas": lambda items: ", ".join(map(say, items)),
    "sentences": lambda notes: " ".join(map(say, notes)),
}


class _Writer(Formatter):
    def format_field(self, value: Any, format_spec: str) -> str:
        if isinstance(value, Note):
            return say(value)
        return _STYLES[format_spec](value) if format_spec in _STYLES else format(value, format_spec)


def say(note: object) -> str:
    """A note as a sentence. Anything else is taken to be text already."""
    return _Writer().vformat(PHRASES[note.kind], (), note.facts) if isinstance(note, Note) else str(note)


def warning(finding: "Finding") -> str:
    """A finding's reason, and then its remedy."""
    return f"{say(finding.reason)} {say(finding.remedy)}"


@contextmanager
def explained() -> Iterator[None]:
    """Give the input errors raised inside their sentences. Every public function stands in this."""
    try:
        yield
    except InputError as error:
        raise InputError(say(cause(error))) from None
