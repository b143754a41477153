"""The two ways in: one stock, or every stock of a long table."""

from collections.abc import Sequence
from dataclasses import replace

from scenarios.series.assembly import assemble
from scenarios.series.records import Options, Reading
from scenarios.series.sources import Data, load
from scenarios.series.stocks import choose_stock, find_stock, group_by, rows_of, stock_names
from scenarios.series.timeline import year_columns
from simulator.errors import InputError

_NO_OPTIONS = Options()


def read_data(sources: Sequence[Data], options: Options = _NO_OPTIONS, covariates: Sequence[str] = ()) -> Reading:
    """Read one stock from files or DataFrames, which are joined on year.

    Args:
        covariates: Columns to carry into `Series.covariates`, under the names given here.

    Raises:
        InputError: For any fault or ambiguity in the sources or the options.
    """
    loaded = load(sources, options, one_stock=options.stock is None)
    groupings, name = choose_stock(loaded, year_columns(loaded, options.year), options.stock)
    chosen, stock_columns = rows_of(name, loaded, groupings)
    return assemble(chosen, options, covariates, stock_columns)


def read_stocks(
    sources: Sequence[Data], by: str, options: Options = _NO_OPTIONS, covariates: Sequence[str] = ()
) -> dict[str, Reading | InputError]:
    """Read each stock that the column `by` names, in file order. A stock with a fault gives its error.

    Raises:
        InputError: For a fault that all stocks share, such as an unreadable file or an unknown column.
    """
    loaded = load(sources, options, one_stock=False)
    groupings = group_by(loaded, year_columns(loaded, options.year), by)
    names = stock_names(groupings) if options.stock is None else [find_stock(options.stock, groupings)]
    readings: dict[str, Reading | InputError] = {}
    for name in names:
        try:
            chosen, stock_columns = rows_of(name, loaded, groupings)
            readings[name] = assemble(chosen, replace(options, stock=name), covariates, stock_columns)
        except InputError as fault:
            readings[name] = fault.with_traceback(None)
    faults = {str(each) if isinstance(each, InputError) else None for each in readings.values()}
    if len(names) > 1 and len(faults) == 1 and (shared := faults.pop()):
        raise InputError(shared)
    return readings
