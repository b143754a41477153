"""exp, log and the stock's growth in plain arithmetic, good to about 1e-13.

A loop that calls the C library cannot run on vector instructions. One that calls these can, and is several times as
fast over many stocks at once. For one stock at a time they are the slower.
"""

import math

import numpy as np

from simulator.compiled import inlined

#: However far a stock is above K, crowding leaves this share of it.
_LEAST_GROWTH = 0.05
_LN2 = math.log(2.0)
_MANTISSA_BITS, _BIAS = 52, 1023
#: Adding this rounds a float to a whole number, which then stands in the lowest bits.
_ROUNDER = 1.5 * 2.0**_MANTISSA_BITS
_ROOT_HALF_BITS = int(np.float64(math.sqrt(0.5)).view(np.int64))
_EXP_SERIES = tuple(1.0 / math.factorial(k) for k in range(10, -1, -1))
_ATANH_SERIES = tuple(2.0 / k for k in range(15, 0, -2))


@inlined
def exp(x: float) -> float:
    """e^x = 2^n e^y, where n is the whole number nearest x / ln 2. x is held within ±700."""
    x = min(max(x, -700.0), 700.0)
    rounded = x * (1.0 / _LN2) + _ROUNDER
    y, total = x - (rounded - _ROUNDER) * _LN2, 0.0
    for coefficient in _EXP_SERIES:
        total = total * y + coefficient
    return total * np.int64((np.float64(rounded).view(np.int64) + _BIAS) << _MANTISSA_BITS).view(np.float64)


@inlined
def log(x: float) -> float:
    """ln x = n ln 2 + 2 atanh((y - 1) / (y + 1)), where x = 2^n y and y is near 1. x must be above zero."""
    bits = np.float64(x).view(np.int64)
    n = (bits - _ROOT_HALF_BITS) >> _MANTISSA_BITS
    y = np.int64(bits - (n << _MANTISSA_BITS)).view(np.float64)
    z, total = (y - 1.0) / (y + 1.0), 0.0
    for coefficient in _ATANH_SERIES:
        total = total * (z * z) + coefficient
    return np.int32(n) * _LN2 + z * total


@inlined
def grown(log_biomass: float, r: float, log_K: float, m: float) -> tuple[float, float, float]:
    """B, G = B + g(B), and dG / d ln B, where g is `growth` of population.py."""
    biomass, power = exp(log_biomass), m * (log_biomass - log_K)
    crowding = exp(power)
    rate = -r * (log_biomass - log_K) * (1.0 + 0.5 * power if abs(power) < 1e-4 else (crowding - 1.0) / power)
    floored = 1.0 + rate < _LEAST_GROWTH
    after = biomass * (_LEAST_GROWTH if floored else 1.0 + rate)
    return biomass, after, after if floored else after - biomass * r * crowding
