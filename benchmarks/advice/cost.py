"""The CPU that a stock takes under --by, against one default Bayesian fit; and the memory for 500 stocks."""

import tempfile
import time
from pathlib import Path

import pandas as pd

import analysis
from benchmarks.advice import public
from benchmarks.baseline import measured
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
            wall, memory = measured([NETYIELD, "advise", path, "--by", "stock", "--cost-share", "0.7", "--jobs", jobs])
            print(f"  500 stocks with --jobs {jobs}: {wall:.0f} s, {memory:.0f} MB")
