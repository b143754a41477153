"""Internal: read fishing records and make them ready to standardize.

`sheets` opens the table, `roles` finds its columns, `columns` and `dates` read them, and `reader` keeps the usable
records, with values from `ocean` and summed by `cells`. `standardizing` hands them to the simulator.
"""

from typing import TYPE_CHECKING

from simulator.exports import lazily

if TYPE_CHECKING:
    from scenarios.logbooks.standardizing import yearly
else:
    __getattr__ = lazily(__name__, standardizing=["yearly"])

__all__ = ["yearly"]
