"""The keys of a scenario, their limits, and what can be wrong with them."""

from scenarios.schema.keys import FORMAT, Scenario

__all__ = ["FORMAT", "Scenario"]
