"""The year and the month of each record."""

import datetime
import re

import numpy as np

from scenarios.grids.dates import NONE, REMEDY, readings
from scenarios.logbooks.columns import Column, distinct, parsed
from scenarios.logbooks.roles import Roles, vocabulary
from scenarios.logbooks.sheets import Sheet
from scenarios.series.numerals import is_missing, tidy
from scenarios.series.tables import Cell, cell_text
from scenarios.series.vocabulary import fold
from scenarios.series.wording import quoted
from scenarios.series.years import parse_year
from simulator.arrays import Bools
from simulator.errors import InputError, require

#: A spreadsheet's count of days, from 1941 to 2064.
_SERIALS, _EPOCH = range(15_000, 60_000), datetime.date(1899, 12, 30)
_SHORT_YEAR = re.compile(r"\d\d?[-/. ](?:\d\d?|[^\W\d]{3,9})[-/. ]\d\d(?: .*)?")


def when(sheet: Sheet, roles: Roles, order: str | None, notes: list[str]) -> dict[str, Column]:
    """The year, and the month if it is known. Their own columns come before a date."""
    at, found = dict(roles.at), {}
    if "year" in at and _holds_dates(sheet, at["year"]):
        at["date"] = at.pop("year")
    if "year" in at:
        found["year"] = _years(sheet, at["year"])
    if "month" in at:
        found["month"] = parsed(sheet, at["month"], _month)
    if "date" not in at or len(found) == 2:
        require(order is None, f"{sheet.origin.title} has no dates that are needed. Leave out --dates.")
        return found
    dated = _dates(sheet, at["date"], order, notes)
    months, faults = dated.values, dated.unreadable
    return {"year": Column(months // 12, faults), "month": Column(months % 12 + 1, faults)} | found


def _holds_dates(sheet: Sheet, at: int) -> bool:
    cells = distinct(sheet.columns[at].iloc[:1000])[1][:-1]
    dated = [cell for cell in cells if max(_readings(cell)) != NONE and len(cell_text(cell)) != 7]  # Not 2001/02.
    return 2 * len(dated) > len(cells)


def _years(sheet: Sheet, at: int) -> Column:
    """Years may be counted from 1, as in a simulation. Among calendar years, though, 0 or 201 is a slip."""
    column = parsed(sheet, at, _year)
    years = column.values
    early, late = years < 1700, years >= 1700
    if late.sum() > early.sum():
        return Column(np.where(early, np.nan, years), column.unreadable | early)
    require(
        np.diff(np.unique(years[~np.isnan(years)])).max(initial=0) < 40,
        f"{sheet.origin.title}, column {quoted(sheet.headers[at])}: the years seem to lack their century. Write them "
        "in full, or name another column with --year.",
    )
    return column


def _year(cell: Cell) -> int | None:
    found = parse_year(cell)
    return found[0] if found and found[0] <= 2200 else None


def _month(cell: Cell) -> int | None:
    text = fold(cell_text(cell))
    if found := re.fullmatch(r"(\d\d?)(?:[.,]0*| ?月份?)?", text):
        return int(found[1]) if 1 <= int(found[1]) <= 12 else None
    names = enumerate(vocabulary()["months"], start=1)
    return next((month for month, starts in names if text.startswith(tuple(starts))), None)


def _serial(cell: Cell) -> int | None:
    found = re.fullmatch(r"(\d{5})(?:[.,]\d+)?", cell_text(cell))
    return int(found[1]) if found and int(found[1]) in _SERIALS else None


def _readings(cell: Cell) -> tuple[int, int]:
    """The month, as 12 × year + month - 1, with the day first and with the month first."""
    if days := _serial(cell):
        return readings((_EPOCH + datetime.timedelta(days)).isoformat())
    text = fold(tidy(cell_text(cell)))
    text = re.sub(r"^[^\W\d]+(?:day)?, (?=.*[^\W\d])|(?<=\d)(?:st|nd|rd|th)\b| de\b", "", text)  # Monday, 3rd March
    if (name := re.search(r"[a-z]{3,}", text)) and (month := _month(name[0])):
        text = text.replace(name[0], vocabulary()["months"][month - 1][0], 1).replace("/", " ")
    return readings(re.sub(r"(?<=\d)([./年月]) (?=\d)", r"\1", text))


def _dates(sheet: Sheet, at: int, order: str | None, notes: list[str]) -> Column:
    codes, cells = distinct(sheet.columns[at])
    # Times of day would make every cell distinct.
    days = [re.sub(r"(?<=\d)[T ]\d\d?:\d\d.*", "", cell) if isinstance(cell, str) else cell for cell in cells]
    known = {day: _readings(day) for day in set(days)}
    both = np.array([known[day] for day in days])

    def example(among: Bools) -> str:
        row = int(among[codes].argmax())
        return f"{sheet.origin.place(int(sheet.lines[row]), at)}: {quoted(cells[codes[row]])}"

    if (short := np.array([bool(_SHORT_YEAR.fullmatch(cell_text(day))) for day in days])).any():
        raise InputError(f"{example(short)} does not show which figures are the year. {REMEDY}")
    readable, differs = both.max(axis=1) != NONE, both[:, 0] != both[:, 1]
    if order is None and differs.any():
        possible = [name for name, months in zip(("dmy", "mdy"), both.T, strict=True) if NONE not in months[readable]]
        remedy = "Say which with --dates dmy or --dates mdy, or write dates as 2020-03-16."
        if not possible:
            day_first, month_first = (example(readable & (months == NONE)) for months in both.T[::-1])
            raise InputError(f"{day_first} has the day first, but {month_first} has the month first. {REMEDY}")
        require(len(possible) == 1, f"{example(differs)} may have the day or the month first. {remedy}")
        order = possible[0]
        notes.append(f"The dates have the {'day' if order == 'dmy' else 'month'} first, as some of them show.")
    months = both[:, int(order == "mdy")]
    if (contrary := readable & (months == NONE)).any():
        raise InputError(f"{example(contrary)} is not a date in the order {order}. Correct it, or change --dates.")
    if any(map(_serial, known)):
        notes.append("Dates such as 43831 were read as a spreadsheet's count of days, in which that is 2020-01-01.")
    unreadable = ~readable & ~np.array([is_missing(cell) for cell in cells])
    return Column(np.where(readable, months, np.nan)[codes], unreadable[codes])
