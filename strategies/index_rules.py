"""Rules that set the catch from an index alone, with no model of the stock."""

import numpy as np

from simulator.arrays import Floats

#: ICES's precautionary buffer, for a stock whose state is not known.
BUFFER = 0.8


def two_over_three(catch: float, index: Floats) -> float:
    """ICES's rule: the catch × the mean of the last two index values / the mean of the three before.

    The ratio is kept within 0.8 to 1.2. With fewer than five values there is no trend to follow, so it is at most 1.
    """
    earlier = index[-5:-2]
    ratio = index[-2:].mean() / earlier.mean() if len(earlier) else 1.0
    return float(catch * np.clip(ratio, 0.8, 1.2 if len(earlier) == 3 else 1.0))
