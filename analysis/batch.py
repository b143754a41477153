"""Fitting every stock of a long table."""

from __future__ import annotations

from collections import Counter
from functools import partial
from pathlib import Path
from typing import Any

import pandas as pd

from analysis.assessment import assess
from analysis.documents import stamp
from analysis.progress import workers
from analysis.render.blocks import Block, Column, Passage, Table, words
from scenarios.case.loading import DataSource, ScenarioSource, covariates, join, options, resolve, split
from scenarios.case.stored import Observed
from scenarios.schema.keys import Scenario
from scenarios.series import Reading, read_stocks
from simulator.errors import InputError, require
from simulator.parallel import SERIAL
from simulator.wording import listed, readable

_NUMBERS = ("r", "K", "m", "initial_depletion", "msy", "msy_low", "msy_high", "biomass", "biomass_over_B_msy", "nll")


def fit_stocks(
    source: ScenarioSource | DataSource, by: str, *, jobs: int | None = None, scheduler: str | None = None, **keys: Any
) -> pd.DataFrame:
    """Fit each stock that the column `by` names. The arguments are those of `fit`, and `run`'s `scheduler`.

    Returns:
        A row for each stock, with its estimates and verdict, or with an `error` if it could not be fitted.
    """
    return frame(document(source, by, jobs, scheduler, keys))


def document(
    source: ScenarioSource | DataSource, by: str, jobs: int | None, scheduler: str | None, keys: dict[str, Any]
) -> dict[str, Any]:
    """The scenario, and under `stocks` each one's `fit` or `error`."""
    request = resolve(*split(source), keys)
    scenario, tables = request.scenario, request.tables
    require(tables and not scenario.logbook, f"{request.origin}: --by needs a table of many stocks, and no logbook.")
    assert scenario.data is not None
    readings = read_stocks(tables, by, options(scenario.data), covariates(scenario))
    with workers(jobs, scheduler) as pool:
        stocks = list(pool.map(partial(_one, scenario), list(readings.items()), "Stocks"))
    return stamp(scenario) | {"by": by, "stocks": stocks}


def _one(scenario: Scenario, stock: tuple[str, Reading | InputError]) -> dict[str, Any]:
    name, reading = stock
    if isinstance(reading, InputError):
        return {"stock": name, "error": str(reading)}
    try:
        case = join(scenario, Observed.of(reading), name)
        fitted = {"stock": name, "fit": assess(case, SERIAL).to_dict()}
        return fitted | ({"data_notes": reading.notes} if reading.notes else {})
    except InputError as error:
        return {"stock": name, "error": str(error)}


def frame(results: dict[str, Any]) -> pd.DataFrame:
    """The stocks as one table. `msy_low` and `msy_high` are the ends of the 95% interval."""
    rows, more = [], dict[str, Any]()
    for stock in results["stocks"]:
        row = stock | stock.get("fit", {})
        if "fit" in stock:
            row["msy_low"], row["msy_high"] = row["intervals"]["msy"]
            row |= {key: " ".join(row[key]) for key in ("warnings", "notes")}
            asked = {"best_model": row["models"][0]["name"]} if row["models"] else {}
            asked |= {f"rho_{each['measure']}": each["rho"] for each in row["diagnostics"].get("rho", ())}
            row, more = row | asked, more | asked
        rows.append(row)
    table = pd.DataFrame(rows, columns=["stock", "verdict", *_NUMBERS, *more, "warnings", "notes", "error"])
    return table.astype(dict.fromkeys(_NUMBERS, float))


def tables(results: dict[str, Any]) -> list[Block]:
    """The table for a terminal, then the errors and the count of each verdict."""
    table = frame(results)
    verdicts = table["verdict"].fillna("error")

    def column(header: str, name: str) -> Column:
        return Column(header, ["-" if pd.isna(value) else readable(value) for value in table[name]])

    headers = {
        "msy": "MSY",
        "msy_low": "2.5%",
        "msy_high": "97.5%",
        "r": "r",
        "m": "m",
        "biomass_over_B_msy": "B/B_MSY",
    }
    columns = [words("Stock", table["stock"]), words("Verdict", verdicts)]
    columns += [column(header, name) for name, header in headers.items()]
    errors = [f"{stock['stock']}: {stock['error']}" for stock in results["stocks"] if "error" in stock]
    noted: dict[str, list[str]] = {}
    for stock in results["stocks"]:
        for note in stock.get("data_notes", ()):
            noted.setdefault(note, []).append(stock["stock"])
    notes = [f"{listed(names, 4)}: {note}" for note, names in noted.items()]
    counts = listed(f"{count} {verdict}" for verdict, count in Counter(verdicts).most_common())
    return [
        Table("Stocks", columns),
        *([Passage("Notes on the data", ["", *notes])] if notes else []),
        *([Passage("Not fitted", ["", *errors], "bad")] if errors else []),
        Passage(
            f"Of {len(table)} stocks: {counts}", ["Each stock's reasons, notes and checks are in --out DIR and --json."]
        ),
    ]


def save(results: dict[str, Any], folder: Path) -> None:
    """Write the table as CSV and Excel, with results.json."""
    from analysis.render import sheets
    from analysis.saving import publish

    table = frame(results)
    publish(folder, {"stocks.csv": sheets.csv(table), "stocks.xlsx": sheets.excel({"Stocks": table})}, results)
