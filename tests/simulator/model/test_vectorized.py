import math

import numpy as np
import pytest
from pytest import approx

from simulator.model.vectorized import exp, grown, log
from tests.support import surplus


def test_exp_and_log_are_the_librarys():
    for x in np.linspace(-690, 690, 1001):
        assert exp(x) == approx(math.exp(x), rel=1e-12)
        assert log(math.exp(x)) == approx(x, abs=1e-12)


@pytest.mark.parametrize("m", [0, 1e-6, 0.3, 1, 3])
def test_growth_is_the_models_and_so_is_its_slope(m):
    def after(biomass):
        return biomass + surplus(biomass, 0.4, 1000, m)

    for biomass in (1, 300, 999.99, 1400):
        slope = (after(biomass * 1.0001) - after(biomass / 1.0001)) / (2 * math.log(1.0001))
        assert grown(math.log(biomass), 0.4, math.log(1000), m) == approx((biomass, after(biomass), slope), rel=1e-5)
