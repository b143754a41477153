"""A scenario's keys before they are checked: setting some from Python or the command line, and checking them."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
from pydantic import ValidationError

from scenarios.schema import consistency as agreement
from scenarios.schema.faults import explain, homes, sections
from scenarios.schema.keys import Scenario
from simulator.errors import InputError, require

#: Keys that say the same thing in two ways: an override of one drops the other.
_SYNONYMS = [{"cost", "cost_share"}, {"initial_biomass", "initial_depletion"}, {"model", "m"}]


def validate(keys: dict[str, Any]) -> Scenario:
    """The scenario that the keys make, if they are right one by one and together."""
    try:
        scenario = Scenario.model_validate(keys)
    except ValidationError as error:
        faults = explain(error, keys)
        raise InputError(faults[0] if len(faults) == 1 else "\n  ".join([f"{len(faults)} faults.", *faults])) from None
    agreement.check(scenario)
    return scenario


def override(keys: dict[str, Any], overrides: dict[str, Any]) -> dict[str, Any]:
    """Set each key in the section that has it. A dict under a section's name sets several."""
    keys = dict(keys)
    for key, value in overrides.items():
        field = Scenario.model_fields.get(key)
        inside = homes(key)
        if field and isinstance(value, dict) and any(sections(field.annotation)):
            home, changes = key, value
        elif inside:
            home, changes = inside[0], {key: value}
        else:
            require(field, f"{key!r} is not a scenario key. They are listed in docs/scenario.md.")
            keys[key] = value
            continue
        if isinstance(old := keys.get(home) or {}, dict):
            dropped = {name for pair in _SYNONYMS if pair & changes.keys() for name in pair}
            keys[home] = {name: value for name, value in old.items() if name not in dropped} | changes
    return keys


def plain(value: Any) -> Any:
    """NumPy's numbers, tuples and paths, as a TOML file would give them."""
    if isinstance(value, Mapping):
        return {key: plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple | range):
        return [plain(item) for item in value]
    if isinstance(value, np.generic | np.ndarray):
        return value.tolist()
    return str(value) if isinstance(value, Path) else value
