"""The data as results.json keeps them, so that a saved run can be repeated without its files."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from scenarios.series import Reading
from simulator.arrays import Floats
from simulator.errors import InputError, Note
from simulator.model.series import Series


@dataclass(frozen=True, eq=False)
class Observed:
    """A series, with what its files said of their units and what was done in reading them."""

    series: Series
    notes: tuple[Note | str, ...] = ()
    catch_unit: str | None = None
    effort_unit: str | None = None

    @classmethod
    def of(cls, reading: Reading) -> "Observed":
        """What a run needs of a reading."""
        return cls(reading.series, reading.notes, reading.catch_unit, reading.effort_unit)

    def to_dict(self) -> dict[str, Any]:
        """Everything, with NaN in the gaps."""
        return vars(self.series) | {key: value for key, value in vars(self).items() if key != "series"}


def restore(stored: Any, origin: str) -> Observed:
    """The inverse of `to_dict`, after a trip through JSON."""
    try:
        years = np.array(stored["years"], dtype=np.int64)

        def column(values: Any) -> Floats:
            return np.array(values, dtype=float).reshape(years.shape)

        def columns(key: str) -> dict[str, Floats]:
            return {name: column(values) for name, values in stored[key].items()}

        effort = None if stored["effort"] is None else column(stored["effort"])
        series = Series(
            years, column(stored["catch"]), columns("indices"), columns("errors"), effort, columns("covariates")
        )
        intact = np.all(np.diff(years) == 1) and series.catch.min() >= 0 and 0 < series.catch.max() < np.inf
        if intact and series.indices and not any((values <= 0).any() for values in series.indices.values()):
            return Observed(series, tuple(stored["notes"]), stored["catch_unit"], stored["effort_unit"])
    except (KeyError, TypeError, ValueError, AttributeError, OverflowError):
        pass
    raise InputError(f"{origin}: its data are not as netyield wrote them. Run the original scenario instead.")
