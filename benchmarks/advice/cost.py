"""The CPU that a stock takes under --by, against one default Bayesian fit; and the memory for 500 stocks."""

import subprocess
import tempfile
import time
from contextlib import suppress
from pathlib import Path

import pandas as pd
import psutil

import analysis
from benchmarks.advice import public
from benchmarks.command import NETYIELD


def main() -> None:
    real = public.stocks("stocks.csv")
    fifty = {
        name: data.tail(50) for name, data in real.items() if len(data) >= 50 and data["index"].tail(50).count() >= 25
    }
    table = pd.concat(fifty, names=["stock", None]).reset_index(0)
    seconds = []
    for count, work in (
        (len(fifty), lambda: analysis.advise(table, by="stock", cost_share=0.7, jobs=1)),
        (5, lambda: [analysis.fit(data, method="bayes", jobs=1) for data in list(fifty.values())[:5]]),
    ):
        work()  # It may have to compile.
        started = time.process_time()
        work()
        seconds.append((time.process_time() - started) / count)
    print(f"  A 50-year stock: {seconds[0]:.2f} CPU s, 1/{seconds[1] / seconds[0]:.0f} of a Bayesian fit")

    many = {f"{name} {copy}": data for copy in range(3) for name, data in real.items()}
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "stocks.csv")
        pd.concat(dict(list(many.items())[:500]), names=["stock", None]).reset_index(0).to_csv(path, index=False)
        for jobs in ("1", "2"):
            wall, memory = _watched([NETYIELD, "advise", path, "--by", "stock", "--cost-share", "0.7", "--jobs", jobs])
            print(f"  500 stocks with --jobs {jobs}: {wall:.0f} s, {memory:.0f} MB")


def _watched(command: list[object]) -> tuple[float, float]:
    """A command's seconds, and the peak memory in MB of all its processes together."""
    started, peak = time.perf_counter(), 0
    process = psutil.Popen(list(map(str, command)), stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    while process.poll() is None:
        with suppress(psutil.Error):
            peak = max(peak, sum(each.memory_info().rss for each in (process, *process.children(recursive=True))))
        time.sleep(0.2)
    assert process.returncode == 0
    return time.perf_counter() - started, peak / 2**20
