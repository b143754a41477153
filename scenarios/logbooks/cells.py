"""Records summed into cells by month, as Shi et al. do."""

from collections.abc import Iterable, Mapping

import numpy as np
import pandas as pd

from simulator.arrays import Floats, Ints


def summed(
    data: Mapping[str, Floats], cpue: Floats, effort: Floats, size: float, factors: Iterable[str]
) -> tuple[dict[str, Floats], Floats, Floats, Ints]:
    """Each cell's variables, CPUE and effort, and each record's cell.

    Cells are `size` degrees a side, by year, month and any `factors`. Their place is their centre. Every other
    variable is a mean weighted by effort, so that a cell's CPUE is its catch over its effort.
    """
    # Rounded first, as 0.3 / 0.1 falls just short of 3.
    centres = {name: ((np.floor((data[name] / size).round(9)) + 0.5) * size).round(9) for name in ("lon", "lat")}
    keys = {name: data[name] for name in ("year", "month", *factors)} | centres
    cell = np.asarray(pd.DataFrame(keys).groupby(list(keys)).ngroup(), dtype=np.int64)
    totals, first = np.bincount(cell, effort).astype(np.float64), np.unique(cell, return_index=True)[1]

    def mean(column: Floats) -> Floats:
        return np.bincount(cell, effort * column) / totals

    return {name: keys[name][first] if name in keys else mean(data[name]) for name in data}, mean(cpue), totals, cell
