"""What the manager does. A strategy is any function from a `simulator.View` to an effort."""

from strategies.weighting import PUBLISHED, Weighting

__all__ = ["PUBLISHED", "Weighting"]
