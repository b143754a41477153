"""Internal: read the tables that people have into a Series, and say how they were read.

The lower layer (`files`, `layout`) turns a file into a `Table` of headers and cells, and knows nothing of
fisheries. The upper layer (`sources`, `roles`, `assembly`) finds the years, the catch and the indices in it.
The readers of grids and logbooks build on the lower layer, and on `blocks` for long files.
"""

from scenarios.series.decoding import decode
from scenarios.series.reader import read_data, read_stocks
from scenarios.series.records import Options, Reading
from scenarios.series.units import multiplier

__all__ = ["Options", "Reading", "decode", "multiplier", "read_data", "read_stocks"]
