from tests.simulator.cpue.conftest import example, frame

__all__ = ["example", "frame"]
