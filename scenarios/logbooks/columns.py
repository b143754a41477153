"""One column as numbers, levels, years or months. Each distinct cell is parsed once."""

import datetime
import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from scenarios.files.dates import NO_MONTH, month_readings, parse_year
from scenarios.files.numerals import is_missing, read_columns, tidy
from scenarios.files.opening import as_cell
from scenarios.files.tables import Cell, cell_text
from scenarios.files.vocabulary import fold
from scenarios.logbooks.opening import Sheet
from scenarios.logbooks.roles import Roles, vocabulary
from simulator.arrays import Bools, Floats, Ints
from simulator.errors import InputError, Note, note, require

_PART = r"(\d{1,3}(?:[.,]\d+)?)"
_DEGREES = re.compile(rf"-?{_PART} ?(?:[°度 ] ?(?:{_PART} ?['′分]? ?(?:{_PART} ?(?:\"|′′|''|秒))?)?)? ?([NSEWO]?)")

#: A spreadsheet's count of days, from 1941 to 2064.
_SERIALS, _EPOCH = range(15_000, 60_000), datetime.date(1899, 12, 30)
_SHORT_YEAR = re.compile(r"\d\d?[-/. ](?:\d\d?|[^\W\d]{3,9})[-/. ]\d\d(?: .*)?")


@dataclass(frozen=True, eq=False)
class Column:
    """A column's values, NaN where a cell is missing or `unreadable`. Text is numbered, and has `labels`."""

    values: Floats
    unreadable: Bools
    labels: list[str] | None = None


def _distinct(series: "pd.Series[Any]") -> tuple[Ints, list[Cell]]:
    """Each row's place among the distinct cells, and those. The last is the empty cell, whose place is -1."""
    codes, values = pd.factorize(series)
    cells = map(as_cell, values.tolist())
    return codes, [*(cell.lstrip("'") if isinstance(cell, str) else cell for cell in cells), ""]


def _parsed(sheet: Sheet, at: int, parse: Callable[[Cell], float | None]) -> Column:
    """A column by a parser of single cells, which gives None for what it cannot read."""
    codes, cells = _distinct(sheet.columns[at])
    values = np.array([parse(cell) for cell in cells], dtype=float)
    return Column(values[codes], (np.isnan(values) & ~np.array([is_missing(cell) for cell in cells]))[codes])


def numbers(sheet: Sheet, at: int, degrees: bool = False) -> Column:
    """A column of measurements. With `degrees`, the likes of 35°30'N are read too."""
    series = sheet.columns[at]
    if series.dtype.kind in "fiu":
        values = series.to_numpy(dtype=float, na_value=np.nan, copy=True)
        unreadable = (np.abs(values) > 1e100) | ((values != 0) & (np.abs(values) < 1e-100))
    else:
        codes, cells = _distinct(series)
        (found,) = read_columns([cells], sheet.origin.delimiter, sheet.decimal)
        if sheet.shown and found.doubtful:
            (found,) = read_columns([cells], sheet.origin.delimiter, sheet.shown)
        title, header = sheet.origin.title, sheet.headers[at]
        require(found.settled, note("logbook_mark_ambiguous", file=title, column=header, cell=found.doubtful))
        for position in np.flatnonzero(found.unreadable).tolist() if degrees else ():
            found.values[position] = _degrees(cell_text(cells[position]))
        values, unreadable = found.values[codes], (found.unreadable & np.isnan(found.values))[codes]
    values[unreadable | np.isin(values, vocabulary()["placeholders"])] = np.nan
    return Column(values, unreadable)


def _degrees(text: str) -> float:
    found = _DEGREES.fullmatch(tidy(text.replace("º", "°")).upper())
    if found is None:
        return np.nan
    whole, minutes, seconds = (abs(float((part or "0").replace(",", "."))) for part in found.groups()[:3])
    sign = -1 if text.startswith("-") or found[4] in ("S", "W", "O") else 1
    return sign * (whole + minutes / 60 + seconds / 3600) if max(minutes, seconds) < 60 else np.nan


def levels(sheet: Sheet, at: int) -> Column:
    """A column of names. Those that differ only in letter case or spacing are one level."""
    codes, cells = _distinct(sheet.columns[at])
    texts = ["" if is_missing(cell) else cell_text(tidy(cell) if isinstance(cell, str) else cell) for cell in cells]
    spelled = {text.casefold(): text for text in reversed(texts) if text}
    number = {key: position for position, key in enumerate(sorted(spelled))}
    values = np.array([number.get(text.casefold(), np.nan) for text in texts], dtype=float)
    return Column(values[codes], np.zeros(len(codes), dtype=bool), [spelled[key] for key in number])


def numbers_or_levels(sheet: Sheet, at: int, is_factor: bool, degrees: bool = False) -> Column:
    """Numbers, unless most cells are text or, in a factor, any."""
    column = numbers(sheet, at, degrees)
    texts = int(column.unreadable.sum())
    return levels(sheet, at) if texts > (0 if is_factor else np.isfinite(column.values).sum()) else column


def year_and_month(sheet: Sheet, roles: Roles, order: str | None, notes: list[Note]) -> dict[str, Column]:
    """The year, and the month if it is known. Their own columns come before a date."""
    at, found = dict(roles.at), {}
    if "year" in at and _holds_dates(sheet, at["year"]):
        at["date"] = at.pop("year")
    if "year" in at:
        found["year"] = _years(sheet, at["year"])
    if "month" in at:
        found["month"] = _parsed(sheet, at["month"], _month)
    if "date" not in at or len(found) == 2:
        require(order is None, note("dates_option_needless", file=sheet.origin.title))
        return found
    dated = _dates(sheet, at["date"], order, notes)
    months, faults = dated.values, dated.unreadable
    return {"year": Column(months // 12, faults), "month": Column(months % 12 + 1, faults)} | found


def _holds_dates(sheet: Sheet, at: int) -> bool:
    cells = _distinct(sheet.columns[at].iloc[:1000])[1][:-1]
    dated = [cell for cell in cells if max(_readings(cell)) != NO_MONTH and len(cell_text(cell)) != 7]  # Not 2001/02.
    return 2 * len(dated) > len(cells)


def _years(sheet: Sheet, at: int) -> Column:
    """Years may be counted from 1, as in a simulation. Among calendar years, though, 0 or 201 is a slip."""
    column = _parsed(sheet, at, _year)
    years = column.values
    early, late = years < 1700, years >= 1700
    if late.sum() > early.sum():
        return Column(np.where(early, np.nan, years), column.unreadable | early)
    close_together = np.diff(np.unique(years[~np.isnan(years)])).max(initial=0) < 40
    require(close_together, note("century_lacking", file=sheet.origin.title, column=sheet.headers[at]))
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
        return month_readings((_EPOCH + datetime.timedelta(days)).isoformat())
    text = fold(tidy(cell_text(cell)))
    text = re.sub(r"^[^\W\d]+(?:day)?, (?=.*[^\W\d])|(?<=\d)(?:st|nd|rd|th)\b| de\b", "", text)  # Monday, 3rd March
    if (name := re.search(r"[a-z]{3,}", text)) and (month := _month(name[0])):
        text = text.replace(name[0], vocabulary()["months"][month - 1][0], 1).replace("/", " ")
    return month_readings(re.sub(r"(?<=\d)([./年月]) (?=\d)", r"\1", text))


def _dates(sheet: Sheet, at: int, order: str | None, notes: list[Note]) -> Column:
    codes, cells = _distinct(sheet.columns[at])
    # Times of day would make every cell distinct.
    days = [re.sub(r"(?<=\d)[T ]\d\d?:\d\d.*", "", cell) if isinstance(cell, str) else cell for cell in cells]
    known = {day: _readings(day) for day in set(days)}
    both = np.array([known[day] for day in days])

    def example(among: Bools) -> Note:
        row = int(among[codes].argmax())
        return note("cell_at_place", place=sheet.origin.place(int(sheet.lines[row]), at), cell=cells[codes[row]])

    if (short := np.array([bool(_SHORT_YEAR.fullmatch(cell_text(day))) for day in days])).any():
        raise InputError(note("date_year_unclear", example=example(short)))
    readable, differs = both.max(axis=1) != NO_MONTH, both[:, 0] != both[:, 1]
    if order is None and differs.any():
        possible = [
            name for name, months in zip(("dmy", "mdy"), both.T, strict=True) if NO_MONTH not in months[readable]
        ]
        if not possible:
            day_first, month_first = (example(readable & (months == NO_MONTH)) for months in both.T[::-1])
            raise InputError(note("dates_mixed", day_first=day_first, month_first=month_first))
        require(len(possible) == 1, note("dates_ambiguous", example=example(differs)))
        order = possible[0]
        notes.append(note("dates_day_first" if order == "dmy" else "dates_month_first"))
    months = both[:, int(order == "mdy")]
    if (contrary := readable & (months == NO_MONTH)).any():
        raise InputError(note("date_against_order", example=example(contrary), order=order))
    if any(map(_serial, known)):
        notes.append(note("dates_as_serials"))
    unreadable = ~readable & ~np.array([is_missing(cell) for cell in cells])
    return Column(np.where(readable, months, np.nan)[codes], unreadable[codes])
