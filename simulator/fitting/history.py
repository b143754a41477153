"""The fitted past."""

from dataclasses import dataclass

import numpy as np

from simulator.arrays import Floats
from simulator.model.equilibrium import EquilibriumStock
from simulator.model.population import Stock
from simulator.model.series import Series


@dataclass(frozen=True, eq=False)
class History:
    """What every method says of the years of the data."""

    series: Series
    effort_index: str
    effort: Floats  #: Catch / index, with the fitted index standing in where none was observed.
    predicted: dict[str, Floats]  #: Each index, in every year.
    yearly: Stock | EquilibriumStock  #: The best estimate under each year's covariate. Without one, just itself.
    baseline: Floats  #: The covariate over the last period.

    def residuals(self, index: str) -> Floats:
        """ln(observed / predicted), NaN in the gaps."""
        predicted = self.predicted[index]
        return np.log(self.series.indices[index] / np.where(predicted > 0, predicted, np.nan))


@dataclass(frozen=True, eq=False)
class BiomassHistory(History):
    """What the dynamic model adds."""

    q: dict[str, float]
    q_draws: dict[str, Floats]
    sigma: dict[str, float]  #: The standard deviation of each index's log errors.
    variance_draws: dict[str, Floats]  #: Each index's own variance.
    errors: dict[str, Floats]  #: The standard errors that the fit added to that.
    biomass: Floats  #: At the start of each year, and after the last.
    biomass_draws: Floats  #: The same, a row a draw.
