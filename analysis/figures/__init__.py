"""Which figures a result has, and drawing them to the screen or to files."""

from __future__ import annotations

import io
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING

from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.layout_engine import ConstrainedLayoutEngine

from analysis.figures import diagnostics, environment, stock, strategies, weightings
from analysis.render.figures import Drawing, files, show
from analysis.render.style import RED, styled
from scenarios.case.loading import Case
from simulator.errors import require
from simulator.fitting.result import Fit

if TYPE_CHECKING:
    from analysis.exploration import Exploration
    from analysis.result import Result


def of_fit(case: Case, fit: Fit) -> dict[str, Drawing]:
    """A fit's figures, by name."""
    if fit.history is None:
        return {}
    drawings = {"fit": Drawing(partial(environment.regression, case, fit), (10, 3.6))}
    if fit.has_biomass:
        drawings["fit"] = Drawing(partial(stock.fit, case.units, fit), (10, 6.2))
        drawings["kobe"] = Drawing(partial(stock.kobe, fit), (6.4, 5))
        drawings["predictive"] = Drawing(partial(diagnostics.predictive, fit), diagnostics.size(len(fit.history.q)))
    if shown := diagnostics.with_priors(fit):
        drawings["priors"] = Drawing(partial(diagnostics.priors, fit), diagnostics.size(len(shown)))
    if fit.retrospective:
        drawings["retrospective"] = Drawing(partial(diagnostics.retrospective, case.units, fit), (10, 6))
    if fit.profiles:
        drawings["profile"] = Drawing(
            partial(diagnostics.profiles, case.units, fit), diagnostics.size(len(fit.profiles))
        )
    if fit.effect:
        drawings["effect"] = Drawing(partial(environment.effect, case, fit), (6.4, 4))
    return _stamped(drawings, fit)


def _stamped(drawings: dict[str, Drawing], fit: Fit) -> dict[str, Drawing]:
    """A figure travels without its report, so one from an unidentified fit says so itself."""

    def stamp(draw: Callable[[Axes], None], ax: Axes) -> None:
        figure = ax.figure
        draw(ax)
        figure.supxlabel(
            "The fit is unidentified: base no advice on this figure.", color=RED, fontweight="bold", fontsize=10
        )

    if fit.verdict != "unidentified":
        return drawings
    return {name: Drawing(partial(stamp, each.draw), each.size) for name, each in drawings.items()}


def of_result(result: Result) -> dict[str, Drawing]:
    """A run's figures, by name."""
    height = min(1.6 + 0.11 * len(result._strategies) * len(result._plan.horizons), 12)
    drawings = {
        "outcomes": Drawing(partial(strategies.outcomes, result), (10, max(height, 2.8))),
        "trajectories": Drawing(partial(strategies.trajectories, result), (10, 3.9)),
        "tradeoff": Drawing(lambda ax: weightings.tradeoff(result, result._lattice, ax), (10, 4.2)),
        "economics": Drawing(partial(strategies.economics, result), (7.4, 4.4)),
    }
    if result._plan.fit.history is None:
        drawings["kobe"] = Drawing(partial(strategies.kobe, result), (6.4, 5))
    if result._plan.outlook:
        drawings["reference_points"] = Drawing(partial(environment.reference_points, result), (10, 3.7))
    return _stamped(drawings, result._plan.fit) | of_fit(result.fit._case, result._plan.fit)


def of_exploration(explored: Exploration) -> dict[str, Drawing]:
    """An exploration's figures, by name."""
    maps = {"triangle": Drawing(partial(weightings.triangle, explored), (10, 7.4))}
    return _stamped(maps, explored.result._plan.fit) | of_result(explored.result)


__all__ = ["Drawing", "files", "show"]
