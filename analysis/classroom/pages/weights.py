"""A weighting of one's own, beside the published ten."""

from collections.abc import Mapping
from functools import cache

import pandas as pd

from analysis.classroom.blocks import SIZES, Block, measures
from analysis.classroom.charts import Chart, Line
from analysis.classroom.forms import Form, Slider
from analysis.classroom.pages import mackerel
from analysis.render.blocks import Column, Passage, Table, words
from simulator.errors import require
from simulator.wording import readable
from strategies import PUBLISHED, Weighting

SLIDERS = tuple(Slider(f"weight_{name}", value, 0, 100, 5) for name, value in {"msy": 10, "be": 70, "mey": 20}.items())
HARVESTS = ("effort", "equilibrium")


def answer(form: Form) -> list[Block]:
    """The trajectories, why the two methods differ, and a table for each horizon."""
    say, harvest = form.say, form.choice("harvest", HARVESTS)
    given = [form.number(slider.name, 0, 100) for slider in SLIDERS]
    require(sum(given) > 0, say("no_weight"))
    weights = Weighting(*(each / sum(given) for each in given))
    own = {each: _project({"yours": weights}, each) for each in HARVESTS}
    (other,) = set(HARVESTS) - {harvest}
    comparison, paths = _published(harvest)

    blocks: list[Block] = []
    for name in ("yield", "biomass"):
        lines = [
            Line(say("published") if number == "1" else "", rows["year"], rows[name] / SIZES[name], "faint")
            for number, rows in paths.items()
        ]
        for method, style in ((other, "b"), (harvest, "a")):
            rows = own[method][1]["yours"]
            lines.append(Line(say(f"yours_{method}"), rows["year"], rows[name] / SIZES[name], style))
        blocks.append(Chart(say(name), say("year"), lines))

    left = {method: readable(own[method][0]["biomass"].iloc[-1] / SIZES["biomass"], 4) for method in HARVESTS}
    blocks.append(Passage("", [say("methods_differ", **left)]))
    names = words(say("strategy"), [say("yours"), *PUBLISHED])
    shares = ["/".join(f"{100 * w:.0f}" for w in vars(each).values()) for each in (weights, *PUBLISHED.values())]
    for years, rows in pd.concat([own[harvest][0], comparison]).groupby("horizon"):
        columns = [names, Column("MSY/BE/MEY (%)", shares), *measures(rows, say)]
        blocks.append(Table(say("over_years", years=years), columns, marked=0, note=say("sums")))
    return blocks


def _project(strategies: Mapping[str, Weighting], harvest: str) -> tuple[pd.DataFrame, dict[str, pd.DataFrame]]:
    """The comparison, and each strategy's trajectory."""
    result = mackerel.run(strategies, harvest=harvest)
    return result.comparison, {str(name): rows for name, rows in result.trajectories.groupby("strategy")}


@cache
def _published(harvest: str) -> tuple[pd.DataFrame, dict[str, pd.DataFrame]]:
    return _project(PUBLISHED, harvest)
