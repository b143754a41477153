"""The fishery's mathematics. Nothing here reads a file or prints."""

from typing import TYPE_CHECKING

from simulator.errors import InputError
from simulator.exports import lazily

if TYPE_CHECKING:
    from simulator.economics import Economics, reference_efforts
    from simulator.population import Stock
    from simulator.view import Quota, View
else:
    __getattr__ = lazily(
        __name__, economics=["Economics", "reference_efforts"], population=["Stock"], view=["Quota", "View"]
    )

__all__ = ["Economics", "InputError", "Quota", "Stock", "View", "reference_efforts"]
