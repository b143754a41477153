"""The month of a date as ERDDAP or a spreadsheet writes it."""

import re
from collections.abc import Sequence

from scenarios.series.numerals import tidy
from scenarios.series.wording import quoted
from simulator.arrays import Ints
from simulator.errors import require

#: In place of a month, where the text is no date.
NONE = -1
REMEDY = "Write dates as 2020-03-16; in a spreadsheet, give the column the format yyyy-mm-dd."

_NAMES = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_CLOCK = r"(?:(?:t|,? +)\d\d?:\d\d.*)?"
_FORMS = [
    re.compile(form + _CLOCK, re.ASCII)
    for form in (
        r"(?P<y>\d{4})[-/.年](?P<m>\d\d?)(?:[-/.月](?P<d>\d\d?)日?|月)",
        r"(?P<y>\d{4})[-/](?P<m>\d\d?)",
        r"(?P<y>\d{4})(?P<m>\d\d)(?P<d>\d\d)?",
        r"(?P<d>\d\d?)\.(?P<m>\d\d?)\.(?P<y>\d{4})",
        r"(?P<d>\d\d?)(?P<either>[-/])(?P<m>\d\d?)[-/](?P<y>\d{4})",
        r"(?:(?P<d>\d\d?)[- ])?(?P<m>[a-z]{3})[a-z]*\.?[- ](?P<y>\d{4})",
        r"(?P<m>[a-z]{3})[a-z]*\.? (?P<d>\d\d?),? (?P<y>\d{4})",
    )
]


def readings(text: str) -> tuple[int, int]:
    """A date's month with the day first and with the month first. They differ only for the likes of 03/04/2020."""
    plain = tidy(text[:100]).strip().lstrip("'").casefold()
    found = next(filter(None, (form.fullmatch(plain) for form in _FORMS)), None)
    if found is None:
        return NONE, NONE
    parts = found.groupdict()
    year, day = int(parts["y"]), int(parts.get("d") or 1)
    month = int(parts["m"]) if parts["m"].isdigit() else _NAMES.index(parts["m"]) + 1 if parts["m"] in _NAMES else 0
    as_written = _month(year, month, day)
    return as_written, _month(year, day, month) if "either" in parts else as_written


def settle(name: str, texts: Sequence[str], both: Ints) -> Ints:
    """The dates' months, in the one order of day and month that all of them allow."""
    possible = [months for months in both.T if (months != NONE).all()]
    example = quoted(texts[int((both[:, 0] != both[:, 1]).argmax())])
    require(possible, f"{name}: some dates have the day first and some the month, such as {example}. {REMEDY}")
    require(
        (possible[0] == possible[-1]).all(),
        f"{name}: the date {example} may have the day or the month first, and no other date shows which. {REMEDY}",
    )
    months: Ints = possible[0]
    return months


def _month(year: int, month: int, day: int) -> int:
    return 12 * year + month - 1 if 1 <= month <= 12 and 1 <= day <= 31 else NONE
