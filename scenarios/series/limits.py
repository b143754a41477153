"""The largest input that is read. docs/data.md lists these."""

FILE_BYTES = 50_000_000
UNPACKED_BYTES = 200_000_000
ROWS = 1_048_576
COLUMNS = 2_000
CELLS = 5_000_000
YEARS = 1_000
INDICES = 50
STOCKS = 10_000

#: The header must lie within this many rows from the top, not counting empty ones.
HEADER_ROWS = 500
#: In a wide table the search ends sooner, after this many cells.
HEADER_CELLS = 25_000
#: Without the `sheet` option, the search for a table ends after this many sheets.
SHEETS_TRIED = 20
#: What the process that opens a workbook may use.
WORKBOOK_BYTES = 1_500_000_000
WORKBOOK_SECONDS = 30
