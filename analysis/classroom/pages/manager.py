"""Be the manager. The browser holds the efforts so far, and each answer replays them on the projector."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from analysis.api import comparison
from analysis.api.comparison import Result
from analysis.classroom.blocks import Block, column
from analysis.classroom.charts import Chart, Line
from analysis.classroom.forms import Form, Slider
from analysis.classroom.text import Text
from analysis.render.blocks import Passage, Table, words
from simulator.errors import require
from simulator.model.simulation import invent
from simulator.model.view import Strategy
from simulator.wording import readable
from strategies import PUBLISHED, OpenAccess

YEARS, MOST_BOATS, MOST_GAMES = 15, 300, 999_999
SLIDERS = (Slider("boats", 40, 0, MOST_BOATS, 5),)
RIVALS: Mapping[str, Strategy] = {
    "mey": PUBLISHED["3"],
    "msy": PUBLISHED["1"],
    "half": PUBLISHED["5"],
    "open": OpenAccess(),
}


def scenario(game: int) -> dict[str, dict[str, Any]]:
    """A game's hidden fishery. Its one replicate is the luck that every strategy meets."""
    stock, economics = invent(np.random.default_rng([game, 0]))  # No simulated student has the number 0.
    return {
        "stock": {"r": stock.r, "K": stock.K, "q": stock.q, "m": stock.m, "biomass": 0.7 * stock.K},
        "economics": {"price": economics.price, "cost": economics.cost},
        "projection": {"horizons": [YEARS], "replicates": 1, "process_error": 0.12, "seed": game},
    }


def answer(form: Form) -> list[Block]:
    """What the manager has seen so far; after the last year, the truth and the score too."""
    say, game = form.say, form.number("game", 1, MOST_GAMES)
    require(game.is_integer(), say("need_whole", name=say("game")))
    orders = form.text("efforts").split(maxsplit=YEARS)
    require(len(orders) <= YEARS, say("game_over"))
    efforts = [form.parsed(order, "boats", 0, MOST_BOATS) for order in orders]
    played, padded = len(efforts), efforts + [0.0] * YEARS
    strategies = {"you": lambda view: padded[view.year - 1], **(RIVALS if played == YEARS else {})}
    fishery = scenario(int(game))
    result = comparison.run(fishery, strategies=strategies, jobs=1)
    paths = result.trajectories
    seen = _seen(paths.head(played), say) if played else []
    if played == YEARS:
        return [*_reckoning(result, paths, say), *seen]
    economics, total = fishery["economics"], f"{paths['profit_p50'].sum() / 1e6:z,.1f}"
    terms = say("terms", price=readable(economics["price"]), cost=readable(economics["cost"]), total=total)
    return [Passage(say("year_of", year=played + 1, years=YEARS), [terms]), *seen]


def _seen(rows: pd.DataFrame, say: Text) -> list[Block]:
    """With one replicate, the median is what happened."""
    effort, catch = rows["effort_p50"], rows["yield_p50"]
    series = {"catch_t": catch, "cpue": catch / effort.where(effort > 0), "profit_game": rows["profit_p50"] / 1e6}
    span = Line("", [0, YEARS], [np.nan] * 2, "faint")
    charts = [
        Chart(say(name), say("year"), [span, Line(say("you"), rows["year"], series[name], "a", dots=True)])
        for name in ("cpue", "profit_game")
    ]
    columns = [column(say("year"), rows["year"][::-1], 0), column(say("boats"), effort[::-1], 0)]
    columns += [column(say(name), values[::-1], int(name != "catch_t")) for name, values in series.items()]
    return [*charts, Table(say("logbook"), columns, marked=0)]


def _reckoning(result: Result, paths: pd.DataFrame, say: Text) -> list[Block]:
    stock, totals, efforts = result.fit.stock, result.comparison, result.reference_points["effort"]
    labels = [say("you"), *(say(f"rival_{name}") for name in RIVALS)]
    profit = totals["profit_p50"].to_numpy()
    facts = {"r": stock.r, "K": stock.K, "q": stock.q, "msy": stock.msy, "f_msy": efforts["msy"]}
    truth = say("truth", f_mey=readable(efforts["mey"]), **{name: readable(value) for name, value in facts.items()})
    columns = [
        words(say("strategy"), labels),
        column(say("catch_t"), totals["yield_p50"], 0),
        column(say("profit_game"), profit / 1e6),
        column(say("left"), 100 * totals["biomass_p50"] / stock.K, 0),
    ]
    blocks: list[Block] = [
        Passage(say("score", score=f"{100 * profit[0] / profit[1:].max():z.0f}"), [truth], "good"),
        Table(say("over_years", years=YEARS), columns, marked=0, note=say("same_luck")),
    ]
    for title, name in (("true_biomass", "biomass_p50"), ("boats", "effort_p50")):
        rows = zip(labels, paths[name].to_numpy().reshape(-1, YEARS), "abcde", strict=True)
        lines = [Line(label, np.arange(1, YEARS + 1), row, style, dots=style == "a") for label, row, style in rows]
        blocks.append(Chart(say(title), say("year"), lines))
    return blocks
