"""How the data were read, as a document and for reading."""

from typing import Any

import numpy as np

from analysis.render.blocks import Block, Column, Passage, Table, words
from analysis.views.phrases import say
from scenarios.series import Reading
from simulator.wording import readable


def document(reading: Reading) -> dict[str, Any]:
    """What `check --json` prints."""
    series = reading.series
    return {
        "years": series.years[[0, -1]],
        "catch_total": series.catch.sum(),
        "indices": {name: np.isfinite(values).sum() for name, values in series.indices.items()},
        "units": {"catch": reading.catch_unit, "effort": reading.effort_unit},
        "sources": reading.layout,
        "columns": [vars(column) | {"reason": say(column.reason)} for column in reading.columns],
        "notes": notes(reading),
    }


def notes(reading: Reading) -> list[str]:
    """Each rule applied, row left out, conversion and guess."""
    return [say(each) for each in reading.notes]


def screen(reading: Reading) -> list[Block]:
    """What `check` shows: the files, each column's role, the series, and the rules applied."""
    series, columns = reading.series, reading.columns
    roles = [
        words(name.title(), (say(getattr(each, name)) for each in columns)) for name in ("header", "role", "reason")
    ]
    if len({column.source for column in columns}) > 1:
        roles.insert(0, words("File", (column.source for column in columns)))

    values = {"catch": series.catch} | {f"index {name}": index for name, index in series.indices.items()}
    years = [series.years[np.isfinite(each)] for each in values.values()]
    summary = [
        words("Series", values),
        Column("Years", [f"{each[0]}-{each[-1]}" for each in years]),
        Column("Values", [str(len(each)) for each in years]),
        Column("Least", [readable(np.nanmin(each), 6) for each in values.values()]),
        Column("Most", [readable(np.nanmax(each), 6) for each in values.values()]),
    ]
    total = f"The catch totals {readable(series.catch.sum(), 10)} {reading.catch_unit or ''}".strip()
    effort = f" Effort is in {reading.effort_unit}, and cost is for one of those." if reading.effort_unit else ""
    return [
        Passage("Files", ["", *reading.layout]),
        Table("Columns", roles),
        Table("As read", summary, note=f"{total}.{effort}"),
        Passage("Notes", ["", *notes(reading)] if reading.notes else ["No value was left out, converted or guessed."]),
    ]
