"""Ordinary least squares, with the statistics that papers print."""

from dataclasses import dataclass

import numpy as np

from simulator.arrays import Floats
from simulator.fitting.checks.residuals import f_tail


@dataclass(frozen=True, eq=False)
class Polynomial:
    """y = c₀ + c₁ x + c₂ x² + …, fitted. Arrays have the lowest power first."""

    coefficients: Floats
    errors: Floats
    count: int
    explained: float  #: The regression's sum of squares.
    residual: float

    @property
    def freedom(self) -> tuple[int, int]:
        """The degrees of freedom of the regression and of the residuals."""
        return len(self.coefficients) - 1, self.count - len(self.coefficients)

    @property
    def t(self) -> Floats:
        """Each coefficient over its standard error."""
        return self.coefficients / self.errors

    @property
    def p(self) -> Floats:
        """The two-sided p of each t."""
        return np.array([f_tail(t * t, 1, self.freedom[1]) for t in self.t])

    @property
    def F(self) -> float:
        """The analysis of variance's ratio of mean squares."""
        return (self.explained / self.freedom[0]) / (self.residual / self.freedom[1])

    @property
    def p_of_F(self) -> float:
        """The chance of so large an F, were y unrelated to x."""
        return f_tail(self.F, *self.freedom)

    def __call__(self, x: Floats) -> Floats:
        return np.asarray(np.polynomial.polynomial.polyval(x, self.coefficients))


def solver(x: Floats, degree: int) -> Floats:
    """The matrix that turns y into the least-squares coefficients."""
    size = np.abs(x).max()
    powers = np.arange(degree + 1)
    return np.asarray(np.linalg.pinv((x[:, None] / size) ** powers) / size ** powers[:, None])


def polynomial(x: Floats, y: Floats, degree: int) -> Polynomial:
    """Regress y on the powers of x."""
    matrix = solver(x, degree)
    fitted = np.polynomial.polynomial.polyval(x, matrix @ y)
    residual = max(float(((y - fitted) ** 2).sum()), 1e-30 * float(y @ y), 1e-300)
    errors = np.sqrt((matrix**2).sum(axis=1) * residual / (len(x) - degree - 1))
    return Polynomial(matrix @ y, errors, len(x), float(((fitted - y.mean()) ** 2).sum()), residual)
