"""The largest logbook that is read. docs/standardization.md lists these."""

FILE_BYTES = 500_000_000
RECORDS = 5_000_000
CELLS = 60_000_000
GRIDS = 10
#: Of a text file longer than this, the common reader takes only so much, and pandas parses the rest.
HEAD_BYTES = 250_000
#: The cells that pandas parses at a time.
BLOCK = 2_000_000
