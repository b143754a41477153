"""Columns that the records cannot tell apart.

Every level of every factor has a column, so some always are. The fit uses an independent set, and `spread` then
picks, among the coefficients that fit equally well, those with the least in interactions and next the least in main
effects. Effects so average zero over the records, and an empty cell or an unseen level predicts as an average one.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import linalg

from simulator.arrays import Floats, Ints
from simulator.cpue.bases import Basis

_TOLERANCE = 1e-10


@dataclass(frozen=True, eq=False)
class Layout:
    """The independent unpenalized columns, the penalized ones, and the map from both to all coefficients.

    Attributes:
        members: For each penalized column and each penalized term, 1 if it is that term's.
    """

    free: Ints
    penalized: Ints
    members: Floats
    spread: Floats


def _owners(bases: Sequence[Basis]) -> Ints:
    """For each column, the number of its term if it is penalized, and otherwise -1."""
    return np.concatenate(
        [np.where(np.arange(basis.width) < basis.penalized, at, -1) for at, basis in enumerate(bases)]
    )


def independent(bases: Sequence[Basis], xx: Floats) -> tuple[Ints, Ints]:
    """The unpenalized columns that are not all zero: an independent set, and the rest."""
    size = np.sqrt(np.maximum(np.diag(xx), 0))
    seen = np.flatnonzero((_owners(bases) < 0) & (size > 1e-9))
    scaled = xx[np.ix_(seen, seen)] / np.outer(size[seen], size[seen])
    _, order, rank, _ = linalg.lapack.dpstrf(scaled, tol=_TOLERANCE)
    return np.sort(seen[order[:rank] - 1]), seen[order[rank:] - 1]


def layout(bases: Sequence[Basis], xx: Floats) -> Layout:
    """Sort the columns of a model whose unweighted X'X is `xx`."""
    owners, (free, aliased) = _owners(bases), independent(bases, xx)
    penalized = np.flatnonzero(owners >= 0)
    spread = np.eye(len(xx))[:, np.concatenate([free, penalized])]
    if len(aliased):
        null = np.eye(len(xx))[:, aliased]
        null[free] = -linalg.cho_solve(linalg.cho_factor(xx[np.ix_(free, free)]), xx[np.ix_(free, aliased)])
        reluctance = [
            1e3 ** len(basis.term.variables) if basis.term.is_interaction else 1e3 * bool(basis.term.variables)
            for basis in bases
        ]
        cost = (np.repeat(reluctance, [basis.width for basis in bases]) * np.sqrt(np.abs(np.diag(xx))))[:, None]
        spread -= null @ linalg.lstsq(cost * null, cost * spread, lapack_driver="gelsy")[0]
    members = owners[penalized, None] == np.unique(owners[penalized])
    return Layout(free, penalized, members.astype(float), spread)
