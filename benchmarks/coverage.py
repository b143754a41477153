"""How often the 90% interval for MSY holds a simulated truth."""

import numpy as np

import analysis
from simulator import Stock
from simulator.fitting.fit import Settings
from simulator.fitting.mle import method as mle
from simulator.fitting.model import Model
from simulator.parallel import SERIAL
from tests.support import series, simulate, simulate_with_process_error


def main() -> None:
    for form, m, years in (
        ("schaefer", 1, 40),
        ("schaefer", 1, 15),
        ("fox", 0, 40),
        ("pella", 0.5, 40),
        ("pella", 0.5, 15),
    ):
        truth, model = Stock(0.4, 1000, 0.01, m, 1000).msy, Model(form, fixed={"initial_depletion": 1})
        fits = (
            mle.fit(series(simulate(m=m, years=years, sigma=0.2, seed=seed)), model, Settings(), SERIAL)
            for seed in range(400)
        )
        covered = np.mean([low <= truth <= high for low, high in (fit.interval("msy", 0.9) for fit in fits)])
        print(f"  {form}, {years} years: {covered:.0%} ± {np.sqrt(covered * (1 - covered) / 400):.0%}")

    rng, inside = np.random.default_rng(1), []
    for _ in range(100):
        data, _ = simulate_with_process_error(rng, r=0.4, K=1000, sigma=0.1, tau=0.15)
        fit = analysis.fit(data, method="bayes", model="schaefer", timing="start", chains=2, draws=1000)
        low, high = fit.to_dict()["msy_interval_90"]
        inside.append(low <= 100 <= high)
    print(f"  bayes on the default priors, schaefer, 30 years with process error, 100 stocks: {np.mean(inside):.0%}")
