"""Strict JSON, and the part of results.json that says where a result came from."""

import json
import math
from importlib.metadata import version
from typing import Any

import numpy as np

from scenarios.case import Case
from scenarios.schema import FORMAT, Scenario


def strict(document: dict[str, Any]) -> dict[str, Any]:
    """The same in Python's plain types, with None for NaN and infinity."""

    def convert(value: Any) -> Any:
        if isinstance(value, np.ndarray | np.generic):
            value = value.tolist()
        if isinstance(value, dict):
            return {str(key): convert(item) for key, item in value.items()}
        if isinstance(value, list | tuple):
            return [convert(item) for item in value]
        return None if isinstance(value, float) and not math.isfinite(value) else value

    return {key: convert(value) for key, value in document.items()}


def to_json(document: dict[str, Any]) -> str:
    """A document as ASCII, which survives any code page."""
    return json.dumps(strict(document), indent=2, allow_nan=False)


def stamp(scenario: Scenario) -> dict[str, Any]:
    """The versions, and the scenario with every default filled in."""
    return {
        "format": FORMAT,
        "version": version("netyield"),
        "seed": scenario.projection.seed,
        "scenario": scenario.model_dump(exclude_none=True),
    }


def provenance(case: Case) -> dict[str, Any]:
    """What it takes to repeat a run: the stamp, and the data as read."""
    return stamp(case.scenario) | {"data": case.observed.to_dict() if case.observed else None}
