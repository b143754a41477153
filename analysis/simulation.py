"""Copies of the tour notebook import `simulate` from here, so this name stays."""

from analysis.api.simulation import simulate

__all__ = ["simulate"]
