"""Which records are left out, and why."""

import numpy as np
import pandas as pd

from scenarios.logbooks.columns import Column
from scenarios.logbooks.opening import Sheet
from simulator.arrays import Bools
from simulator.wording import quoted, spans


class Exclusions:
    """Each record that is left out has one reason: the first that was found."""

    def __init__(self, sheet: Sheet) -> None:
        self.sheet = sheet
        self.kept = np.ones(len(sheet.lines), dtype=bool)
        self._reasons: list[str] = []
        self._reason = np.zeros(len(sheet.lines), dtype=np.int16)

    def drop(self, faulty: Bools, reason: str) -> None:
        """Leave out those of the `faulty` records that are still in."""
        if (new := faulty & self.kept).any():
            if reason not in self._reasons:
                self._reasons.append(reason)
            self._reason[new] = self._reasons.index(reason)
            self.kept &= ~new

    def need(self, name: str, column: Column, at: int | None = None) -> None:
        """Leave out the records with no value in a column, which is the sheet's column `at`."""
        if (faulty := column.unreadable & self.kept).any():
            example = "" if at is None else f", such as {quoted(self.sheet.columns[at].iloc[int(faulty.argmax())])}"
            self.drop(faulty, f"{name} cannot be read{example}")
        self.drop(np.isnan(column.values), f"{name} is missing")

    def table(self) -> pd.DataFrame:
        """The line, or row, and the reason of every record left out."""
        reasons = pd.Categorical.from_codes(self._reason[~self.kept].tolist(), pd.Index(self._reasons, dtype=str))
        return pd.DataFrame({"line": self.sheet.lines[~self.kept], "reason": reasons})

    def notes(self) -> list[str]:
        """A sentence for each reason."""
        notes = []
        for number, reason in enumerate(self._reasons):
            lines = self.sheet.lines[~self.kept & (self._reason == number)]
            shown = spans(lines[:8].tolist()) + ", ..." * (len(lines) > 8)
            plural = "s" * (len(lines) > 1)
            word = self.sheet.origin.row_word
            notes.append(f"Left out {len(lines):,} record{plural}: {reason} ({word}{plural} {shown}).")
        return notes
