"""The whole standardization, from records to a chosen model."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from simulator.arrays import Floats, Ints
from simulator.cpue import checks, indices, limits
from simulator.cpue.candidates import candidates
from simulator.cpue.design import predict, take
from simulator.cpue.indices import Part
from simulator.cpue.regression import Regression
from simulator.cpue.selection import Path, Pool, walk
from simulator.cpue.terms import Data, Term, factor, smoothed, straightened, written
from simulator.errors import InputError, require
from simulator.wording import listed, readable

#: With fewer zeros, a logistic model of several terms would single them out, and predict zeros far from them.
_FEW_ZEROS = 10


@dataclass(frozen=True, eq=False)
class Model:
    """A standardization.

    Attributes:
        sample: The records over which indices are averaged: all of them, unless there are very many.
        paths: For ln CPUE, the "GLM" and the "GAM", where both exist. `kind` names the one that is used.
        presence: For the chance of a catch, if there are zeros.
        scores: From `checks.cross_validate`, for each of `paths`.
        screened: The variables that were screened, for the sample. `dropped` holds the VIF of those that failed.
    """

    data: Data
    cpue: Floats
    sample: Ints
    paths: dict[str, Path]
    kind: str
    presence: Path | None
    scores: dict[str, Floats]
    screened: Data
    dropped: dict[str, float]
    notes: tuple[str, ...]

    @property
    def used(self) -> list[Path]:
        """The path for ln CPUE, then any for the chance of a catch."""
        return [self.paths[self.kind], *([self.presence] if self.presence else [])]

    @property
    def description(self) -> str:
        """Its family and kind, such as "delta-lognormal GAM"."""
        return f"{'delta-lognormal' if self.presence else 'lognormal'} {self.kind}"

    @property
    def formula(self) -> str:
        """The terms of the model of ln CPUE."""
        return written(self.used[0].final.terms)

    def index(self, name: str, own: bool, fits: Sequence[Regression] = ()) -> tuple[Floats, Floats, Floats]:
        """A variable's levels, the index at each and the standard error of its logarithm.

        A level with only zeros has the index 0, and no error.

        Args:
            own: Average each level over its own records, and not all levels over the same.
            fits: Earlier models on the paths, in place of the final ones.
        """
        fits = fits or [path.final for path in self.used]
        parts = [Part(fit, path.pool.blocks(fit)) for fit, path in zip(fits, self.used, strict=True)]
        levels = np.unique(self.data[name])
        if own:
            index, error = indices.fitted(parts, self.data, name, levels)
        else:
            index, error = indices.marginal(parts, self.data, self.sample, name, levels)
        caught = np.isin(levels, np.unique(self.data[name][self.cpue > 0]))
        return levels, np.where(caught, index, 0), np.where(caught, error, np.nan)

    def steps(self, own: bool) -> dict[str, Floats]:
        """The yearly index after each term that either part kept."""
        latest, found = [path.trials[0].fit for path in self.used], {}
        for basis in self.used[0].pool.bases[1:]:
            added = [
                next((trial.fit for trial in path.trials if trial.kept and trial.term == basis.term), None)
                for path in self.used
            ]
            if any(added):
                latest = [new or old for new, old in zip(added, latest, strict=True)]
                found[str(basis.term)] = self.index("year", own, latest)[1]
        return found

    def residuals(self) -> tuple[Ints, Floats, Floats]:
        """The sample's records with a catch, and their fitted ln CPUE and residuals."""
        path, rows = self.used[0], self.sample[self.cpue[self.sample] > 0]
        fitted = predict(take(path.pool.blocks(path.final), rows), path.final.coefficients)
        return rows, fitted, np.log(self.cpue[rows]) - fitted


def standardize(
    data: Data,
    cpue: Floats,
    terms: Sequence[Term] | None = None,
    *,
    groups: Sequence[str] = (),
    covariates: Sequence[str] = (),
    seed: int = 1,
) -> Model:
    """Fit the terms as given or, with none, choose among the groups and covariates. Zeros make it a delta model."""
    require(
        len(np.unique(data["year"][cpue > 0])) > 1,
        "An index needs records with a catch in two years or more. Check the columns of year and catch.",
    )
    sample = np.arange(len(cpue))
    if len(cpue) > limits.SAMPLE:  # Not by `seed`, which should move nothing but the folds.
        sample = np.sort(np.random.default_rng(1).choice(len(cpue), limits.SAMPLE, replace=False))
    numeric = [each.name for term in terms or () for each in term.variables if each.form != "factor"]
    names = ["year", "month", *(numeric if terms else ["lon", "lat", *covariates])]
    screened = {name: data[name][sample] for name in names if name in data and np.ptp(data[name][sample]) > 0}

    dropped = {} if terms else checks.collinear(screened, list(covariates))
    notes = [f"{name} was not tried: its VIF is {_vif(value)}, and the limit is 10." for name, value in dropped.items()]
    if terms:
        kind = "GAM" if any(term.basis for term in terms) else "GLM"
        paths = {kind: walk(Pool.of(terms, data, cpue), select=False)} | _counterpart(terms, kind, data, cpue, notes)
        if high := [name for name, value in checks.inflation(screened).items() if value >= checks.MOST_VIF]:
            notes.append(f"The VIF is 10 or more for {listed(high)}, whose effects are hard to tell apart.")
    else:
        caught = {name: column[cpue > 0] for name, column in data.items()}
        glm, gam, untried = candidates(caught, groups, [name for name in covariates if name not in dropped])
        del caught
        notes += untried
        paths = {"GLM": walk(Pool.of(glm, data, cpue), select=True)}
        if any(term.basis for term in gam):
            paths["GAM"] = walk(Pool.of(gam, data, cpue), select=True)
    scores = {name: checks.cross_validate(path, seed) for name, path in sorted(paths.items(), reverse=True)}
    if not terms:
        kind = min(
            paths, key=lambda name: (np.nan_to_num(scores[name][:, 0].mean(), nan=np.inf), paths[name].final.bic)
        )

    presence, zeros = None, int((cpue == 0).sum())
    if zeros:
        offered = [basis.term for basis in paths[kind].pool.bases[1:]]
        if zeros < _FEW_ZEROS:
            notes.append(f"With so few zeros ({zeros}), the chance of a catch is modelled by the year alone.")
        pool = Pool.of([factor("year")] if zeros < _FEW_ZEROS else offered, data, cpue, logistic=True)
        presence = walk(pool, select=not terms)
    notes += paths[kind].notes + (presence.notes if presence else [])
    return Model(data, cpue, sample, paths, kind, presence, scores, screened, dropped, tuple(dict.fromkeys(notes)))


def _counterpart(terms: Sequence[Term], kind: str, data: Data, cpue: Floats, notes: list[str]) -> dict[str, Path]:
    """The GLM to set against a given GAM, or the GAM against a given GLM."""
    name, other = ("GLM", straightened(terms)) if kind == "GAM" else ("GAM", smoothed(terms, data))
    try:
        return {} if other == tuple(terms) else {name: walk(Pool.of(other, data, cpue), select=False)}
    except InputError as fault:
        notes.append(f"There is no {name} to compare with. {fault}")
        return {}


def _vif(value: float) -> str:
    return readable(value) if np.isfinite(value) else "infinite"
