"""Fill values to NaN, and temperatures to degrees Celsius."""

import re

import numpy as np

from scenarios.grids.names import is_temperature
from scenarios.series.wording import quoted
from simulator.arrays import Bools, Floats
from simulator.errors import require

CELSIUS = "°C"
_SCALES = {"c": "c", "celsius": "c", "centigrade": "c", "k": "k", "kelvin": "k", "f": "f", "fahrenheit": "f"}
_FILLS = (-32768, -32767, -9999, -999.9, -999, 9999, 32767, 99999, -99999)
#: No temperature has these values, though a sea level in millimetres may.
_TEMPERATURE_FILLS = (-1000, -327.68, -327.67, -99.99, -99.9, -99, -9.99, 99.9, 99.99, 999, 999.9)


def is_fill(values: Floats, variable: str, unit: str) -> Bools:
    """Where a number is one that is commonly written in place of a missing value."""
    fills = _FILLS + (_TEMPERATURE_FILLS if _scale(unit) or is_temperature(variable) else ())
    huge = np.abs(values) >= 1e19
    found: Bools = huge | np.isin(np.where(huge, 0, values).round(3), fills)
    return found


def to_celsius(values: Floats, name: str, variable: str, unit: str, notes: list[str]) -> str:
    """Convert the values in place if they are temperatures, and return the unit that they are then in."""
    scale, label = _scale(unit), quoted(variable)
    low, high = np.nanmin(values), np.nanmax(values)
    if not scale and not unit and low > 260 and high < 320:
        scale = "k"
        notes.append(f"{label} has no unit, and was taken to be in kelvin, as it runs from {low:g} to {high:g}.")
    if scale == "k" and high < 60:
        notes.append(f"{label} is marked as kelvin but is at most {high:g}, so 273.15 was not taken off.")
    elif scale in ("k", "f"):
        values -= 273.15 if scale == "k" else 32
        values /= 1 if scale == "k" else 1.8
        values.round(4, out=values)  # Or 283.15 K in single precision would fall short of 10 °C.
        notes.append(f"{label} was converted from {'kelvin' if scale == 'k' else 'Fahrenheit'} to {CELSIUS}.")
    if scale or (not unit and is_temperature(variable)):
        require(
            np.nanmin(values) > -90 and np.nanmax(values) < 60,
            f"{name}: {label} has monthly means from {low:g} to {high:g} {unit or 'with no unit'}, which cannot all "
            "be temperatures. Put its one right unit in the file, and mark missing values as NaN.",
        )
    return CELSIUS if scale else unit


def _scale(unit: str) -> str | None:
    return _SCALES.get(re.sub(r"degrees?|deg|[^a-z]", "", unit.casefold().replace("º", "").replace("oc", "c")))
