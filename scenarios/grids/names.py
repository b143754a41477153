"""What the name of a column or a variable says."""

import re
from collections.abc import Sequence

from scenarios.series.numerals import tidy
from scenarios.series.wording import choices, quoted, quoted_listing
from simulator.errors import InputError, require

_AXES = {
    "lon": "lon long longitude longitud lng bujur 经度 経度",
    "lat": "lat latitude latitud lintang 纬度 緯度",
    "time": "time date datetime valid_time fecha tanggal 时间 日期 日付",
    "year": "year yr año année tahun 年",
    "month": "month mes mois bulan 月",
    "day": "day día jour 日",
    "level": "altitude zlev depth lev level z",
}
_AXIS_OF = {word: axis for axis, words in _AXES.items() for word in words.split()}
_WITH_UNIT = re.compile(r"(.*?)[(\[](.*)[)\]]")
_TEMPERATURE = re.compile(r"sst|temp|^(tos|thetao|tsm|spl)$|温", re.IGNORECASE)
_AUXILIARY = re.compile(
    r"err|anom|ssta|mask|flag|qual|uncert|bias|std|deviation|count|nobs|dtime|clim|(?<![a-z])(ice|sd)(?![a-z])",
    re.IGNORECASE,
)


def name_and_unit(header: str) -> tuple[str, str]:
    """A header such as "sst (degree_C)" in its two parts."""
    text = tidy(header[:300]).strip().lstrip("#").strip()
    found = _WITH_UNIT.fullmatch(text)
    return (found[1].strip(), found[2].strip()) if found else (text, "")


def axis_of(header: str) -> str | None:
    """The coordinate that a header names, if it names one."""
    return _AXIS_OF.get(name_and_unit(header)[0].casefold())


def is_temperature(variable: str) -> bool:
    """Whether the name is that of a temperature, and not of its error, anomaly or mask."""
    return bool(_TEMPERATURE.search(variable)) and not _AUXILIARY.search(variable)


def choose(name: str, variables: Sequence[str], wanted: str | None, notes: list[str]) -> int:
    """The position of the variable to read: the one wanted, the only one, or the only temperature."""
    require(variables, f"{name} has no variable beside its time, latitude and longitude. Download it with one.")
    if wanted is not None:
        folded = name_and_unit(wanted)[0].casefold()
        found = [at for at, each in enumerate(variables) if each == wanted]
        found = found or [at for at, each in enumerate(variables) if each.casefold() == folded]
        require(found, f"{name}: --variable {quoted(wanted)} is not there. {choices(wanted, variables)}")
    else:
        found = [at for at, each in enumerate(variables) if is_temperature(each)] or list(range(len(variables)))
    if len({variables[at] for at in found}) > 1:
        raise InputError(f"{name} has several variables: {quoted_listing(variables)}. Choose one with --variable.")
    chosen = variables[found[0]]
    require(len(found) == 1, f"{name} has {len(found)} columns named {quoted(chosen)}. Rename all but one.")
    if wanted is None and len(variables) > 1:
        others = quoted_listing(each for each in variables if each != chosen)
        notes.append(f"{quoted(chosen)} was read, not {others}. Choose another with --variable.")
    return found[0]
