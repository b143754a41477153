"""CPUE standardization: year, month and five smooths on 200,000 and 2,000,000 simulated records, against mgcv."""

import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd

from analysis import standardize
from benchmarks.baseline import measured, seconds

SMOOTHS = ("sst", "gradient", "ssh", "depth", "chl")
FORMULA = "factor(year) + factor(month) + " + " + ".join(f"s({name})" for name in SMOOTHS)
_WHOLE = "import sys; from analysis import standardize as s; s(sys.argv[1], formula=sys.argv[2]).to_dict()"
_BAM = f"""
suppressMessages(library(mgcv))
d <- read.csv(commandArgs(TRUE)[1])
d$year <- factor(d$year); d$month <- factor(d$month)
f <- log(catch / effort) ~ {FORMULA.replace("factor(year) + factor(month)", "year + month")}
times <- sapply(1:2, function(i) system.time(m <<- bam(f, data = d, discrete = TRUE))[["elapsed"]])
cat(min(times), exp(c(0, coef(m)[2:nlevels(d$year)])))
"""


def records(n: int) -> pd.DataFrame:
    """Twenty years of records, with covariates to five decimals, so that nearly all their values differ."""
    rng = np.random.default_rng(1)
    year, month = rng.integers(0, 20, n), rng.integers(1, 13, n)
    x = rng.normal(year / 40, 1, (len(SMOOTHS), n))
    log = np.sin(2 * x[0]) / 2 - x[1] ** 2 / 8 + np.tanh(2 * x[2]) / 3 + x[3] / 5 + np.cos(x[4]) / 4
    log += 3 - year / 20 + np.sin(month * np.pi / 6) / 3 + rng.normal(0, 0.7, n)
    effort = rng.uniform(1, 5, n).round(1)
    columns = {"year": 2001 + year, "month": month, **dict(zip(SMOOTHS, x.round(5), strict=True))}
    return pd.DataFrame(columns | {"catch": (effort * np.exp(log)).round(4), "effort": effort})


def _bam(file: Path) -> list[float] | None:
    """Its seconds and then its index, or None where it is not installed."""
    has_mgcv = ["Rscript", "-e", "library(mgcv)"]
    if not shutil.which("Rscript") or subprocess.run(has_mgcv, capture_output=True).returncode:
        return None
    script = file.with_suffix(".R")
    script.write_text(_BAM)
    return [*map(float, subprocess.run(["Rscript", script, file], capture_output=True, check=True).stdout.split())]


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        # First, as a child's peak memory is never reported as less than its parent's.
        for n in (200_000, 2_000_000):
            file = Path(folder) / f"{n}.csv"
            records(n).to_csv(file, index=False)
            spent, memory = measured([sys.executable, "-c", _WHOLE, file, FORMULA])
            print(f"  {n:,} records from CSV, in a new process: {spent:.1f} s, peak memory {memory:,.0f} MB")
        peer = _bam(Path(folder) / "200000.csv")

    small, large = records(200_000), records(2_000_000)
    ours = seconds(lambda: standardize(small, formula=FORMULA), 2)
    print(f"  200,000 records in memory, with the index, the GLM and cross-validation: {ours:.2f} s")
    larger = seconds(lambda: standardize(large, formula=FORMULA), 1)
    print(f"  2,000,000 records: {larger:.1f} s, {larger / ours:.1f} times as long")
    if peer is None:
        print("  Rscript or its package mgcv is not installed, so bam() was not timed.")
        return
    index = standardize(small, formula=FORMULA).index["index"].to_numpy()
    print(f"  bam(discrete=TRUE) on 200,000, the fit alone: {peer[0]:.2f} s, {peer[0] / ours:.1f} times as long")
    print(f"  the two indices differ by at most {np.abs(index / index[0] / peer[1:] - 1).max():.3%}")
