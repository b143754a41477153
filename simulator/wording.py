"""Numbers and lists as they read in a sentence."""

import math
from collections.abc import Iterable


def readable(value: float, digits: int = 3) -> str:
    """A number rounded to so many significant digits, with thousands separators."""
    if value == 0 or not math.isfinite(value):
        return "0" if value == 0 else "none"
    rounded = float(f"{value:.{digits}g}")
    if not 1e-4 <= abs(rounded) < 1e15:
        return f"{rounded:.{digits}g}"
    return f"{rounded:,.0f}" if abs(rounded) >= 10 ** (digits - 1) else f"{rounded:,.{digits}g}"


def percent(share: float) -> str:
    """A share as a percentage, to one decimal where that decimal is not zero."""
    return f"{100 * share:.1f}".removesuffix(".0") + "%"


def listed(items: Iterable[object], most: int = 12) -> str:
    """The items as in "a, b and c"."""
    words = [str(item) for item in items]
    if len(words) > most:
        words = [*words[: most - 1], f"{len(words) - most + 1} more"]
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))
