"""The terms to try when no formula is given."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from simulator.cpue import limits
from simulator.cpue.terms import Data, Term, Variable, factor

#: A factor, or an interaction, is tried only with this many records for each level.
_RECORDS_A_LEVEL = 5
#: In the GLM, longitude and latitude are factors if they have at most this many values, as cells do.
_BANDS = 40


def candidates(
    data: Data, groups: Sequence[str], covariates: Sequence[str]
) -> tuple[list[Term], list[Term], list[str]]:
    """The GLM's terms and the GAM's, in the order to try them, and notes on what is not tried.

    No interaction has the year in it, since the index would then depend on how the areas are weighted.
    """
    counts = {name: len(pd.unique(column)) for name, column in data.items()}
    most, room = len(data["year"]) // _RECORDS_A_LEVEL, limits.COEFFICIENTS // 2
    shared, notes = [factor("year")], []
    for name in ("month", *groups):
        if counts.get(name, 0) > min(most, room):
            notes.append(f"{name} was not tried, as it has too many levels ({counts[name]:,}). Name it in --formula.")
        elif counts.get(name, 0) > 1:
            shared.append(factor(name))
            room -= counts[name]

    def line(name: str) -> Term:
        return Term((Variable(name),))

    def curve(name: str) -> Term:
        return Term((Variable(name),), "tp") if counts[name] >= 10 else line(name)

    place = [name for name in ("lon", "lat") if counts.get(name, 0) > 1]
    varying = [name for name in covariates if counts[name] > 1]
    glm = [*shared, *(factor(name) if counts[name] <= min(_BANDS, most) else line(name) for name in place)]
    gam = [*shared, *map(curve, place)]
    if len(place) == 2:
        points = np.unique(data["lon"][: limits.SAMPLE] + 1j * data["lat"][: limits.SAMPLE])
        if len(points) >= 30 and abs(np.corrcoef(points.real, points.imag)[0, 1]) < 0.9999:
            gam = [*shared, Term((Variable("lon"), Variable("lat")), "tp")]

    def seasons(terms: list[Term]) -> list[Term]:
        zones = [name for name in ("area", "lat", "lon") if factor(name) in terms and factor("month") in terms]
        return [factor("month", name) for name in zones if counts["month"] * counts[name] <= min(most, 250)]

    return [*glm, *map(line, varying), *seasons(glm)], [*gam, *map(curve, varying), *seasons(gam)], notes
