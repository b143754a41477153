"""The last year's B/B_MSY and F/F_MSY, against those of full assessments."""

import numpy as np

from benchmarks.advice import priors, public
from benchmarks.advice.forecast import advice


def main() -> None:
    stocks, lessons = public.stocks("assessed.csv"), priors.derive()
    fold, theirs = public.folds(stocks), public.answers().loc[list(stocks)]
    advised = public.each(advice, ((data, lessons[fold[name]]) for name, data in stocks.items()))
    biomass, fishing = (
        np.array([each[key] or [np.nan] * 5 for each in advised]).T for key in ("biomass_over_B_msy", "F_over_F_msy")
    )
    near = (biomass[2] / theirs["b_bmsy"]).between(0.5, 2).mean()
    held = theirs["b_bmsy"].between(biomass[0], biomass[-1]).mean()
    print(f"  B/B_MSY of {len(stocks)} stocks: {near:.1%} within a factor of two; {held:.1%} in our 90% interval")
    ratios = (fishing[2] / theirs["u_umsy"])[(theirs["u_umsy"] > 0) & (fishing[2] > 0)]
    print(f"  F/F_MSY over theirs: median {ratios.median():.2f}; {ratios.between(0.5, 2).mean():.1%} within two")
