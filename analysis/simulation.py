"""Simulated stocks for a class: data for each student, and an answer key for the teacher."""

from __future__ import annotations

import shutil
from dataclasses import dataclass
from numbers import Integral
from pathlib import Path

import numpy as np
import pandas as pd

from analysis import points
from simulator.errors import InputError, require
from simulator.model.simulation import invent, record

MOST_STUDENTS = 1000
_FIRST_YEAR = 1991
_LABEL = "# SIMULATED data from `netyield simulate`: this is no real fishery.\n"
_SCENARIO = """\
title = "Student {student} (simulated data)"
units = {{ catch = "t", effort = "boat", money = "$" }}   # labels only

[data]
file = "{name}.csv"

[stock]
model = "schaefer"
initial_depletion = 1        # the stock was unfished before the first year

[economics]
price = {price:.0f}
cost = {cost:.0f}
"""


@dataclass(frozen=True, eq=False)
class Simulation:
    """A class's stocks.

    Attributes:
        data: Each student's year, catch and CPUE, by the student's number from 1.
        key: The truth, a row a student. `biomass` is that after the last catch.
    """

    data: dict[int, pd.DataFrame]
    key: pd.DataFrame

    def save(self, folder: str | Path) -> None:
        """Write students/, to hand out, and answer-key.csv, to keep. Nothing is overwritten."""
        students, key = Path(folder) / "students", Path(folder) / "answer-key.csv"
        try:
            for path in (students, key):
                require(not path.exists(), f"{path} is already there, and was left as it is. Choose another --out.")
            students.mkdir(parents=True)
            try:
                for name, text in self._handouts().items():
                    (students / name).write_bytes(text.encode())
                self.key.to_csv(key, lineterminator="\n")
            except BaseException:
                shutil.rmtree(students, ignore_errors=True)
                key.unlink(missing_ok=True)
                raise
        except OSError as error:
            raise InputError(f"{folder} cannot be written ({error.strerror}). Choose another --out.") from None

    def _handouts(self) -> dict[str, str]:
        files = {}
        for student, data in self.data.items():
            name, price, cost = f"student-{student:02}", self.key["price"][student], self.key["cost"][student]
            files[f"{name}.csv"] = _LABEL + data.to_csv(index=False, lineterminator="\n")
            files[f"{name}.toml"] = _LABEL + _SCENARIO.format(student=student, name=name, price=price, cost=cost)
        return files


def simulate(
    students: int = 1,
    *,
    seed: int = 1,
    years: int = 30,
    history: str = "contrast",
    observation_error: float = 0.1,
    process_error: float = 0.0,
) -> Simulation:
    """Make a Schaefer stock for each student. Its parameters depend only on the seed and the student's number.

    Args:
        history: How it was fished: "contrast" (overfished, then rebuilt), "one-way" (ever harder) or "light".
        observation_error: The log-sd of the error in CPUE.
        process_error: The log-sd of the yearly noise in biomass.
    """
    for name, value, least, most in (
        ("students", students, 1, MOST_STUDENTS),
        ("years", years, 5, 100),
        ("seed", seed, 0, 10**18),
    ):
        fine = isinstance(value, Integral) and least <= value <= most
        require(fine, f"{name} is {value!r}. Give a whole number from {least} to {most:,}.")
    data, key = {}, []
    for student in range(1, students + 1):
        random = np.random.default_rng([seed, student])
        stock, economics = invent(random)
        past = record(stock, history, years, process_error, observation_error, random)
        columns = {"catch": past.catch, "cpue": past.cpue}
        rounded = {name: [float(f"{value:.6g}") for value in values] for name, values in columns.items()}
        data[student] = pd.DataFrame({"year": _FIRST_YEAR + np.arange(years)} | rounded)
        found = points.measures(stock, economics)
        key.append(
            {"student": student, "r": stock.r, "K": stock.K, "q": stock.q, "m": stock.m}
            | {"price": economics.price, "cost": economics.cost, "msy": stock.msy, "B_msy": stock.B_msy}
            | {f"effort_{point}": effort for point, effort in zip(points.POINTS, found["effort"], strict=True)}
            | {"profit_mey": found["profit"][1], "biomass": past.biomass[-1], "seed": seed}
        )
    return Simulation(data, pd.DataFrame(key).set_index("student"))
