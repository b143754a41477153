"""A fishery's yearly record, as the models take it."""

from dataclasses import dataclass, field

import numpy as np

from simulator.arrays import Floats, Ints


@dataclass(frozen=True, eq=False)
class Series:
    """Catch and abundance indices over consecutive years. Every array has one value a year.

    Attributes:
        years: Ascending, with no gap.
        catch: Finite and not negative, with at least one value above zero.
        indices: By name, in the user's order. Above zero, or NaN in a year with no value.
        errors: Standard errors of ln(index) for the indices that have them, NaN where not given.
        effort: The effort as recorded (NaN in gaps), if the data have it.
        covariates: Environmental columns by name, NaN in gaps.
    """

    years: Ints
    catch: Floats
    indices: dict[str, Floats]
    errors: dict[str, Floats] = field(default_factory=dict)
    effort: Floats | None = None
    covariates: dict[str, Floats] = field(default_factory=dict)

    @property
    def observed_years(self) -> Ints:
        """The years in which some index has a value."""
        return np.asarray(self.years[np.isfinite(list(self.indices.values())).any(axis=0)])

    def first(self, count: int) -> "Series":
        """The first so many years, without the indices that have no value in them."""
        indices = {name: values[:count] for name, values in self.indices.items() if np.isfinite(values[:count]).any()}
        errors, covariates = (
            {name: values[:count] for name, values in each.items()} for each in (self.errors, self.covariates)
        )
        effort = None if self.effort is None else self.effort[:count]
        return Series(self.years[:count], self.catch[:count], indices, errors, effort, covariates)
