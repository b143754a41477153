"""The rows of a long text file, parsed by pandas a block at a time once the header is known."""

import csv
import re
import warnings
from collections.abc import Iterator
from typing import Any, TextIO

import pandas as pd

from scenarios.series.tables import Origin
from simulator.errors import InputError

_TOO_MANY = "there are more cells than headers. Remove them, or put quotes round numbers that hold a comma."


def read_blocks(
    file: TextIO, origin: Origin, skipped: int, named: int, width: int, cells: int, **options: Any
) -> Iterator[pd.DataFrame]:
    """The rows below the first `skipped` lines, indexed by line number, with columns numbered from 0.

    Args:
        named: The number of columns with a header. Any others must be empty, and are left out.
        width: The most cells that a row is known to have.
        cells: About how many to parse at a time.
        options: For `pandas.read_csv`.
    """
    for _ in range(skipped):
        file.readline()
    delimiter = origin.delimiter or ","
    # The fast parser takes only a delimiter of one byte.
    options |= {"engine": "c", "low_memory": False} if delimiter.isascii() else {"engine": "python"}
    try:
        reader = pd.read_csv(
            file,
            sep=r"\s+" if delimiter == " " else delimiter,
            header=None,
            names=range(width + 1),
            index_col=False,
            keep_default_na=False,
            skip_blank_lines=False,
            skipinitialspace=True,
            chunksize=max(cells // width, 1),
            **options,
        )
        while True:
            # Not round the yield, where the filter would outlast a caller that stops early.
            with warnings.catch_warnings(action="error", category=pd.errors.ParserWarning):
                block = next(reader, None)
            if block is None:
                return
            block.index += skipped + 1
            if len(spilled := block.index[block.iloc[:, named:].notna().any(axis=1)]):
                raise InputError(f"{origin.place(spilled[0])}: {_TOO_MANY}")
            yield block.iloc[:, :named]
    except (pd.errors.ParserError, pd.errors.ParserWarning, csv.Error) as error:
        if found := re.search(r"fields in line (\d+)", str(error)):
            raise InputError(f"{origin.place(int(found[1]) + skipped)}: {_TOO_MANY}") from None
        raise InputError(
            f"{origin.name}: the rows do not match the header, or a quotation mark is never closed. "
            "Download or save it again."
        ) from None
