"""Refitting as years are added, for many replicates at once: the manager's assessments in the closed loop."""

from dataclasses import dataclass

import numpy as np

from simulator.arrays import Bools, Floats
from simulator.fitting.bootstrap import TOLERANCE
from simulator.fitting.descent import descend_from
from simulator.fitting.likelihood import workspace
from simulator.fitting.model import Setup
from simulator.fitting.search import Optimum, valley_points

#: An index with no value in so many last years is taken to have ended.
_RECENT = 5
_STEPS = 20
_SCOUTS = 32


@dataclass(frozen=True, eq=False)
class FirstAssessment:
    """The manager's fit to the real data, which later ones go on from."""

    setup: Setup
    found: Floats
    final_biomass: float
    variance: Floats  #: Each index keeps the weight that it had here.
    continuing: tuple[str, ...]  #: The indices that go on being measured.
    scouts: Floats  #: Other starts, one for each later assessment in turn.

    @classmethod
    def of(cls, setup: Setup, optimum: Optimum) -> "FirstAssessment":
        """Start from an optimum."""
        path, variance = setup.trace(optimum.found[None])[1][0], np.maximum(setup.variances(optimum.found), 1e-6)
        continuing = tuple(
            name
            for name, values in setup.series.indices.items()
            if name == setup.effort_index or np.isfinite(values[-_RECENT:]).any()
        )
        return cls(setup, optimum.found, path[-1], variance, continuing, valley_points(setup, _SCOUTS))

    def update(
        self, previous: Floats, catches: Floats, indices: Floats, covariate: Floats | None, turn: int
    ) -> tuple[Floats, Floats, Bools]:
        """Refit each replicate to the real data followed by its own.

        `catches` and `covariate` are (years, replicates), and `indices` is (years, continuing indices, replicates).
        Each refit starts from the `previous` one, and from one scout in case a better optimum has appeared.

        Returns what was found, the final biomass in scaled units, and which refits failed: those with no feasible
        stock, or with r or K on the edge of a default range. A range that the user gave is knowledge, and the
        manager accepts its edge.
        """
        setup, (added, count), size = self.setup, catches.shape, len(self.setup.problem.lower)
        past, years, values = len(setup.series.years), [], []
        for name, span in setup.spans.items():
            new = np.log(indices[:, self.continuing.index(name)].T) if name in self.continuing else np.empty((count, 0))
            years.append(np.append(setup.problem.year[span], past + np.arange(new.shape[1])))
            values += [np.broadcast_to(setup.log_index[span], (count, span.stop - span.start)), new]
        first = np.cumsum([0, *map(len, years)], dtype=np.int64)
        problem = setup.problem._replace(year=np.concatenate(years), first=first, variance=self.variance)
        terms = setup.response.terms(covariate) if setup.response else []
        later = np.array(np.broadcast_arrays(catches / setup.scale, *terms))
        record = np.concatenate([np.tile(setup.record, (count, 1, 1)), later.transpose(2, 0, 1)], axis=2)

        starts = np.stack([previous[:, :size], np.tile(self.scouts[turn % _SCOUTS], (count, 1))], axis=1)
        starts, record, log_index = (np.ascontiguousarray(each) for each in (starts, record, np.hstack(values)))
        work = workspace(problem, past + added)
        nll, found, paths = descend_from(starts, problem, record, log_index, work, _STEPS, TOLERANCE)

        failed = ~np.isfinite(nll)
        for name in {"r", "K"} & set(setup.free) - {*setup.model.ranges, *setup.model.priors}:
            failed |= setup.on_edge(name, found)
        return found, paths[:, -1], failed
