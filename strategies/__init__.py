"""What the manager does. A strategy is any function from a `simulator.View` to an effort."""

from typing import TYPE_CHECKING

from simulator.exports import lazily
from strategies.weighting import PUBLISHED, Weighting

if TYPE_CHECKING:
    from strategies.open_access import OpenAccess
    from strategies.rules import F01, Capped, Clark, FixedCatch, FixedEffort, Ramp, StatusQuo
else:
    _RULES = ["F01", "Capped", "Clark", "FixedCatch", "FixedEffort", "Ramp", "StatusQuo"]
    __getattr__ = lazily(__name__, rules=_RULES, open_access=["OpenAccess"])

__all__ = [
    "F01",
    "PUBLISHED",
    "Capped",
    "Clark",
    "FixedCatch",
    "FixedEffort",
    "OpenAccess",
    "Ramp",
    "StatusQuo",
    "Weighting",
]
