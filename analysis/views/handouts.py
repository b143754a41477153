"""What each student gets of a simulated stock."""

from pathlib import Path

import pandas as pd

_LABEL = "# SIMULATED data from `netyield simulate`: this is no real fishery.\n"
_SCENARIO = (Path(__file__).parent / "templates" / "student.toml.in").read_text("utf-8")


def handouts(tables: dict[int, pd.DataFrame], key: pd.DataFrame) -> dict[str, str]:
    """The data and a scenario for each student, by file name."""
    files = {}
    for student, data in tables.items():
        name, price, cost = f"student-{student:02}", key["price"][student], key["cost"][student]
        files[f"{name}.csv"] = _LABEL + data.to_csv(index=False, lineterminator="\n")
        files[f"{name}.toml"] = _LABEL + _SCENARIO.format(student=student, name=name, price=price, cost=cost)
    return files
