"""The figure of what each strategy gives up."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import PercentFormatter

from analysis.render import style
from analysis.render.style import BLUE, GREEN, INK, measure_axis, panels, short
from analysis.studies.comparison.choice import at_longest
from analysis.studies.comparison.run import Run
from analysis.studies.exploration.weightings import Survey
from analysis.views.labels import abundance, unit_of
from simulator.arrays import Floats

_MOST_LABELS = 20


def tradeoff(run: Run, survey: Survey | None, ax: Axes) -> None:
    """Profit against yield, and against risk or biomass, for the strategies and for every weighting."""
    plan, case = run.plan, run.case
    names, profit = list(run.outcomes), at_longest(run.outcomes, "profit")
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
        x = at_longest(run.outcomes, measure)
        panel.plot(x, profit, "o", color=BLUE, markeredgecolor="white", markersize=7, label="Strategies")
        if run.choice.strategy is not None:
            row = names.index(run.choice.strategy)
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
