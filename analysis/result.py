"""A comparison of strategies, as the user meets it."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from analysis import points, weightings
from analysis.assessment import Assessment
from analysis.cautions import cautions
from analysis.choice import Choice
from analysis.documents import provenance, strict
from analysis.futures import Alternative
from analysis.labels import public
from analysis.progress import workers
from analysis.render.terminal import plain
from analysis.tables.comparison import result_tables
from scenarios.case.candidates import lacking
from simulator.arrays import Floats
from simulator.errors import require
from simulator.model.economics import levies
from simulator.model.view import Strategy
from simulator.projection.outcomes import Outcome
from simulator.projection.plan import Plan
from strategies.rules import describe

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
    _workers: tuple[int | None, str | None]  #: The jobs and the scheduler, for what is projected later.
    _alternatives: tuple[Alternative, ...]

    @property
    def reference_points(self) -> pd.DataFrame:
        """Yearly effort, yield, biomass and profit at equilibrium, in rows "msy", "mey" and "be"."""
        columns = points.measures(self._plan.stock(), self._plan.economics)
        return pd.DataFrame(public(columns, self._plan.fit), index=pd.Index(points.POINTS, name="point"))

    def reference_points_at(self, values: Sequence[float] | Floats | None = None) -> pd.DataFrame:
        """The same at each of these values of the covariate; by default, across its past and its future."""
        plan = self._plan
        require(plan.fit.effect, "This scenario has no [environment], so its reference points never change.")
        grid = points.covariate_range(plan, 21) if values is None else np.atleast_1d(np.array(values, dtype=float))
        return points.across(plan, plan.fit.best.at(grid), {"covariate": grid})

    @property
    def comparison(self) -> pd.DataFrame:
        """A row for each strategy and horizon."""
        return pd.DataFrame(public(dict(self._table()), self._plan.fit))

    @property
    def trajectories(self) -> pd.DataFrame:
        """A row for each strategy and year. Biomass is that at the end of the year."""
        years = self._plan.first_year + np.arange(self._plan.years)
        return pd.DataFrame(public(dict(self._stacked("year", years, "by_year")), self._plan.fit))

    @property
    def futures(self) -> pd.DataFrame:
        """At the longest horizon, a row for each future, manager and strategy. Empty if no future is given."""
        return pd.DataFrame(
            {"future": each.future, "follow": each.follow, "strategy": name, **public(row, self._plan.fit)}
            | {"qualifies": name in each.passing, "chosen": name == each.choice}
            for each in self._alternatives
            for name, row in each.rows.items()
        )

    @property
    def warnings(self) -> list[str]:
        """What to bear in mind about the projection. The fit has warnings of its own."""
        return [*self._warnings, *cautions(self._plan, self._strategies, self._outcomes)]

    def to_dict(self) -> dict[str, Any]:
        """The whole of results.json."""
        document = {
            "fit": self.fit.to_dict(),
            "economics": vars(self._plan.economics),
            "reference_points": self.reference_points.to_dict("index"),
            "levies": dict(zip(("tax", "fee"), self._levies, strict=True)),
            "strategies": {name: describe(strategy) for name, strategy in self._strategies.items()},
            "comparison": self.comparison.to_dict("records"),
            "choice": vars(self.choice),
            "warnings": self.warnings,
        }
        document |= {name: frame.to_dict("records") for name, frame in self._environment.items()}
        return strict(provenance(self.fit._case) | document)

    def plot(self, name: str = "outcomes", ax: Axes | None = None) -> Figure:
        """Draw "outcomes", "trajectories", "tradeoff", "economics" or one of the fit's, in `ax`'s place if given."""
        from analysis import figures

        return figures.show(figures.of_result(self), name, ax)

    def save(self, folder: str | Path) -> None:
        """Write results.json, the tables, the figures and report.html. Earlier results stay if this fails."""
        from analysis import saving

        saving.publish(Path(folder), saving.result_files(self), self.to_dict())

    def __repr__(self) -> str:
        return plain(result_tables(self))

    @property
    def _levies(self) -> tuple[float, float]:
        """The landing tax and the licence fee that would each bring open access to MEY."""
        return levies(self._plan.stock().curve, self._plan.economics, self.reference_points["effort"]["mey"])

    @cached_property
    def _lattice(self) -> weightings.Survey | None:
        """The weightings behind the report's picker and trade-off figure, projected when first needed."""
        if lacking(self._plan):
            return None
        with workers(*self._workers) as pool:
            return weightings.for_report(self._plan, pool)

    @property
    def _environment(self) -> dict[str, pd.DataFrame]:
        """The tables that a covariate adds to results.json and to the files."""
        plan = self._plan
        if plan.fit.history is None or plan.fit.covariate is None:
            return {}
        past = {"year": plan.fit.history.series.years, "covariate": plan.fit.covariate}
        by_year = points.across(plan, plan.fit.yearly(), past).dropna(subset="covariate")
        tables = {"points_by_year": by_year, "points_by_covariate": self.reference_points_at()}
        return tables | ({"futures": self.futures} if self._alternatives else {})

    def _table(self) -> pd.DataFrame:
        """The comparison by its inner names."""
        return self._stacked("horizon", np.array(self._plan.horizons), "by_horizon")

    def _stacked(self, key: str, steps: Any, part: str) -> pd.DataFrame:
        parts = [getattr(outcome, part) for outcome in self._outcomes.values()]
        columns = {"strategy": np.repeat(list(self._outcomes), len(steps)), key: np.tile(steps, len(parts))}
        shown = [name for name in parts[0] if self._plan.replicates or name != "risk"]
        return pd.DataFrame(columns | {name: np.concatenate([each[name] for each in parts]) for name in shown})
