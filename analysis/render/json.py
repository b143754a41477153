"""Strict JSON."""

import json
import math
from typing import Any

import numpy as np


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
