"""Terms to columns."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import combinations

import numpy as np
import pandas as pd

from simulator.arrays import Floats, Ints
from simulator.cpue import splines
from simulator.cpue.design import Block, Design
from simulator.cpue.formula import Data, Term, Variable
from simulator.errors import Note, note, require

MOST_COEFFICIENTS = 2_000


@dataclass(frozen=True, eq=False)
class Basis:
    """A term's `width` columns, of which the first `penalized` are shrunk. `at` gives them for any records."""

    term: Term
    width: int
    penalized: int
    at: Callable[[Data], Block]
    note: Note | None = None


def build(terms: Sequence[Term], data: Data, rows: Ints) -> tuple[list[Basis], Design]:
    """The intercept's and the terms' bases, shaped by the records in `rows`, and their columns for all records."""
    fitted = data if len(rows) == len(data["year"]) else {name: column[rows] for name, column in data.items()}
    bases, design, width = [], [], 0
    for term in (Term(()), *terms):
        basis = _smooth(term, fitted) if term.is_curve else _product(term, fitted, terms)
        width += basis.width
        _check_width(term, width)
        block = basis.at(data)
        if block.table is not None:
            basis, block = _centred(basis, block, rows)
        bases.append(basis)
        design.append(block)
    return bases, design


def _check_width(term: Term, width: int) -> None:
    require(width <= MOST_COEFFICIENTS, note("too_many_coefficients", term=term, count=width, limit=MOST_COEFFICIENTS))


def _product(term: Term, data: Data, terms: Sequence[Term]) -> Basis:
    """A column for each combination of the factors' levels that occurs, times the product of the other variables."""
    levels = {each.name: pd.Index(np.unique(data[each.name])) for each in term.variables if each.form == "factor"}
    _check_width(term, max(map(len, levels.values()), default=1))
    numeric = [each for each in term.variables if each.form != "factor"]
    shift = _can_centre(term, numeric, terms)
    scales = {each: _location(each.values(data), shift) for each in numeric}

    def cell(records: Data) -> Ints:
        number = np.zeros(len(next(iter(records.values()))), dtype=np.int64)
        for name, known in levels.items():
            number = number * (len(known) + 1) + known.get_indexer(pd.Index(records[name], copy=False)) + 1
        return number

    cells = pd.Index(np.sort(pd.unique(cell(data))))

    def at(records: Data) -> Block:
        codes = cells.get_indexer(pd.Index(cell(records), copy=False)).astype(np.int32)
        codes[codes < 0] = len(cells)
        parts = [(each.values(records) - centre) / size for each, (centre, size) in scales.items()]
        return Block(codes, len(cells), times=np.prod(parts, axis=0) if parts else None)

    possible = int(np.prod([len(known) for known in levels.values()]))
    gaps = note("term_empty_cells", term=term, empty=possible - len(cells), cells=possible)
    return Basis(term, len(cells), len(cells) if term.basis else 0, at, gaps if len(cells) < possible else None)


def _can_centre(term: Term, numeric: list[Variable], terms: Sequence[Term]) -> bool:
    """Shifting the variables leaves the model as it is only if it also has the terms without them."""
    present = {frozenset(other.variables) for other in (Term(()), *terms) if not other.basis}
    removals = (part for count in range(len(numeric)) for part in combinations(numeric, count + 1))
    return all(frozenset(term.variables) - set(part) in present for part in removals)


def _location(values: Floats, shift: bool) -> tuple[float, float]:
    if values.min() == values.max():
        return (float(values[0]) if shift else 0.0), 1.0
    return (float(values.mean()) if shift else 0.0), float(values.std())


def _smooth(term: Term, data: Data) -> Basis:
    places = splines.knots([each.values(data) for each in term.variables])
    free = len(term.variables) if term.basis == "tp" else 0
    least, wanted = free + 2 if free else 4, term.k or (30 if free == 2 else 10)
    is_month = term.basis == "cc" and term.variables == (Variable("month"),)
    is_spread = len(places) >= least and np.linalg.matrix_rank(places - places.mean(axis=0)) == len(term.variables)
    require(is_spread, note("smooth_too_few_values", term=term))
    k = min(max(wanted, least), len(places))
    if free:
        spline = splines.thin_plate(places, k)
    elif is_month:  # December is a month before January, not the same month.
        spline = splines.cyclic(np.linspace(0.5, 12.5, k))
    else:
        spline = splines.cyclic(np.quantile(np.unique(term.variables[0].values(data)), np.linspace(0, 1, k)))
    width = k - 1 if free else k - 2

    def at(records: Data) -> Block:
        points, codes = splines.binned([each.values(records) for each in term.variables])
        return Block(codes.astype(np.int32), width, spline(points))

    resized = note("smooth_resized", term=term, k=k, wanted=wanted, values=len(places)) if k != wanted else None
    return Basis(term, width, width - free, at, resized)


def _centred(basis: Basis, block: Block, rows: Ints) -> tuple[Basis, Block]:
    """Make a smooth average zero over the records that are fitted."""
    means = block.take(rows).sums(np.full(len(rows), 1 / len(rows)))

    def shifted(block: Block) -> Block:
        assert block.table is not None
        return replace(block, table=block.table - means)

    return replace(basis, at=lambda records: shifted(basis.at(records))), shifted(block)
