"""The published mackerel, which is read once for the whole class."""

from collections.abc import Mapping
from typing import Any

from analysis.api import comparison
from analysis.api.comparison import Result
from scenarios.bundled import FOLDER
from scenarios.case.sources import read_keys
from simulator.model.view import Strategy

_SCENARIO: dict[str, Any] = read_keys(FOLDER / "mackerel-published.toml")[0] | {"strategy": []}


def run(strategies: Mapping[str, Strategy], **keys: Any) -> Result:
    """`netyield run mackerel-published`, with these strategies and keys."""
    return comparison.run(_SCENARIO, strategies=strategies, jobs=1, **keys)
