"""Tests for a pattern in residuals."""

from math import comb

import numpy as np

from simulator.arrays import Floats


def runs_test(residuals: Floats) -> float:
    """The exact chance of so few runs of one sign, were the signs in random order (Wald and Wolfowitz)."""
    signs = residuals[np.isfinite(residuals) & (residuals != 0)] > 0
    above, below = int(signs.sum()), int((~signs).sum())
    if not above or not below:
        return min(1.0, 0.5 ** (len(signs) - 1))
    ways = 0
    for runs in range(2, int((signs[1:] != signs[:-1]).sum()) + 2):
        fewer, more = runs // 2 - 1, (runs + 1) // 2 - 1
        ways += comb(above - 1, fewer) * comb(below - 1, more) + comb(above - 1, more) * comb(below - 1, fewer)
    return ways / comb(above + below, above)
