"""Open access, and three ways to govern it."""

import numpy as np

from analysis.classroom.blocks import SIZES, Block, column, measures
from analysis.classroom.charts import Chart, Line
from analysis.classroom.forms import Form, Slider
from analysis.classroom.pages import mackerel
from analysis.render.blocks import Passage, Table, words
from simulator.model.view import Strategy
from simulator.wording import readable
from strategies import FixedCatch, OpenAccess

YEARS = 50
SLIDERS = (
    Slider("tax", 1500, 0, 7000, 50),
    Slider("fee", 50_000, 0, 200_000, 1000),
    Slider("quota", 200_000, 0, 350_000, 5000),
    Slider("speed", 0.5, 0.05, 2, 0.05),
)


def answer(form: Form) -> list[Block]:
    """The four fisheries side by side, and who gets the rent in the last year."""
    say, speed = form.say, form.number("speed", 0.01, 2)
    tax, fee, quota = (form.number(name, 0, 1e9) for name in ("tax", "fee", "quota"))
    policies: dict[str, Strategy] = {
        "open": OpenAccess(speed),
        "tax": OpenAccess(speed, tax=tax),
        "fee": OpenAccess(speed, fee=fee),
        "quota": FixedCatch(quota),
    }
    result = mackerel.run(policies, harvest="effort", horizons=[YEARS])
    paths, labels = result.trajectories, [say(f"policy_{name}") for name in policies]
    years = np.arange(1, YEARS + 1)

    blocks: list[Block] = []
    for name in ("effort", "biomass"):
        rows = paths[name].to_numpy().reshape(-1, YEARS) / SIZES[name]
        lines = [Line(label, years, row, style) for label, row, style in zip(labels, rows, "abcd", strict=True)]
        blocks.append(Chart(say(name), say("year"), lines))

    last = paths[paths["year"] == YEARS]
    levied = (last["yield"] * [0, tax, 0, 0] + last["effort"] * [0, 0, fee, 0]) / SIZES["profit"]
    split = [column(say("to_state"), levied), column(say("to_fleet"), last["profit"] / SIZES["profit"] - levied)]
    columns = [words(say("policy"), labels), *measures(last, say, ("effort", "biomass", "yield", "profit")), *split]
    blocks.append(Table(say("in_year", year=YEARS), columns))
    if last["biomass"].iloc[-1] < 0.01 * result.fit.stock.K:
        blocks.append(Passage("", [say("quota_collapse")], "caution"))
    points = result.reference_points
    rent, effort = readable(points["profit"]["mey"] / SIZES["profit"], 4), readable(points["effort"]["mey"], 4)
    return [*blocks, Passage("", [say("commons_aim", rent=rent, effort=effort)])]
