"""`explore`: every weighting, the best of them, and how firm the choice is."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from analysis import sensitivity, weightings
from analysis.documents import strict
from analysis.labels import public
from analysis.pipeline import run_case
from analysis.progress import workers
from analysis.render.terminal import plain
from analysis.result import Result
from analysis.tables.exploration import best_reason, exploration_tables
from scenarios.case import candidates
from scenarios.case.loading import DataSource, ScenarioSource, blaming, load
from scenarios.schema.limits import check_size
from simulator.errors import InputError
from simulator.model.view import Strategy
from simulator.projection.measures import share_error

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_CORNERS = ("msy", "be", "mey")


def explore(
    scenario: ScenarioSource = None,
    data: DataSource = None,
    *,
    strategies: Mapping[str, Strategy] | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    **keys: Any,
) -> Exploration:
    """Run a scenario, then judge every weighting and test how firm the choice is. The arguments are those of `run`."""
    case = load(scenario, data, **keys)
    with blaming(case.origin):
        check_size(case, 66 if case.scenario.projection.reassess_every else 861)  # The most weightings projected.
    with workers(jobs, scheduler) as pool:
        result = run_case(case, pool, strategies, scheduler)
        if missing := candidates.lacking(result._plan):
            raise InputError(f"{case.origin}: {candidates.why_lacking(missing)} and no triangle to explore.")
        survey = weightings.search(result._plan, case.scenario.choice, pool)
        identified = result.fit.verdict != "unidentified"
        trials, switches = sensitivity.study(result, pool) if identified else ([], [])
    return Exploration(result, survey, survey.best(case.scenario.choice) if identified else None, trials, switches)


@dataclass(frozen=True, eq=False, repr=False)
class Exploration:
    """The whole triangle of weightings.

    Attributes:
        result: The run of the scenario's own strategies.
    """

    result: Result
    _survey: weightings.Survey
    _best: int | None
    _trials: list[dict[str, Any]]
    _switches: list[dict[str, Any]]

    @property
    def weightings(self) -> pd.DataFrame:
        """A row for each weighting and horizon. `qualifies` and `pareto` are judged at the longest horizon."""
        survey, plan = self._survey, self.result._plan
        flags = {"qualifies": survey.qualifying(self.result.fit._case.scenario.choice), "pareto": survey.pareto}
        frames = []
        for position, years in enumerate(plan.horizons):
            columns: dict[str, Any] = dict(zip(_CORNERS, survey.weights.T, strict=True)) | {"horizon": years}
            columns |= {name: rows[position] for name, rows in survey.measures.items()}
            risk = columns.pop("risk")
            columns |= {"risk": risk, "risk_se": share_error(risk, plan.replicates)} if plan.replicates else {}
            frames.append(pd.DataFrame(public(columns, plan.fit) | flags))
        return pd.concat(frames, ignore_index=True)

    @property
    def best(self) -> dict[str, Any]:
        """The best `weights` (None if there are none), the ends of the `line` of equal ones, and the `reason`."""
        if self._best is None:
            return {"weights": None, "line": [], "reason": best_reason(self)}
        survey = self._survey
        weights, *ends = (
            dict(zip(_CORNERS, row, strict=True))
            for row in np.vstack([survey.weights[self._best], survey.equals(self._best)])
        )
        measures = {name: survey.longest(name)[self._best] for name in survey.measures}
        if not self.result._plan.replicates:
            del measures["risk"]
        return strict(
            {"weights": weights, "line": ends, **public(measures, self.result._plan.fit), "reason": best_reason(self)}
        )

    @property
    def sensitivity(self) -> pd.DataFrame:
        """The choice among the scenario's strategies at other values of price, cost, discount rate and m."""
        columns = ["parameter", "value", "strategy", "effort", "profit", "npv", "verdict"]
        return pd.DataFrame(self._trials, columns=columns)

    @property
    def switches(self) -> pd.DataFrame:
        """The nearest price and cost, below and above, at which the choice becomes `strategy`; NaN if none is near."""
        return pd.DataFrame(self._switches, columns=["parameter", "direction", "value", "strategy", "effort"])

    def to_dict(self) -> dict[str, Any]:
        """The run's results.json, with `best`, `weightings`, `sensitivity` and `switches`."""
        tables = {"weightings": self.weightings.to_dict("records"), "sensitivity": self._trials}
        return self.result.to_dict() | strict({"best": self.best, **tables, "switches": self._switches})

    def plot(self, name: str = "triangle", ax: Axes | None = None) -> Figure:
        """Draw "triangle" or any of the run's figures, in `ax`'s place if one is given."""
        from analysis import figures

        return figures.show(figures.of_exploration(self), name, ax)

    def save(self, folder: str | Path) -> None:
        """Write all that the run would, with the maps and tables of the exploration added."""
        from analysis import saving

        saving.publish(Path(folder), saving.result_files(self.result, self), self.to_dict())

    def __repr__(self) -> str:
        return plain(exploration_tables(self))
