"""The parts of a model."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from simulator.arrays import Floats

#: The records, a column for each variable. A factor's levels are numbers too.
Data: TypeAlias = Mapping[str, Floats]


@dataclass(frozen=True, order=True)
class Variable:
    """A column, and how it enters: "" (as it is), "factor", "log", "sqrt" or "square"."""

    name: str
    form: str = ""

    def __str__(self) -> str:
        name = self.name if self.name.replace(".", "_").isidentifier() else f"`{self.name}`"
        return f"I({name}^2)" if self.form == "square" else f"{self.form}({name})" if self.form else name

    def values(self, data: Data) -> Floats:
        """The column, transformed."""
        change = {"log": np.log, "sqrt": np.sqrt, "square": np.square}.get(self.form)
        return change(data[self.name]) if change else data[self.name]


@dataclass(frozen=True)
class Term:
    """The product of its variables or, with a `basis`, a smooth of them.

    Attributes:
        basis: As in mgcv: "tp" (thin plate), "cc" (cyclic) or "re" (random effect).
        k: The size of the basis, if not the default.
    """

    variables: tuple[Variable, ...]
    basis: str = ""
    k: int | None = None

    def __str__(self) -> str:
        if not self.basis:
            return ":".join(map(str, self.variables)) or "intercept"
        parts = [each if self.basis != "re" else Variable(each.name) for each in self.variables]
        options = [f'bs="{self.basis}"'] * (self.basis != "tp" or self.names == ("month",))
        return f"s({', '.join([*map(str, parts), *options, *([f'k={self.k}'] if self.k else [])])})"

    @property
    def names(self) -> tuple[str, ...]:
        """The columns that it uses."""
        return tuple(dict.fromkeys(each.name for each in self.variables))

    @property
    def is_interaction(self) -> bool:
        """Whether it is a product of several variables."""
        return not self.basis and len(self.variables) > 1

    @property
    def is_curve(self) -> bool:
        """Whether it is a smooth of numbers."""
        return self.basis in ("tp", "cc")


def factor(*names: str) -> Term:
    """A factor, or the interaction of several."""
    return Term(tuple(Variable(name, "factor") for name in names))


def written(terms: Iterable[Term]) -> str:
    """The terms as a formula."""
    return " + ".join(str(term) for term in terms if term.variables)


def in_order(terms: Iterable[Term]) -> tuple[Term, ...]:
    """Each term once: the year first and, as in R, interactions after main effects."""
    distinct: dict[object, Term] = {}
    for term in terms:
        distinct.setdefault((frozenset(term.variables), term.basis, term.k), term)
    return tuple(
        sorted(distinct.values(), key=lambda term: (term.is_interaction * len(term.variables), term.names != ("year",)))
    )


def straightened(terms: Iterable[Term]) -> tuple[Term, ...]:
    """The GLM that goes with a GAM: a line for each smooth, and a factor for the month or a random effect."""
    return in_order(
        each
        for term in terms
        for each in (
            [term]
            if not term.basis
            else [factor("month") if each == Variable("month") else Term((each,)) for each in term.variables]
        )
    )


def smoothed(terms: Iterable[Term], data: Data) -> tuple[Term, ...]:
    """The GAM that goes with a GLM: a smooth for each linear term that has values enough."""
    return tuple(
        Term(term.variables, "tp")
        if len(term.variables) == 1
        and term.variables[0].form not in ("factor", "square")
        and len(np.unique(data[term.names[0]])) >= 10
        else term
        for term in terms
    )
