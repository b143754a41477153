"""The command's time and memory."""

import sys
import tempfile
from pathlib import Path

from benchmarks.baseline import measured

NETYIELD = Path(sys.executable).with_name("netyield")


def main() -> None:
    imports = min(
        measured([sys.executable, "-c", "import pandas, scipy.optimize, numba, matplotlib.pyplot"]) for _ in range(3)
    )
    pandas, helping = (
        min(measured(each)[0] for _ in range(5))
        for each in ([sys.executable, "-c", "import pandas"], [NETYIELD, "--help"])
    )
    print(f"  --help: {helping:.2f} s, {helping / pandas:.2f} times importing pandas")
    with tempfile.TemporaryDirectory() as folder:
        for label, options, repeats in (
            ("first run", ["--out", folder], 1),
            ("cached", [], 3),
            ("cached, --out", ["--out", folder], 3),
        ):
            time, memory = min(
                measured([NETYIELD, "run", "mackerel", *options], NUMBA_CACHE_DIR=folder) for _ in range(repeats)
            )
            print(f"  run mackerel, {label}: {time:.1f} s, {time / imports[0]:.1f} times the imports, {memory:.0f} MB")
