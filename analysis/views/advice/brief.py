"""The advice as one page. Importing this loads matplotlib."""

from collections.abc import Mapping
from functools import partial

import numpy as np
from matplotlib.axes import Axes

from analysis.render import html, style
from analysis.render.figures import Drawing
from analysis.render.style import BLUE, GREEN, GREY, INK, RED, measure_axis, panels, year_axis
from analysis.studies.comparison.advice import gains
from analysis.studies.comparison.run import Run
from analysis.views.advice import text
from analysis.views.phrases import say
from simulator.errors import note


def page(run: Run, images: Mapping[str, bytes]) -> bytes:
    """brief.html."""
    answer, *rest = text.screen(run)
    seed = run.case.scenario.projection.seed
    return html.page("brief.html", images, title=run.case.title, seed=seed, opening=[answer], closing=rest).encode()


def drawings(run: Run) -> dict[str, Drawing]:
    """The figure of the stock's past and future, where a model sets catch limits."""
    drawable = run.choice.strategy is not None and run.assessed.has_checks and run.plan.harvest == "catch_limit"
    return {"outlook": Drawing(partial(_outlook, run), (10, 3.3))} if drawable else {}


def _outlook(run: Run, ax: Axes) -> None:
    """Biomass and catch: the past, and the future under the advice and under the status quo."""
    plan, past, against = run.plan, run.plan.fit.dynamics, gains(run)
    assert against is not None
    advised, years = run.outcomes[run.choice.strategy or ""].by_year, np.append(past.series.years, plan.first_year)
    ahead = plan.first_year + np.arange(plan.years + 1)
    biomass, catch = axes = panels(ax, 1, 2)
    biomass.plot(years, past.biomass, color=INK, label=say(note("the_past")))
    catch.stairs(past.series.catch, years - 0.5, fill=True, color=GREY, alpha=0.5)
    for path, colour, line, label in (
        (advised, BLUE, "-", "the_advice"),
        (against.status_quo.by_year, RED, "--", "the_status_quo"),
    ):
        biomass.plot(
            ahead, [past.biomass[-1], *path["biomass"]], line, color=colour, linewidth=2, label=say(note(label))
        )
        catch.plot(ahead[:-1], path["yield"], line, color=colour, linewidth=2)
    B_msy = np.append(
        np.broadcast_to(past.yearly.B_msy, len(years) - 1), np.broadcast_to(plan.stock(slice(None)).B_msy, plan.years)
    )
    biomass.plot([*years[:-1], *ahead[:-1]], B_msy, color=GREEN, linewidth=1, label=say(note("size_for_msy")))
    biomass.plot(
        [*years[:-1], *ahead[:-1]], plan.limit * B_msy, ":", color=INK, linewidth=1, label=say(note("the_limit"))
    )
    for panel, measure, title in ((biomass, "biomass", "axis_biomass"), (catch, "yield", "axis_catch")):
        top = 1.3 * panel.get_ylim()[1]
        if plan.replicates:
            low, high = advised[f"{measure}_p05"], advised[f"{measure}_p95"]
            shown = ahead[1:] if measure == "biomass" else ahead[:-1]
            panel.fill_between(shown, low, high, color=BLUE, alpha=0.15, linewidth=0, label=say(note("nine_in_ten")))
        panel.set_ylim(0, min(top, panel.get_ylim()[1]))
        year_axis(panel)
        measure_axis(panel.yaxis, say(note(title)), run.case.units.catch, panel.get_ylim())
    style.legend_above(axes, *biomass.get_legend_handles_labels())
