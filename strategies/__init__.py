"""What the manager does. A strategy is any function from a `simulator.View` to an effort."""

from typing import TYPE_CHECKING

from simulator.exports import lazily
from strategies.weighting import PUBLISHED, Weighting

if TYPE_CHECKING:
    from strategies.open_access import OpenAccess
    from strategies.rules import F01, Capped, Clark, FixedCatch, FixedEffort, Ramp, StatusQuo
else:
    _RULES = dict.fromkeys(["F01", "Capped", "Clark", "FixedCatch", "FixedEffort", "Ramp", "StatusQuo"], "rules")
    __getattr__ = lazily(__name__, _RULES | {"OpenAccess": "open_access"})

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
