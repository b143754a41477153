"""Effective draws per CPU second, at the worst parameter, on Meyer & Millar's albacore model, beside JAGS."""

import resource
import shutil
import subprocess
import tempfile
import time
from pathlib import Path

import numpy as np
import pandas as pd

import analysis
from simulator.arrays import Floats
from simulator.fitting.bayes.sampler import convergence
from tests.simulator.fitting.test_bayes import ALBACORE

DATA = Path(__file__).resolve().parents[2] / "shared/public/series/albacore.csv"
NODES = ("r", "K", "q", "process", "observation")
CHAINS, KEPT, THIN = 4, 2500, 20
MODEL = """model {
  r ~ dlnorm(log(0.25158), pow(0.50998, -2))
  K ~ dlnorm(log(154.92), pow(0.51569, -2))
  log_q ~ dunif(log(0.01), log(2))
  q <- exp(log_q)
  process ~ dgamma(3.785518, 0.010223)
  observation ~ dgamma(1.708603, 0.008613854)
  P[1] ~ dlnorm(0, process)
  for (t in 1:length(C)) {
    P[t + 1] ~ dlnorm(log(max(P[t] + r * P[t] * (1 - P[t]) - C[t] / K, 0.001)), process)
    I[t] ~ dlnorm(log(q * K * P[t]), observation)
  }
}"""


def jags(data: pd.DataFrame, folder: Path) -> tuple[Floats, float]:
    """The draws as (chains, draws, nodes), and the CPU seconds, warm-up included."""
    (folder / "model").write_text(MODEL)
    (folder / "data").write_text(
        "".join(f"{node} <- c({', '.join(map(str, data[name]))})\n" for node, name in (("C", "catch"), ("I", "cpue")))
    )
    lines = ['model in "model"', 'data in "data"', f"compile, nchains({CHAINS})"]
    for chain in range(1, CHAINS + 1):
        start = f'r <- 0.3\nK <- 270\nlog_q <- -1.4\n".RNG.name" <- "base::Mersenne-Twister"\n".RNG.seed" <- {chain}\n'
        (folder / f"start{chain}").write_text(start)
        lines.append(f'parameters in "start{chain}", chain({chain})')
    lines += [
        "initialize",
        "update 5000",
        *(f"monitor {node}, thin({THIN})" for node in NODES),
        f"update {KEPT * THIN}",
        "coda *",
    ]
    (folder / "script").write_text("\n".join(lines) + "\n")
    before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    subprocess.run(["jags", "script"], cwd=folder, check=True, capture_output=True)
    spent = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before
    chains = [
        np.loadtxt(folder / f"CODAchain{chain}.txt")[:, 1].reshape(len(NODES), -1).T for chain in range(1, CHAINS + 1)
    ]
    return np.array(chains), spent


def main() -> None:
    if not (DATA.exists() and shutil.which("jags")):
        print("  Skipped: it needs JAGS (Debian's jags) and the albacore series in ../shared/public.")
        return
    data = pd.read_csv(DATA)
    keys = {"method": "bayes", "model": "schaefer", "timing": "start", "initial_depletion": 1, "priors": ALBACORE}
    analysis.fit(data, **keys, draws=10)  # Loads the compiled code.
    started = time.process_time()
    fit = analysis.fit(data, **keys)
    ours, effective = time.process_time() - started, fit.to_dict()["min_ess"]
    with tempfile.TemporaryDirectory() as folder:
        chains, theirs = jags(data, Path(folder))
    least = convergence(chains)[1]
    print(
        f"  JAGS: {least:,.0f} effective draws in {theirs:.1f} s, {least / theirs:,.0f} a second; median K "
        f"{np.median(chains[:, :, 1]):.0f}"
    )
    print(
        f"  netyield, the whole fit: {effective:,.0f} in {ours:.1f} s, {effective / ours:,.0f} a second; median K "
        f"{fit.stock.K:.0f}"
    )
    print(f"  {effective / ours / (least / theirs):.0f} times as many")
