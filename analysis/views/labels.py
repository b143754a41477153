"""What each measure is called, and its unit. The equilibrium method has no biomass, and CPUE takes its place."""

from typing import Any

import numpy as np

from scenarios.case.loading import Case
from simulator.fitting.fit import Fit

_NAMES = {"effort": "Effort", "yield": "Yield", "profit": "Profit", "npv": "NPV", "biomass": "Biomass", "cpue": "CPUE"}


def name_of(measure: str, case: Case) -> str:
    """A measure's name, for a header."""
    return _NAMES[_meant(measure, case)]


def unit_of(measure: str, case: Case) -> str:
    """The label of the unit that a measure is in, or "" if the user gave none."""
    units = case.units
    cpue = f"{units.catch}/{units.effort}" if units.catch and units.effort else None
    special = {"profit": units.money, "npv": units.money, "effort": units.effort, "cpue": cpue}
    return special.get(_meant(measure, case), units.catch) or ""


def abundance(fit: Fit) -> tuple[str, str]:
    """What measures the stock, and its level at MSY, for a sentence."""
    return ("biomass", "B_MSY") if fit.has_biomass else ("CPUE", "the CPUE at MSY")


def public(columns: dict[str, Any], fit: Fit) -> dict[str, Any]:
    """Columns by their public names. Inside, CPUE travels as "biomass"; outside, that stays empty."""
    if fit.has_biomass:
        return columns
    moved = {name: values for name, values in columns.items() if name.startswith("biomass")}
    cpue = {name.replace("biomass", "cpue"): values for name, values in moved.items()}
    return columns | {name: values * np.nan for name, values in moved.items()} | cpue


def _meant(measure: str, case: Case) -> str:
    return "cpue" if measure == "biomass" and case.scenario.fit.method == "equilibrium" else measure
