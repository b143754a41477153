from tests.scenarios.grids.conftest import erddap, write
from tests.simulator.cpue.conftest import example, frame

__all__ = ["erddap", "example", "frame", "write"]
