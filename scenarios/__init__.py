"""What the user brings: scenario files, tables of data, and the bundled examples."""

from scenarios.bundled import examples

__all__ = ["examples"]
