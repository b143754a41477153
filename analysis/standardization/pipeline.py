"""From a logbook and options to a Standardization."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import pandas as pd
from pydantic import ValidationError

from analysis.standardization.result import Standardization
from scenarios.bundled import FOLDER
from scenarios.logbooks.section import Logbook
from scenarios.logbooks.standardizing import run
from simulator.errors import InputError, require
from simulator.wording import choices, quoted

EXAMPLE = "logbook-simulated"


def standardize(
    logbook: pd.DataFrame | str | Path,
    *,
    formula: str | None = None,
    family: str | None = None,
    average: str = "same",
    cell: float | None = None,
    grids: Mapping[str, str | Path] | None = None,
    seed: int = 1,
    **reading: str | None,
) -> Standardization:
    """Standardize CPUE from fishing records.

    Args:
        logbook: A file or a DataFrame with a row for each record, or "logbook-simulated" for the example.
        formula: As in R, such as "factor(year) + s(depth) + s(lon, lat)", and fitted as given. Without one, terms
            are chosen by BIC, and a GLM or a GAM by cross-validation.
        family: "lognormal", which leaves out zero catches, or "delta". By default delta, if there are zeros.
        average: Predict every year over the "same" records, or each over its "own", as Shi et al. do.
        cell: Sum the records into cells of so many degrees, by month.
        grids: Files of gridded data, by the name of the variable to attach: {"sst": "sst.nc"}.
        seed: For the folds of the cross-validation.
        reading: `year`, `catch`, `effort` and `index` name columns. Also `stock`, `dates` ("dmy" or "mdy"),
            `sheet`, `encoding` and `decimal`.

    Raises:
        InputError: For any fault in the records or the options.
    """
    require(
        isinstance(logbook, pd.DataFrame | str | Path),
        f"A logbook must be a file's path or a pandas DataFrame, not {type(logbook).__name__}.",
    )
    require(type(seed) is int and seed >= 0, f"--seed {quoted(seed)}: give a whole number, 0 or more.")
    frame, file = (logbook, "DataFrame") if isinstance(logbook, pd.DataFrame) else (None, str(logbook))
    notes = []
    if file == EXAMPLE and not Path(file).is_file():
        file = str(FOLDER / f"{EXAMPLE}.csv")
        notes.append("These records are simulated. They describe no real fishery.")
    sources = {name: str(path) for name, path in grids.items()} if isinstance(grids, Mapping) else grids or {}
    keys = {"formula": formula, "family": family, "average": average, "cell": cell, "grids": sources}
    options = _options({**reading, **keys, "file": file})
    found = run(options, Path(), seed, frame)
    return Standardization(found.index, (*notes, *found.notes), found, options, seed)


def _options(keys: dict[str, Any]) -> Logbook:
    for key in keys:
        require(key in Logbook.model_fields, f"{quoted(key)} is no option. {choices(key, list(Logbook.model_fields))}")
    try:
        return Logbook.model_validate(keys)
    except ValidationError as error:
        fault = error.errors()[0]
        key = {"file": "LOGBOOK", "grids": "--grid"}.get(str(fault["loc"][0]), f"--{fault['loc'][0]}")
        wanted = fault["msg"].partition(" ")[2]
        raise InputError(f"{key} {quoted(fault['input'])}: it {wanted}.") from None
