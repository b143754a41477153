import pytest

from analysis import standardize
from tests.simulator.cpue.simulated import hauls


@pytest.fixture
def frame():
    """A small logbook with no zeros."""
    return hauls(600)[0]


@pytest.fixture(scope="session")
def example():
    return standardize("logbook-simulated")
