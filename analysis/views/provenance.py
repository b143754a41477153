"""The part of results.json that says where a result came from."""

from importlib.metadata import version
from typing import Any

from scenarios.case.loading import Case
from scenarios.schema.keys import FORMAT, Scenario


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
