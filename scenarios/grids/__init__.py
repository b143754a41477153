"""Internal: read gridded ocean data into monthly fields on longitude and latitude.

`text` and `rows` read long tables, and `netcdf` reads NetCDF. Each keeps only what lies in a `Window`, and hands
its monthly sums to `grid.assemble`, which puts every source in the same order and units.
"""

from scenarios.grids.grid import Grid
from scenarios.grids.reader import Source, read_grid

__all__ = ["Grid", "Source", "read_grid"]
