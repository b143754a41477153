"""Internal: bytes to cells, and cells to tables, numbers, dates and units. `opening` is the way in."""
