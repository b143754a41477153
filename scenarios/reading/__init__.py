"""Internal: read the tables that people have into a Series, and say how they were read.

The lower layer (`files`, `layout`) turns a file into a `Table` of headers and cells, and knows nothing of
fisheries. The upper layer (`sources`, `roles`, `assembly`) finds the years, the catch and the indices in it.
The readers of grids and logbooks build on the lower layer, and on `blocks` for long files.
"""

from scenarios.reading.decoding import decode
from scenarios.reading.reader import read_data, read_stocks
from scenarios.reading.records import Options, Reading
from scenarios.reading.units import multiplier

__all__ = ["Options", "Reading", "decode", "multiplier", "read_data", "read_stocks"]
