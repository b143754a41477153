"""Add terms in turn, as Shi et al. do, and keep those that lower BIC."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.special import chdtrc, fdtrc

from simulator.arrays import Floats, Ints
from simulator.cpue import regression
from simulator.cpue.aliasing import independent
from simulator.cpue.bases import Basis, build
from simulator.cpue.design import Design, Gram, gram, spans, take
from simulator.cpue.regression import Regression
from simulator.cpue.terms import Data, Term
from simulator.errors import InputError


@dataclass(frozen=True, eq=False)
class Pool:
    """The terms on offer to one part of a model. Terms are known by position, and 0 is the intercept.

    Attributes:
        design: For all the records.
        rows: The records that this part is fitted to.
        response: For those: ln CPUE, or 1 for a catch and 0 for none.
    """

    bases: list[Basis]
    design: Design
    rows: Ints
    response: Floats
    logistic: bool

    @classmethod
    def of(cls, terms: Sequence[Term], data: Data, cpue: Floats, logistic: bool = False) -> "Pool":
        """For the chance of a catch if `logistic`, and otherwise for ln CPUE where there was one."""
        rows = np.arange(len(cpue)) if logistic else np.flatnonzero(cpue > 0)
        response = (cpue > 0).astype(float) if logistic else np.log(cpue[rows])
        return cls(*build(terms, data, rows), rows, response, logistic)

    @cached_property
    def products(self) -> Gram:
        """The cross-products of all the terms, from which any normal model of them follows."""
        return gram(take(self.design, self.rows), self.response)

    def among(self, chosen: Sequence[int]) -> tuple[list[Basis], Gram]:
        """The bases and cross-products of some of the terms."""
        places = spans([basis.width for basis in self.bases])
        columns = np.concatenate([np.arange(places[at].start, places[at].stop) for at in chosen])
        return [self.bases[at] for at in chosen], self.products.take(columns)

    def fit(self, chosen: Sequence[int]) -> Regression:
        """The model with some of the terms."""
        if not self.logistic:
            return regression.normal(*self.among(chosen))
        bases, design = [self.bases[at] for at in chosen], [self.design[at] for at in chosen]
        return regression.logistic(bases, design, self.response)

    def blocks(self, fit: Regression) -> Design:
        """A model's columns, for all the records."""
        return [self.design[self.bases.index(basis)] for basis in fit.bases]


@dataclass(frozen=True, eq=False)
class Trial:
    """The model with one more term, the degrees of freedom that the term took and the deviance that it removed."""

    term: Term
    fit: Regression
    kept: bool
    df: float
    drop: float


@dataclass(frozen=True, eq=False)
class Path:
    """The trials in order."""

    pool: Pool
    trials: list[Trial]
    notes: list[str]

    @property
    def final(self) -> Regression:
        """The model with every term that was kept."""
        return next(trial.fit for trial in reversed(self.trials) if trial.kept)

    def test(self, trial: Trial) -> tuple[float, float]:
        """A term's statistic and p-value, given those before it, as in R's anova(): F, or χ² if logistic."""
        if trial.df < 1e-3:
            return np.nan, np.nan
        drop, larger = max(trial.drop, 0), self.final if trial.kept else trial.fit
        if self.pool.logistic:
            return drop, float(chdtrc(max(trial.df, 1), drop))
        ratio = drop / max(trial.df, 1) / larger.scale
        return ratio, float(fdtrc(max(trial.df, 1), larger.n - larger.edf, ratio))


def walk(pool: Pool, select: bool) -> Path:
    """Add each term in turn. If `select`, pass over those that do not lower BIC or cannot be fitted.

    The first term, the year, always stays. An interaction is tried only if its main effects were kept.
    """
    chosen, trials, notes = [0], list[Trial](), list[str]()
    last: Regression | None = None
    for at, basis in enumerate(pool.bases[1:], start=1):
        term, optional = basis.term, select and last is not None
        held = {pool.bases[each].term for each in chosen}
        if optional and term.is_interaction and not all(Term((each,)) in held for each in term.variables):
            continue
        try:
            _check_year(pool, [*chosen, at])
            fit = pool.fit([*chosen, at])
        except InputError as fault:
            if not optional:
                raise
            notes.append(f"{term} was not tried. {fault}")
            continue
        df = fit.rank - (last.rank if last else 1) + float(fit.curvature[-1])
        kept = not optional or (last is not None and df > 0.5 and fit.bic < last.bic)
        trials.append(Trial(term, fit, kept, df, (last.deviance if last else fit.null_deviance) - fit.deviance))
        if kept:
            chosen.append(at)
            last = fit
            notes += [basis.note] if basis.note else []
            if df < 1e-3 and not basis.penalized:
                notes.append(f"{term} adds nothing: it is constant, or aliased with the terms before it.")
    return Path(pool, trials, notes)


def _check_year(pool: Pool, chosen: list[int]) -> None:
    """Refuse a last term that could stand in for some of the differences between years."""
    term = pool.bases[chosen[-1]].term
    if "year" in term.names or pool.bases[1].term.names != ("year",):
        return

    def rank(terms: list[int]) -> int:
        bases, products = pool.among(terms)
        return len(independent(bases, products.xx)[0])

    others = [at for at in chosen if "year" not in pool.bases[at].term.names]
    if rank([*others, 1]) - rank(others) < rank([0, 1]) - 1:
        raise InputError(
            f"{term} cannot be told apart from the year, as its values or levels do not overlap between some years, "
            "so the index would be arbitrary. Leave it out, or merge its levels."
        )
