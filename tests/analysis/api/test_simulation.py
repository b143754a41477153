import json
from pathlib import Path

import pandas as pd
import pytest
from pytest import approx

from analysis.api.simulation import simulate


def test_data_without_error_give_the_answer_key(netyield):
    assert netyield("simulate", "--students", 2, "--observation-error", 0.0001).code == 0
    key = pd.read_csv("simulated/answer-key.csv", index_col="student").loc[2]
    answer = json.loads(netyield("run", "simulated/students/student-02.toml", "--json").out)
    assert [answer["fit"][name] for name in ("r", "K", "msy")] == approx(list(key[["r", "K", "msy"]]), rel=1e-3)
    for name, point in answer["reference_points"].items():
        assert point["effort"] == approx(key[f"effort_{name}"], rel=1e-3)
    assert key["effort_be"] == approx(key.r / key.q * (1 - key.cost / (key.price * key.q * key.K)))
    for handout in Path("simulated/students").iterdir():
        text = handout.read_text()
        assert text.startswith("# SIMULATED")
        assert f"{key.K:.0f}" not in text
        assert "seed" not in text


def test_a_stock_depends_on_the_seed_and_the_student_alone():
    few, many = simulate(2, seed=5), simulate(30, seed=5)
    pd.testing.assert_frame_equal(few.data[2], many.data[2])
    pd.testing.assert_frame_equal(few.key, many.key.head(2))
    assert len(many.key.drop_duplicates(["r", "K"])) == 30
    assert few.key["r"][1] != simulate(seed=6).key["r"][1]
    assert few.key["r"][1] == simulate(seed=5, years=10, history="light", process_error=0.1).key["r"][1]
    assert not few.data[1]["catch"].equals(simulate(seed=5, process_error=0.1).data[1]["catch"])


def test_nothing_is_overwritten(netyield):
    Path("class").mkdir()
    Path("class/answer-key.csv").write_text("mine")
    done = netyield("simulate", "--out", "class")
    assert (done.code, "already there" in done.err) == (2, True)
    assert [path.read_text() for path in Path("class").iterdir()] == ["mine"]


@pytest.mark.parametrize(
    "option", ["--students=0", "--years=2", "--seed=-1", "--history=x", "--process-error=nan", "--observation-error=5"]
)
def test_a_bad_option_is_named(netyield, option):
    done = netyield("simulate", option)
    assert (done.code, option[2:6] in done.err) == (2, True)
    assert not Path("simulated").exists()
