"""Internal: find the years, the catch and the indices in people's tables, and say how they were read."""

from scenarios.files.units import multiplier
from scenarios.series.reader import read_data, read_stocks
from scenarios.series.reading import Options, Reading

__all__ = ["Options", "Reading", "multiplier", "read_data", "read_stocks"]
