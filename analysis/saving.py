"""The files of a result, and putting them in a folder all together or not at all."""

from __future__ import annotations

import json
import re
import shutil
import tempfile
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pandas as pd

from analysis import figures, report
from analysis.documents import to_json
from analysis.tables import comparison, environment, fit, markup, regressions, sheets
from analysis.tables.layout import Passage
from simulator.errors import InputError, require

if TYPE_CHECKING:
    from analysis.assessment import Assessment
    from analysis.exploration import Exploration
    from analysis.result import Result

INDEX = "results.json"


def fit_files(assessment: Assessment) -> dict[str, bytes]:
    """A fit's tables."""
    files = {"estimates.csv": sheets.csv(assessment.summary.reset_index())}
    if assessment.verdict is not None:
        files["history.csv"] = sheets.csv(assessment.history)
    tables = {"variants": assessment.variants, "models": assessment.models, "checklist": assessment.checklist}
    return files | {f"{name}.csv": sheets.csv(frame) for name, frame in tables.items() if len(frame)}


def result_files(result: Result, explored: Exploration | None = None) -> dict[str, bytes]:
    """Every file of a run or an exploration but results.json."""
    case, fitted = result.fit._case, result._plan.fit
    tables = [*comparison.horizons(result), *comparison.safety(result), comparison.reference_points(result)]
    tables += [*environment.tables(result), *regressions.tables(case, fitted)]
    opening = [Passage(case.title, [fit.describe(fitted)]), comparison.answer(result), *fit.verdict(fitted)]
    remarks = fit.notes(case, fitted, *result.warnings)
    about = [(passage.heading, text) for passage in (*opening, *remarks) for text in passage.paragraphs if text]
    about += [
        *((table.title, table.note) for table in tables if table.note),
        *((f"Unit of {key}", label) for key, label in case.units if label),
    ]
    book = {
        "Comparison": result.comparison,
        "Reference points": result.reference_points.reset_index(),
        "Estimates": result.fit.summary.reset_index(),
        "About": pd.DataFrame(about, columns=["topic", "text"]),
    }
    drawn = figures.files(figures.of_exploration(explored) if explored else figures.of_result(result))
    more = ("weightings", "sensitivity", "switches") if explored else ()
    return {
        "report.html": report.page(result, drawn, explored).encode(),
        "comparison.csv": sheets.csv(result.comparison),
        "comparison.xlsx": sheets.excel(book),
        "comparison.md": markup.markdown([*opening, *tables, *remarks]).encode(),
        "comparison.tex": markup.latex(tables).encode(),
        "trajectories.csv": sheets.csv(result.trajectories),
        **fit_files(result.fit),
        **{f"{name}.csv": sheets.csv(getattr(explored, name)) for name in more},
        **{f"{name}.csv": sheets.csv(frame) for name, frame in result._environment.items()},
        **drawn,
    }


def publish(folder: Path, files: Mapping[str, bytes], document: dict[str, Any]) -> None:
    """Replace the results in a folder with these files and their results.json. Other files are left alone.

    The new files are written in full beside the old before any is swapped, and the swaps are undone if one fails
    or is interrupted. results.json goes last.
    """
    files = {**files, INDEX: to_json(document | {"files": list(files)}).encode()}
    try:
        folder.mkdir(parents=True, exist_ok=True)
        stale = [name for name in _earlier(folder) if name not in files and (folder / name).exists()]
        require(
            not {"comparison.csv", "stocks.csv"} & set(stale),
            f"{folder} holds the results of another command, which these would replace. Choose another --out.",
        )
        staging = Path(tempfile.mkdtemp(prefix=".netyield-", dir=folder))
        try:
            for name, content in files.items():
                (staging / f"new-{name}").write_bytes(content)
        except BaseException:
            shutil.rmtree(staging, ignore_errors=True)
            raise
        _swap(folder, staging, [*stale, *files])
    except OSError as error:
        raise InputError(
            f"{error.filename or folder}: the results cannot be written there ({error.strerror}). Close any that "
            "are open in another program, or choose another --out. Earlier results are as they were."
        ) from None


def _swap(folder: Path, staging: Path, names: list[str]) -> None:
    begun = []
    try:
        for name in names:
            new, target = staging / f"new-{name}", folder / name
            if target.is_dir():
                raise IsADirectoryError(0, "a folder has that name", str(target))
            begun.append((name, target.exists()))
            if target.exists():
                target.replace(staging / f"old-{name}")
            if new.exists():
                new.replace(target)
    except BaseException:
        for name, existed in begun:
            if (staging / f"old-{name}").exists():
                (staging / f"old-{name}").replace(folder / name)
            elif not existed:
                (folder / name).unlink(missing_ok=True)
        shutil.rmtree(staging, ignore_errors=True)  # Not reached, so the old files are kept, if undoing fails.
        raise
    shutil.rmtree(staging, ignore_errors=True)


def _earlier(folder: Path) -> list[str]:
    """The files that an earlier run listed as its own, which would otherwise pass for part of this one."""
    try:
        listed = json.loads((folder / INDEX).read_bytes())["files"]
        return [name for name in listed if re.fullmatch(r"[a-z_]+\.[a-z]+", name)]
    except (OSError, ValueError, KeyError, TypeError):
        return []
