"""Figures of all the weightings."""

from __future__ import annotations

from typing import TYPE_CHECKING

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.patheffects import withStroke
from matplotlib.ticker import MaxNLocator, PercentFormatter
from matplotlib.tri import Triangulation

from analysis.choice import at_longest
from analysis.labels import abundance, name_of, unit_of
from analysis.render import style
from analysis.render.style import BLUE, GREEN, GREY, INK, RED, measure_axis, panels, short
from analysis.weightings import Survey
from simulator.arrays import Floats
from strategies import Weighting
from strategies.triangle import lattice

if TYPE_CHECKING:
    from analysis.exploration import Exploration
    from analysis.result import Result

#: Where the corners MSY, BE and MEY are drawn.
_CORNERS = np.array([[0.5, 3**0.5 / 2], [1, 0], [0, 0]])
_MOST_LABELS = 20


def triangle(exploration: Exploration, ax: Axes) -> None:
    """Maps of each measure over the triangle, and of the weightings that qualify."""
    survey, result = exploration._survey, exploration.result
    plan, case = result._plan, result.fit._case
    weights = survey.weights if survey.corners is None else lattice(80)
    mesh = Triangulation(*(weights @ _CORNERS).T)

    def everywhere(values: Floats) -> Floats:
        if survey.corners is None:
            return values
        return np.asarray(np.interp(weights @ survey.corners, survey.weights @ survey.corners, values))

    *maps, verdicts = axes = panels(ax, 2, 3)
    for panel, name in zip(maps, ("profit", "yield", "biomass", "effort", "risk"), strict=True):
        values = everywhere(survey.longest(name))
        low, high = values.min(), max(values.max(), 0.01) if name == "risk" else values.max()
        levels = MaxNLocator(10).tick_values(low, max(high, low + 1e-6 * abs(low) + 1e-12))
        filled = panel.tricontourf(mesh, values, levels, cmap="Oranges" if name == "risk" else "viridis")
        bar = panel.figure.colorbar(filled, cax=panel.inset_axes((0.08, 0.14, 0.84, 0.04)), orientation="horizontal")
        if name == "risk":
            bar.ax.xaxis.set_major_formatter(PercentFormatter(1, None if high < 0.05 else 0))
            bar.ax.xaxis.set_major_locator(MaxNLocator(4))
            bar.set_label("Risk" if plan.replicates else "Below the limit at the best estimate")
        else:
            measure_axis(bar.ax.xaxis, name_of(name, case), unit_of(name, case), values)

    passed = everywhere(survey.qualifying(case.scenario.choice).astype(float))
    verdicts.tricontourf(mesh, passed, [-1, 0.5, 2], colors=["#eeeeee", "#99d8c7"])
    on_front = everywhere(survey.pareto.astype(float))
    with matplotlib.rc_context({"hatch.color": GREY, "hatch.linewidth": 0.6}):
        verdicts.tricontourf(mesh, on_front, [0.5, 2], colors="none", hatches=["///"])
    for panel in axes:
        _frame(panel, exploration)
    keys = {
        "Qualifies": Line2D([], [], marker="s", markersize=10, linestyle="", color="#99d8c7"),
        "Pareto front": Line2D([], [], marker=(2, 0, -45), markersize=10, linestyle="", color=GREY),
        "Best": Line2D([], [], marker="D", markersize=4, linewidth=2.5, color=RED),
    }
    verdicts.legend(
        keys.values(),
        keys,
        loc="upper center",
        bbox_to_anchor=(0.5, 0.2),
        ncols=3,
        columnspacing=0.6,
        handletextpad=0.3,
    )


def _frame(panel: Axes, exploration: Exploration) -> None:
    """The outline and its corners, the user's weightings, and the best line."""
    halo = [withStroke(linewidth=2.5, foreground="white")]
    panel.plot(*_CORNERS[[0, 1, 2, 0]].T, color=INK, linewidth=0.8)
    for name, corner, offset in zip(("MSY", "BE", "MEY"), _CORNERS, ((-20, 2), (0, -10), (0, -10)), strict=True):
        panel.annotate(name, corner, offset, textcoords="offset points", ha="center", va="center", fontweight="bold")
    if exploration._best is not None:
        ends = exploration._survey.equals(exploration._best) @ _CORNERS
        panel.plot(
            *ends.T,
            "-D",
            color=RED,
            linewidth=2.5,
            markersize=4,
            path_effects=[withStroke(linewidth=4.5, foreground="white")],
        )
    named = [(name, each) for name, each in exploration.result._strategies.items() if isinstance(each, Weighting)]
    for name, each in named[:_MOST_LABELS]:
        place = np.array([each.msy, each.be, each.mey]) @ _CORNERS
        panel.plot(*place, "o", color=INK, markerfacecolor="white", markersize=4.5)
        panel.annotate(short(name, 12), place, (4, 3), textcoords="offset points", fontsize=8.5, path_effects=halo)
    panel.set(xlim=(-0.1, 1.1), ylim=(-0.37, 0.97), aspect="equal")
    panel.set_axis_off()


def tradeoff(result: Result, survey: Survey | None, ax: Axes) -> None:
    """Profit against yield, and against risk or biomass, for the strategies and for every weighting."""
    plan, case = result._plan, result.fit._case
    names, profit = list(result._outcomes), at_longest(result._outcomes, "profit")
    axes = panels(ax, 1, 2)
    for panel, measure in zip(axes, ("yield", "risk" if plan.replicates else "biomass"), strict=True):
        if survey is not None:
            for rows, colour, label in (
                (~survey.pareto, "#c4c4c4", "Other weightings"),
                (survey.pareto, style.SKY, "Pareto front"),
            ):
                panel.plot(
                    survey.longest(measure)[rows],
                    survey.longest("profit")[rows],
                    ".",
                    color=colour,
                    markersize=5,
                    label=label if rows.any() else "",
                )
        x = at_longest(result._outcomes, measure)
        panel.plot(x, profit, "o", color=BLUE, markeredgecolor="white", markersize=7, label="Strategies")
        if result.choice.strategy is not None:
            row = names.index(result.choice.strategy)
            panel.plot(x[row], profit[row], "*", color=GREEN, markeredgecolor="white", markersize=17, label="Chosen")
        if measure == "risk":
            limit = case.scenario.choice.max_risk
            panel.axvline(limit, color=INK, linestyle=":", linewidth=1, label="Most risk allowed")
            panel.xaxis.set_major_formatter(PercentFormatter(1))
            panel.set_xlabel("Risk")
        else:
            title = "Total yield" if measure == "yield" else f"Final {abundance(plan.fit)[0]}"
            measure_axis(panel.xaxis, title, unit_of(measure, case), x)
        panel.margins(0.1)
        measure_axis(panel.yaxis, f"Profit over {plan.years} years", case.units.money, panel.get_ylim())
        _label_points(panel, names[:_MOST_LABELS], x, profit)
    style.legend_above(axes, *axes[1].get_legend_handles_labels())


def _label_points(panel: Axes, names: list[str], x: Floats, y: Floats) -> None:
    """Name the points. Those too close together for a label each share one."""
    spans = np.ptp(panel.get_xlim()), np.ptp(panel.get_ylim())
    groups: dict[int, list[str]] = {}
    for row, name in enumerate(names):
        near = (i for i in groups if abs(x[i] - x[row]) < 0.06 * spans[0] and abs(y[i] - y[row]) < 0.04 * spans[1])
        groups.setdefault(next(near, row), []).append(short(name, 16))
    for row, together in groups.items():
        side = -1 if x[row] > panel.get_xlim()[1] - 0.2 * spans[0] else 1
        text = panel.annotate(
            short(", ".join(together), 36), (x[row], y[row]), (7 * side, 2), textcoords="offset points", fontsize=8.5
        )
        text.set(horizontalalignment="left" if side > 0 else "right", in_layout=False)
