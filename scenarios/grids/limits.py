"""The largest input that is read. docs/grids.md lists these."""

from simulator.errors import require

TEXT_BYTES = 4_000_000_000
COLUMNS = 200
#: A table's header must lie within this many bytes of the top.
HEAD_BYTES = 200_000
#: Rows of a table that lie in the box and the months.
ROWS = 20_000_000
#: The length of any one axis.
AXIS = 1_000_000
#: Months × latitudes × longitudes in the box and the months.
VALUES = 50_000_000
#: Values that are read at a time.
BLOCK = 2_000_000


def check_values(name: str, months: int, lats: int, lons: int) -> None:
    """Refuse a grid that would be too large, before it is made."""
    require(
        months * lats * lons <= VALUES,
        f"{name}: {months:,} months of {lats:,} latitudes by {lons:,} longitudes are over the limit of {VALUES:,} "
        "values. Choose less with --lon, --lat or --months, or use a coarser grid.",
    )
