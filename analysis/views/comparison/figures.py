"""Figures of the strategies and their economics."""

from collections.abc import Callable
from functools import partial

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import PercentFormatter

from analysis.render import style
from analysis.render.figures import Drawing
from analysis.render.style import BLUE, GREEN, GREY, INK, RED, measure_axis, panels, short, year_axis
from analysis.studies import reference_points as points
from analysis.studies.comparison.choice import at_longest
from analysis.studies.comparison.run import Run
from analysis.studies.exploration.weightings import Survey
from analysis.views.advice import brief
from analysis.views.comparison import frames
from analysis.views.fit.figures import catalog, covariate
from analysis.views.fit.figures.stock import quadrants
from analysis.views.labels import abundance, unit_of
from simulator.arrays import Floats
from simulator.model.population import fished

#: More strategies than this cannot be told apart in one figure.
_MOST = 40
_MOST_LABELS = 20


def drawings(run: Run, lattice: Callable[[], Survey | None]) -> dict[str, Drawing]:
    """A run's figures, by name. The lattice of weightings is asked for only when its figure is drawn."""
    height = min(1.6 + 0.11 * len(run.strategies) * len(run.plan.horizons), 12)
    found = {
        "outcomes": Drawing(partial(outcomes, run), (10, max(height, 2.8))),
        "trajectories": Drawing(partial(trajectories, run), (10, 3.9)),
        "tradeoff": Drawing(lambda ax: tradeoff(run, lattice(), ax), (10, 4.2)),
        "economics": Drawing(partial(economics, run), (7.4, 4.4)),
    }
    if run.plan.fit.history is None:
        found["kobe"] = Drawing(partial(kobe, run), (6.4, 5))
    if run.plan.outlook:
        found["reference_points"] = Drawing(partial(reference_points, run), (10, 3.7))
    return catalog.stamped(found, run.plan.fit) | brief.drawings(run) | catalog.drawings(run.assessed)


def economics(run: Run, ax: Axes) -> None:
    """Revenue and cost against effort, with MEY, MSY and open access marked."""
    plan, units, efforts = run.plan, run.case.units, frames.reference_points(run.plan)["effort"].dropna()
    curve, prices = plan.stock().curve, plan.economics
    known = efforts["msy"] if efforts.get("msy", 0) > 0 else max(at_longest(run.outcomes, "effort").max(), 1)
    effort = np.linspace(0, max(1.9 * known, 1.15 * min(max([0, *efforts]), 8 * known)), 300)
    revenue, cost = prices.price * curve(effort), prices.spending(effort)
    ax.fill_between(effort, cost, revenue, where=revenue >= cost, color=GREEN, alpha=0.15, linewidth=0, label="Profit")
    ax.plot(effort, revenue, color=BLUE, linewidth=2, label="Revenue")
    ax.plot(effort, cost, color=RED, linewidth=2, linestyle="--", label="Cost")

    groups: list[tuple[float, list[str]]] = []
    for name, value in efforts[efforts <= effort[-1]].sort_values().items():
        height = prices.price * curve(value)
        ax.plot([value, value], [0, height], ":o", color=INK, linewidth=1, markevery=[1], clip_on=False)
        if groups and value - groups[-1][0] < 0.06 * effort[-1]:  # Too close for a label each.
            groups[-1][1].append(str(name).upper())
        else:
            groups.append((value, [str(name).upper()]))
    for value, names in groups:
        place = (value, prices.price * curve(value))
        ax.annotate(", ".join(names), place, (0, 8), textcoords="offset points", ha="center", fontweight="bold")
    if run.choice.strategy is not None:
        chosen = run.outcomes[run.choice.strategy].by_horizon["effort"][-1]
        label = f"Strategy {short(run.choice.strategy)}"
        ax.plot(chosen, 0, "^", color=GREEN, markersize=11, clip_on=False, zorder=5, label=label)

    top = 1.3 * revenue.max() or 1
    ax.set(xlim=(0, effort[-1]), ylim=(0, top))
    measure_axis(ax.xaxis, "Effort a year", units.effort, effort)
    measure_axis(ax.yaxis, "Revenue and cost a year", units.money, top)
    ax.legend(loc="lower left", bbox_to_anchor=(0, 1), ncols=4, borderaxespad=0.2)


def outcomes(run: Run, ax: Axes) -> None:
    """Profit, yield and biomass by strategy and horizon."""
    plan, names = run.plan, list(run.outcomes)
    names = [name for position, name in enumerate(names) if position < _MOST or name == run.choice.strategy]
    picked = np.unique(np.linspace(0, len(plan.horizons) - 1, 5).round().astype(int))
    shades = matplotlib.colormaps["Blues"](np.linspace(0.85, 0.35, len(picked))[::-1])
    thickness, rows = 0.8 / len(picked), np.arange(len(names))
    titles = {"profit": "Total profit", "yield": "Total yield", "biomass": f"Final {abundance(plan.fit)[0]}"}
    axes = panels(ax, 1, 3)
    for panel, (measure, title) in zip(axes, titles.items(), strict=True):
        for order, (h, shade) in enumerate(zip(picked, shades, strict=True)):
            columns = [run.outcomes[name].by_horizon for name in names]
            y = rows - 0.4 + (order + 0.5) * thickness
            panel.barh(
                y, [each[measure][h] for each in columns], thickness, color=shade, label=f"{plan.horizons[h]} years"
            )
            if plan.replicates:
                low, high = ([each[f"{measure}_{end}"][h] for each in columns] for end in ("p05", "p95"))
                label = "90% of replicates" if h == picked[-1] else ""
                panel.hlines(y, low, high, color=INK, linewidth=0.7, label=label)
        if run.choice.strategy is not None:
            row = names.index(run.choice.strategy)
            panel.axhspan(row - 0.5, row + 0.5, color=style.YELLOW, alpha=0.4, linewidth=0, zorder=0, label="Chosen")
        # A collapse can cost so much that its whisker would flatten every bar, so it may run off the panel.
        bars = np.append([run.outcomes[name].by_horizon[measure] for name in names], 0)
        if reach := 1.5 * np.ptp(bars):
            panel.set_xlim(*np.clip(panel.get_xlim(), bars.min() - reach, bars.max() + reach))
        panel.axvline(0, color=INK, linewidth=0.8)
        panel.set(ylim=(len(names) - 0.5, -0.5), yticks=[])
        panel.spines["left"].set_visible(False)
        panel.grid(axis="x", color="#e6e6e6")
        measure_axis(panel.xaxis, title, unit_of(measure, run.case), panel.get_xlim())
    axes[0].set_yticks(rows, [short(name) for name in names])
    axes[0].tick_params(axis="y", length=0)
    axes[0].set_ylabel("Strategy" if len(names) == len(run.outcomes) else f"Strategy (the first {_MOST})")
    style.legend_above(axes, *axes[0].get_legend_handles_labels())


def trajectories(run: Run, ax: Axes) -> None:
    """Biomass, catch and profit year by year: a few strategies in colour with their bands, the rest in grey."""
    plan, featured = run.plan, _featured(run)
    years = plan.first_year + np.arange(plan.years)
    titles = {
        "biomass": "Biomass at the end of the year" if plan.fit.has_biomass else "CPUE",
        "yield": "Catch a year",
        "profit": "Profit a year",
    }
    axes = panels(ax, 1, 3)
    marker = "o" if plan.years == 1 else ""
    for panel, (measure, title) in zip(axes, titles.items(), strict=True):
        others = [each.by_year[measure] for name, each in run.outcomes.items() if name not in featured][:_MOST]
        for position, values in enumerate(others):
            panel.plot(years, values, color=GREY, linewidth=0.6, alpha=0.6, label=None if position else "Others")
        for name, colour, line in zip(featured, style.COLOURS, ("-", "--", "-."), strict=False):
            columns = run.outcomes[name].by_year
            label = f"Strategy {short(name)}" + (" (chosen)" if name == run.choice.strategy else "")
            panel.plot(years, columns[measure], line, color=colour, marker=marker, linewidth=2, label=label)
            if plan.replicates:
                panel.fill_between(
                    years, columns[f"{measure}_p05"], columns[f"{measure}_p95"], color=colour, alpha=0.14, linewidth=0
                )
        if measure == "biomass":
            limit = np.broadcast_to(plan.limit * plan.stock(slice(None)).B_msy, plan.years)
            panel.plot(years, limit, ":", color=INK, label="Limit")
        if measure == "profit":
            panel.axhline(0, color=INK, linewidth=0.8)
        else:
            panel.set_ylim(bottom=0)
        year_axis(panel)
        measure_axis(panel.yaxis, title, unit_of(measure, run.case), panel.get_ylim())
    style.legend_above(axes, *axes[0].get_legend_handles_labels())


def kobe(run: Run, ax: Axes) -> None:
    """For a stock with no past: where each strategy takes it, at the best estimate."""
    stock, paths = run.plan.fit.best, {}
    for name in _featured(run):
        columns = run.outcomes[name].by_year
        start = np.append(stock.biomass, columns["biomass"][:-1])
        seen = fished(start, columns["biomass"], stock.timing)
        paths[name] = seen / stock.B_msy, columns["yield"] / seen / stock.F_msy
    quadrants(ax, max(x.max() for x, _ in paths.values()), max(y.max() for _, y in paths.values()))
    for (name, (x, y)), colour, marker in zip(paths.items(), style.COLOURS, style.MARKERS, strict=False):
        ax.plot(x, y, ".-", color=colour, linewidth=1, markersize=4)
        ax.plot(
            x[-1],
            y[-1],
            marker,
            color="white",
            markerfacecolor=colour,
            markersize=9,
            label=f"Strategy {short(name, 12)}",
        )
    ax.legend(
        loc="lower left", bbox_to_anchor=(0, 1), ncols=3, borderaxespad=0.2, title="In the last year", alignment="left"
    )


def reference_points(run: Run, ax: Axes) -> None:
    """Yield, effort and profit at MSY, MEY and open access, against the covariate."""
    plan, case = run.plan, run.case
    grid = points.covariate_range(plan, 120)
    found = points.measures(plan.fit.best.at(grid), plan.economics)
    axes = panels(ax, 1, 3)
    for panel, measure in zip(axes, ("yield", "effort", "profit"), strict=True):
        for name, row, colour, line in zip(
            points.POINTS, found[measure], (BLUE, style.GREEN, RED), ("-", "--", "-."), strict=True
        ):
            panel.plot(grid, row, line, color=colour, linewidth=2, label=name.upper())
        past = plan.fit.past.baseline
        panel.axvspan(past.min(), past.max(), color=GREY, alpha=0.12, linewidth=0, label="Range of the data")
        panel.set(xlabel=covariate.label(case, plan.fit), ylim=(None if measure == "profit" else 0, None))
        measure_axis(panel.yaxis, f"{measure.title()} a year", unit_of(measure, case), found[measure])
    style.legend_above(axes, *axes[0].get_legend_handles_labels())


def _featured(run: Run) -> list[str]:
    """The chosen strategy, and those that fish the most and the least."""
    names = list(run.outcomes)
    effort = at_longest(run.outcomes, "effort")
    picks = [run.choice.strategy, names[effort.argmax()], names[effort.argmin()], *(names if len(names) <= 3 else ())]
    return [name for name in dict.fromkeys(picks) if name is not None]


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
