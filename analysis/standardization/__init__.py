"""A yearly index of abundance from fishing records."""

from analysis.standardization.pipeline import standardize
from analysis.standardization.result import Standardization

__all__ = ["Standardization", "standardize"]
