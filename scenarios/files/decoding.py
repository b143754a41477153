"""Bytes to text, in the encodings that spreadsheets and Notepad write."""

import codecs
import re

from simulator.errors import InputError, Note, note, require

#: Encodings that no mark in the file announces, so that choosing one is a guess. Earlier ones win a tie.
GUESSED = ("gb18030", "cp932", "windows-1252")

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_NON_ASCII_RUN = re.compile(r"[^\x00-\x7f]{1,200}")
_RUNS_JUDGED = 500
#: For each Asian encoding: its national standard, the first bytes of common characters, and of kana or signs.
_COMMON = {
    "gb18030": ("gb2312", range(0xB0, 0xD8), range(0xA1, 0xA4)),
    "cp932": ("shift_jis", range(0x88, 0x99), range(0x81, 0x84)),
}


def decode(data: bytes, name: str, encoding: str | None = None) -> tuple[str, str]:
    """Return a file's text, without a byte-order mark, and the encoding that was used."""
    marked = next((codec for mark, codec in _MARKS if data.startswith(mark)), None)
    chosen = encoding or marked or _guess(data, name)
    try:
        text = data.decode(chosen)
    except UnicodeError as error:
        line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
        raise InputError(note("undecodable", file=name, line=line, chosen=chosen)) from None
    except (LookupError, ValueError):
        raise InputError(note("encoding_unknown", file=name, chosen=chosen, encodings=GUESSED)) from None
    agrees_with_mark = not marked or codecs.lookup(chosen).name.startswith(marked)
    require(agrees_with_mark, note("encoding_contradicted", file=name, marked=marked, chosen=chosen))
    require("\0" not in text, note("not_text", file=name))
    return text.lstrip("\ufeff"), chosen


def guess_notes(name: str, given: str | None, used: str) -> tuple[Note, ...]:
    """A note if the encoding that was used is a guess."""
    return (note("encoding_guessed", file=name, used=used),) if given is None and used in GUESSED else ()


def _guess(data: bytes, name: str) -> str:
    head = data[:4000]
    if head.count(0) > len(head) / 5:
        return "utf-16-le" if head[1::2].count(0) >= head[::2].count(0) else "utf-16-be"
    scores = {}
    for encoding in ("utf-8", *GUESSED):
        try:
            text = data.decode(encoding)
        except UnicodeError:
            continue
        if encoding == "utf-8":
            return encoding
        scores[encoding] = _plausibility(text, encoding)
    require(scores, note("no_encoding_fits", file=name))
    return max(scores, key=lambda encoding: scores[encoding])


def _plausibility(text: str, encoding: str) -> float:
    """How much the non-ASCII characters look like words of the encoding's languages, from 0 to 1."""
    scores: list[float] = []
    for _, match in zip(range(_RUNS_JUDGED), _NON_ASCII_RUN.finditer(text), strict=False):
        run = match.group()
        neighbours = text[max(match.start() - 1, 0) : match.start()] + text[match.end() : match.end() + 1]
        in_latin_word = any(letter.isascii() and letter.isalpha() for letter in neighbours)
        if encoding not in _COMMON:
            # Accents come one or two at a time, among plain letters.
            scores += [0.9 if len(run) == 1 or (len(run) == 2 and in_latin_word) else 0.1] * len(run)
        else:
            weight = 0.5 if len(run) == 1 and in_latin_word else 1.0
            scores += [weight * _commonness(letter, encoding) for letter in run]
    return sum(scores) / max(len(scores), 1)


def _commonness(letter: str, encoding: str) -> float:
    standard, common, signs = _COMMON[encoding]
    code = letter.encode(standard, errors="ignore")
    if len(code) != 2:
        return 0.0
    return 1.0 if code[0] in common or code[0] in signs else 0.4
