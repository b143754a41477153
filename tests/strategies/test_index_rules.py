import numpy as np
import pytest

from strategies.index_rules import two_over_three


@pytest.mark.parametrize(("last_two", "catch"), [([10, 12], 110), ([20, 20], 120), ([1, 1], 80)])
def test_two_over_three_follows_the_index_by_at_most_a_fifth(last_two, catch):
    assert two_over_three(100, np.array([99, 9, 10, 11, *last_two])) == pytest.approx(catch)
