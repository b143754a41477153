"""A comparison of strategies, as the user meets it."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from analysis.assessment import Assessment
from analysis.choice import Choice
from analysis.documents import provenance, strict
from analysis.tables.comparison import result_tables
from analysis.tables.text import plain
from simulator.economics import reference_efforts
from simulator.projection.outcomes import Outcome
from simulator.projection.plan import Plan
from simulator.view import Strategy

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


@dataclass(frozen=True, eq=False, repr=False)
class Result:
    """What each strategy would bring, and which to choose.

    Attributes:
        fit: The stock that was projected.
        choice: The recommended `strategy` (a name, or None) and the `reason`.
    """

    fit: Assessment
    choice: Choice
    _plan: Plan
    _strategies: Mapping[str, Strategy]
    _outcomes: Mapping[str, Outcome]
    _warnings: tuple[str, ...]

    @property
    def reference_points(self) -> pd.DataFrame:
        """Yearly effort, yield, biomass and profit at equilibrium, in rows "msy", "mey" and "be"."""
        stock, economics = self._plan.fit.best, self._plan.economics
        efforts = reference_efforts(stock.curve, economics)
        effort = np.array([efforts.msy, efforts.mey, efforts.be])
        catch = stock.curve(effort)
        profit = economics.profit(catch, effort) * [1, 1, 0] + 0.0  # BE's is zero by definition, not by rounding.
        columns = {
            "effort": effort,
            "yield": catch,
            "biomass": stock.curve.cpue(effort) / stock.q,
            "profit": profit,
        }
        return pd.DataFrame(columns, index=pd.Index(["msy", "mey", "be"], name="point"))

    @property
    def comparison(self) -> pd.DataFrame:
        """A row for each strategy and horizon."""
        return self._stacked("horizon", np.array(self._plan.horizons), "by_horizon")

    @property
    def trajectories(self) -> pd.DataFrame:
        """A row for each strategy and year. Biomass is that at the end of the year."""
        return self._stacked("year", self._plan.first_year + np.arange(self._plan.years), "by_year")

    @property
    def warnings(self) -> list[str]:
        """What to bear in mind about the projection. The fit has warnings of its own."""
        plan, found = self._plan, list(self._warnings)
        if plan.harvest == "equilibrium":
            found.append(
                'harvest = "equilibrium" takes the catch that an effort would give in the long run from the first '
                'year on, which flatters overfishing. Compare harvest = "effort".'
            )
        if not plan.replicates and plan.process_error:
            found.append("process_error has no effect with replicates = 0.")
        if plan.replicates and not plan.process_error:
            source = "comes from the parameters alone" if plan.fit.samples else "is either 0 or 100%"
            found.append(f"With no process_error the stock has no good or bad years, and risk {source}.")
        return found

    def to_dict(self) -> dict[str, Any]:
        """The whole of results.json."""
        document = {
            "fit": self.fit.to_dict(),
            "economics": vars(self._plan.economics),
            "reference_points": self.reference_points.to_dict("index"),
            "comparison": self.comparison.to_dict("records"),
            "choice": vars(self.choice),
            "warnings": self.warnings,
        }
        return strict(provenance(self.fit._case) | document)

    def plot(self, name: str = "outcomes", ax: Axes | None = None) -> Figure:
        """Draw "outcomes", "trajectories", "economics" or one of the fit's figures, in `ax`'s place if given."""
        from analysis import figures

        return figures.show(figures.of_result(self), name, ax)

    def save(self, folder: str | Path) -> None:
        """Write results.json, the tables, the figures and report.html. Earlier results stay if this fails."""
        from analysis import saving

        saving.publish(Path(folder), saving.result_files(self), self.to_dict())

    def __repr__(self) -> str:
        return plain(result_tables(self))

    def _stacked(self, key: str, steps: Any, part: str) -> pd.DataFrame:
        parts = [getattr(outcome, part) for outcome in self._outcomes.values()]
        columns = {"strategy": np.repeat(list(self._outcomes), len(steps)), key: np.tile(steps, len(parts))}
        shown = [name for name in parts[0] if self._plan.replicates or name != "risk"]
        return pd.DataFrame(columns | {name: np.concatenate([each[name] for each in parts]) for name in shown})
