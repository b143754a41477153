"""Other people's data, read where they lie, and the folds that stocks are held out in."""

import sys
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

import joblib
import numpy as np
import pandas as pd

PUBLIC = Path(__file__).resolve().parents[3] / "shared" / "public"
FOLDS = 5


def table(name: str) -> pd.DataFrame:
    """One of the files."""
    if not PUBLIC.is_dir():
        sys.exit("This benchmark needs other people's data in ../shared/public, which are not ours to ship.")
    return pd.read_csv(PUBLIC / name)


def stocks(name: str) -> dict[str, pd.DataFrame]:
    """The year, catch and index of every stock of a long table."""
    rows = table(name).assign(index=lambda each: each["index"].where(each["index"] > 0))
    return {stock: each[["year", "catch", "index"]].reset_index(drop=True) for stock, each in rows.groupby("stock")}


def answers() -> pd.DataFrame:
    """The full assessments' B/B_MSY and U/U_MSY in their last years, by stock."""
    return table("assessed_answers.csv").groupby("stock").tail(1).set_index("stock")[["b_bmsy", "u_umsy"]]


def folds(names: Iterable[str]) -> dict[str, int]:
    """Each stock's fold, dealt at random but the same every time."""
    names = sorted(names)
    return dict(zip(names, (np.random.default_rng(0).permutation(len(names)) % FOLDS).tolist(), strict=True))


def each(work: Callable[..., Any], tasks: Iterable[tuple[Any, ...]]) -> list[Any]:
    """Do the work on every core. Each has a process of its own, as a task may swap the priors."""
    return joblib.Parallel(-1)(joblib.delayed(work)(*task) for task in tasks)
