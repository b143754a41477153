"""A model matrix X that is never formed.

Each term keeps a small table of distinct rows, and each record's place in it. X'WX then takes one pass over the
records for each pair of terms, and memory grows by four bytes a record and term.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from simulator.arrays import Floats, Ints


@dataclass(frozen=True, eq=False)
class Block:
    """A term's columns: record i has the row `table[codes[i]] * times[i]`.

    With no table, that row is 1 in the column `codes[i]`, and the code `width` stands for a row of zeros.
    """

    codes: NDArray[np.int32]
    width: int
    table: Floats | None = None
    times: Floats | None = None

    @property
    def size(self) -> int:
        """The number of distinct codes."""
        return self.width + 1 if self.table is None else len(self.table)

    def take(self, rows: Ints) -> "Block":
        """The same for some of the records."""
        return replace(self, codes=self.codes[rows], times=None if self.times is None else self.times[rows])

    def dot(self, coefficients: Floats) -> Floats:
        """X β."""
        values = np.append(coefficients, 0) if self.table is None else self.table @ coefficients
        return self.scaled(values[self.codes])

    def sums(self, values: Floats) -> Floats:
        """X' v."""
        return self.gather(np.bincount(self.codes, self.scaled(values), self.size))

    def dense(self) -> Floats:
        """X itself, for a few records."""
        rows = (np.eye(self.size, self.width) if self.table is None else self.table)[self.codes]
        return rows if self.times is None else rows * self.times[:, None]

    def scaled(self, values: Floats) -> Floats:
        """A value for each record, multiplied by its `times`."""
        return values if self.times is None else values * self.times

    def gather(self, by_code: Any) -> Floats:
        """Turn sums by code into sums by column."""
        return np.asarray(by_code[: self.width] if self.table is None else self.table.T @ by_code, dtype=float)


Design: TypeAlias = Sequence[Block]


@dataclass(frozen=True, eq=False)
class Gram:
    """All that least squares needs of n records: X'WX, X'Wz and z'Wz."""

    xx: Floats
    xz: Floats
    zz: float
    n: int

    def __add__(self, other: "Gram") -> "Gram":
        return Gram(self.xx + other.xx, self.xz + other.xz, self.zz + other.zz, self.n + other.n)

    def take(self, columns: Ints) -> "Gram":
        """The same for some of the columns."""
        return Gram(self.xx[np.ix_(columns, columns)], self.xz[columns], self.zz, self.n)


def spans(widths: Sequence[int]) -> list[slice]:
    """Where each term's columns lie among all."""
    return [slice(end - width, end) for width, end in zip(widths, np.cumsum(widths).tolist(), strict=True)]


def take(design: Design, rows: Ints) -> Design:
    """The same for some of the records."""
    return [block.take(rows) for block in design]


def predict(design: Design, coefficients: Floats) -> Floats:
    """X β."""
    total = np.zeros(len(design[0].codes))
    for block, span in zip(design, spans([block.width for block in design]), strict=True):
        total += block.dot(coefficients[span])
    return total


def sums(design: Design, values: Floats) -> Floats:
    """X' v."""
    return np.concatenate([block.sums(values) for block in design])


def gram(design: Design, z: Floats, weights: Floats | None = None) -> Gram:
    """The cross-products of X and z."""
    weights = np.ones(len(z)) if weights is None else weights
    places = spans([block.width for block in design])
    xx = np.empty((places[-1].stop, places[-1].stop))
    for at, (one, rows) in enumerate(zip(design, places, strict=True)):
        weighted = one.scaled(weights)
        for other, columns in zip(design[at:], places[at:], strict=True):
            xx[rows, columns] = _cross(one, other, other.scaled(weighted))
            xx[columns, rows] = xx[rows, columns].T
    return Gram(xx, sums(design, weights * z), float((weights * z) @ z), len(z))


def _cross(one: Block, other: Block, weights: Floats) -> Floats:
    if one is other:
        totals = np.bincount(one.codes, weights, one.size)
        return np.diag(totals[:-1]) if one.table is None else (one.table.T * totals) @ one.table
    if one.size * other.size <= len(weights) or (one.table is None and other.table is None):
        pairs = np.bincount(one.codes * other.size + other.codes, weights, one.size * other.size)
        return one.gather(other.gather(pairs.reshape(one.size, other.size).T).T)
    if other.table is None:
        return _cross(other, one, weights).T
    return one.gather(sparse.coo_array((weights, (one.codes, other.codes)), (one.size, other.size)) @ other.table)
