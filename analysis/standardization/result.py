"""What standardizing gives."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from importlib.metadata import version
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pandas as pd

from analysis.render.terminal import plain
from analysis.standardization import frames, tables
from analysis.views.provenance import strict
from scenarios.logbooks.section import Logbook
from scenarios.logbooks.standardizing import Standardized, index_table
from scenarios.schema.keys import FORMAT
from simulator.cpue.terms import written

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


@dataclass(frozen=True, eq=False, repr=False)
class Standardization:
    """An index of abundance, and the evidence for it.

    Attributes:
        index: By year: index, cv, lower and upper (95%), nominal, records and zeros. In the units of CPUE.
        notes: What was assumed, left out or found wanting.
    """

    index: pd.DataFrame
    notes: tuple[str, ...]
    _found: Standardized
    _options: Logbook
    _seed: int

    @property
    def formula(self) -> str:
        """The terms of the model of ln CPUE."""
        return self._found.model.formula

    @property
    def family(self) -> str:
        """Either "lognormal" or "delta"."""
        return "delta" if self._found.model.presence else "lognormal"

    @property
    def n(self) -> int:
        """The records, or cells, that were fitted."""
        return len(self._found.model.cpue)

    @property
    def bic(self) -> float:
        """As R's BIC(); in a delta model, the sum over its two parts."""
        return sum(path.final.bic for path in self._found.model.used)

    @property
    def deviance_explained(self) -> float:
        """The share, in the model of ln CPUE."""
        return self._found.model.used[0].final.explained

    @cached_property
    def monthly(self) -> pd.DataFrame:
        """As `index`, by calendar month. Empty if the records have no month; only nominal if the model has none."""
        found = self._found
        if "month" not in found.model.data:
            return self.index.iloc[:0].rename(columns={"year": "month"})
        return index_table(found.records, found.model, "month", self._options.average == "own")

    @cached_property
    def terms(self) -> pd.DataFrame:
        """Each term as it was added: df, deviance explained, BIC, its test, and whether it was kept."""
        return frames.terms(self._found.model)

    @cached_property
    def steps(self) -> pd.DataFrame:
        """The yearly index after each term was added, a column for each."""
        steps = self._found.model.steps(self._options.average == "own")
        return pd.concat([self.index[["year", "nominal"]], pd.DataFrame(steps).add_prefix("with ")], axis=1)

    @cached_property
    def effects(self) -> pd.DataFrame:
        """The effect on ln CPUE, and its standard error, along each term of one variable."""
        return frames.effects(self._found)

    @cached_property
    def screening(self) -> pd.DataFrame:
        """Each numeric variable's VIF, and its Spearman correlation with CPUE and with each of the others."""
        return frames.screening(self._found.model)

    @cached_property
    def normality(self) -> pd.DataFrame:
        """The Kolmogorov-Smirnov test of ln CPUE and of the residuals."""
        return frames.normality(self._found.model)

    @cached_property
    def validation(self) -> pd.DataFrame:
        """The GLM against the GAM: mean squared error and Spearman correlation in each of five folds."""
        return frames.validation(self._found.model)

    @property
    def left_out(self) -> pd.DataFrame:
        """The line and the reason of every record that was left out. A DataFrame's rows count from 1."""
        return self._found.records.left_out

    def to_dict(self) -> dict[str, Any]:
        """What --json prints."""
        model, records = self._found.model, self._found.records
        listed = ("index", "monthly", "terms", "screening", "normality", "validation")
        return strict(
            {
                "format": FORMAT,
                "version": version("netyield"),
                "seed": self._seed,
                "logbook": self._options.model_dump(exclude_none=True),
                "model": model.kind,
                **{name: getattr(self, name) for name in ("family", "formula", "n", "bic", "deviance_explained")},
                "edf": model.used[0].final.edf,
                "presence_formula": written(model.presence.final.terms) if model.presence else None,
                "unit": records.units["cpue"] or None,
                **{name: getattr(self, name).to_dict("records") for name in listed},
                "left_out": self.left_out["reason"].value_counts(sort=False).to_dict(),
                "notes": self.notes,
            }
        )

    def plot(self, name: str = "index", ax: Axes | None = None) -> Figure:
        """Draw "index", "steps", "effects", "residuals" or "normality", in the place of `ax` if it is given."""
        from analysis import figures
        from analysis.standardization.figures import drawings

        return figures.show(drawings(self), name, ax)

    def save(self, folder: str | Path) -> None:
        """Write report.html, the tables, the figures and results.json. cpue.csv is the index as a fit reads it."""
        from analysis.standardization.saving import files
        from analysis.views.comparison.files import publish

        publish(Path(folder), files(self), self.to_dict())

    def __repr__(self) -> str:
        return plain(tables.summary(self))
