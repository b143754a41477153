"""The manual's examples, run as a reader would run them."""

import re
import shlex
import shutil
import tomllib
from pathlib import Path

import matplotlib
import numpy as np
import pandas as pd
import pytest

import analysis
from analysis.cli.commands import app
from scenarios.case.loading import resolve
from scenarios.schema.keys import Scenario
from tests.support import MACKEREL, simulate

matplotlib.use("agg")
ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text("utf-8"), re.DOTALL | re.MULTILINE)


def commands(page):
    text = "\n".join([*blocks(page, "sh"), *re.findall(r"^    (netyield .*)", page.read_text("utf-8"), re.MULTILINE)])
    lines = [shlex.split(line, comments=True)[1:] for line in text.splitlines() if line.startswith("netyield ")]
    # Servers and clusters have tests of their own.
    return [line for line in lines if "--scheduler" not in line and line[0] != "classroom"]


@pytest.fixture
def files(netyield, monkeypatch):
    """The files that the manual speaks of. Figures are drawn by other tests, and are slow."""
    monkeypatch.setattr("analysis.render.figures.files", lambda drawings: {})
    shutil.copy(MACKEREL, ".")
    simulate().to_csv("stock.csv", index=False)
    simulate().to_excel("stock.xlsx", index=False)
    hauls = pd.read_csv(shutil.copy(MACKEREL.with_name("logbook-simulated.csv"), "hauls.csv"), comment="#")
    hauls.to_excel("hauls.xlsx", index=False)
    pd.DataFrame({"year": range(2001, 2025), "catch": 400}).to_csv("catch.csv", index=False)
    axes = {
        "time": pd.date_range("2001-01-01", periods=36, freq="MS"),
        "latitude": [29.0, 31],
        "longitude": [128.0, 129],
    }
    grid = pd.DataFrame({"sst": np.linspace(12, 22, 144)}, pd.MultiIndex.from_product(axes.values(), names=list(axes)))
    grid.to_csv("oisst.csv")
    grid.to_xarray().to_netcdf("oisst.nc")


@pytest.mark.filterwarnings("ignore:numpy.ndarray size changed")
@pytest.mark.parametrize("page", [p for p in PAGES if commands(p) or blocks(p, "python")], ids=lambda page: page.name)
def test_the_commands_and_the_code_run(page, files, netyield):
    for command in commands(page):
        done = netyield(*command)
        assert done.code == 0, (command, done.err)
    shutil.rmtree("results", ignore_errors=True)
    exec("\n".join(blocks(page, "python")), {})


@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page, "toml")], ids=lambda page: page.name)
def test_the_scenario_fragments_are_valid(page):
    for text in blocks(page, "toml"):
        assert resolve({"data": {"file": "stock.csv"}} | tomllib.loads(text), None, {}).scenario


def test_the_readmes_table_is_the_examples():
    rows = re.findall(r"^\| \**(\d+)[^|]*\|[^|]*\|(.*)\|$", PAGES[0].read_text("utf-8"), re.MULTILINE)
    table = analysis.run("mackerel").comparison.query("horizon == 20").set_index("strategy")
    assert len(rows) == 5
    for name, cells in rows:
        *shown, risk = (float(re.sub(r"[*,%]", "", cell)) for cell in cells.split("|"))
        assert shown == pytest.approx(
            table.loc[name, ["effort", "yield", "profit", "biomass"]] / [1, 1e3, 1e6, 1e3], abs=0.6
        )
        assert risk == pytest.approx(100 * table["risk"][name], abs=2)


def test_every_link_leads_somewhere():
    for page in [*PAGES, *(ROOT / "docs").glob("*/*.md")]:
        for target, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
            path = page.parent / target if target else page
            assert path.exists(), (page.name, target)
            if anchor:
                headings = re.findall(r"^#+ (.*)", path.read_text("utf-8"), re.MULTILINE)
                assert anchor in [re.sub(r"[^\w -]", "", each.lower()).replace(" ", "-") for each in headings], (
                    page.name,
                    anchor,
                )


def test_every_command_and_scenario_key_is_in_the_manual():
    manual, schema = "\n".join(page.read_text("utf-8") for page in PAGES), Scenario.model_json_schema()
    names = {key for part in (schema, *schema["$defs"].values()) for key in part["properties"]}
    names |= {f"netyield {command.callback.__name__}" for command in app.registered_commands}
    assert not [name for name in names if not re.search(rf"[`\[.-]{name}\b|\b{name} =", manual)]
