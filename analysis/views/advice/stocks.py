"""The advice for many stocks, as a table, a screen and files."""

from collections import Counter
from typing import Any

import pandas as pd

from analysis.render import html, sheets
from analysis.render.blocks import Block, Column, Passage, Table, fixed, words
from analysis.studies.comparison.run import Run
from analysis.views.advice.document import document
from analysis.views.advice.text import RISES
from analysis.views.fit.frames import warnings
from analysis.views.phrases import say
from analysis.views.stocks import remarks
from simulator.errors import note
from simulator.wording import readable

_LIMITS = ("year", "strategy", "catch", "effort", "last_catch", "last_effort", "basis", "rebuilding", "prior_share")
_SPREADS = ("biomass_over_B_msy", "F_over_F_msy", "msy")


def entry(run: Run) -> dict[str, Any]:
    """What is kept of one stock: its advice, the verdict on its fit, and any backtest."""
    found: dict[str, Any] = {
        "advice": document(run),
        "verdict": run.plan.fit.verdict,
        "warnings": [*warnings(run.plan.fit), *map(say, run.cautions)],
    }
    found["large_rise"] = any(each.kind in RISES for each in run.cautions)
    return found | ({"backtest": looked.misses} if (looked := run.assessed.retrospective) else {})


def frame(results: dict[str, Any]) -> pd.DataFrame:
    """A row a stock. Each median has the ends of its 90% interval beside it."""
    ends = {f"{name}{end}": (name, at) for name in _SPREADS for end, at in (("", 2), ("_p05", 0), ("_p95", 4))}
    rows = []
    for stock in results["stocks"]:
        advised = stock.get("advice") or {}
        spreads = {column: advised[name][at] for column, (name, at) in ends.items() if advised.get(name)}
        backtest = {f"backtest_{name}": miss for name, miss in stock.get("backtest", {}).items()}
        row = {"warnings": " ".join(stock.get("warnings", ())), **{name: advised.get(name) for name in _LIMITS}}
        rows.append(stock | row | spreads | backtest)
    numeric = ("catch", "effort", "last_catch", "last_effort", "prior_share", *ends)
    asked = [name for name in ("backtest_model", "backtest_naive") if any(name in row for row in rows)]
    table = pd.DataFrame(rows, columns=["stock", *_LIMITS, *ends, *asked, "large_rise", "verdict", "warnings", "error"])
    return table.astype(dict.fromkeys(numeric, float) | {"year": "Int64"})


def screen(results: dict[str, Any]) -> list[Block]:
    """The table, then the notes and errors, and a count of each kind of advice."""
    table = frame(results)
    kinds = [
        "kind_none" if pd.isna(basis) else "kind_rebuilding" if rebuilding else f"kind_{basis}"
        for basis, rebuilding in zip(table["basis"], table["rebuilding"], strict=True)
    ]
    change = table["catch"] / table["last_catch"].where(table["last_catch"] > 0) - 1

    def header(kind: str) -> str:
        return say(note(kind))

    def amounts(kind: str, values: "pd.Series[float]") -> Column:
        return Column(header(kind), ["-" if pd.isna(value) else readable(value) for value in values])

    columns = [
        words(header("column_stock"), table["stock"]),
        Column(header("column_year"), ["-" if pd.isna(year) else str(year) for year in table["year"]]),
        amounts("column_limit", table["catch"]),
        amounts("column_last_catch", table["last_catch"]),
        Column(header("column_change"), ["-" if pd.isna(share) else f"{share:+z,.0%}" for share in change]),
        fixed("B/B_MSY", table["biomass_over_B_msy"], 2),
        fixed("F/F_MSY", table["F_over_F_msy"], 2),
        words(header("column_basis"), map(header, kinds)),
    ]
    counts = [note("count_of", count=count, kind=note(kind)) for kind, count in Counter(kinds).most_common()]
    total = Passage(say(note("of_stocks", count=len(table), counts=counts)), [header("see_one_stock")])
    rises = [stock["stock"] for stock in results["stocks"] if stock.get("large_rise")]
    caution = [Passage(header("heading_rises"), [say(note("large_rises", names=rises))], "caution")] if rises else []
    return [Table(header("heading_limits"), columns, note=header("ratios_mean")), *caution, *remarks(results), total]


def files(results: dict[str, Any]) -> dict[str, bytes]:
    """One table, as CSV and Excel, and one page."""
    table, (*blocks, total) = frame(results), screen(results)
    title = results["scenario"]["title"] or say(note("heading_advice"))
    page = html.page("brief.html", {}, title=title, seed=results["seed"], opening=[total], closing=blocks)
    return {
        "brief.html": page.encode(),
        "stocks.csv": sheets.csv(table),
        "stocks.xlsx": sheets.excel({"Stocks": table}),
    }
