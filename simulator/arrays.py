"""The array types used throughout, and broadcasting for compiled functions."""

from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.float64]
Ints: TypeAlias = NDArray[np.int64]
Bools: TypeAlias = NDArray[np.bool_]
#: A number, or an array with one number for each replicate. NumPy's stubs cannot follow that through arithmetic.
Values: TypeAlias = Any


def elementwise(kernel: Callable[..., Floats], *arguments: Values) -> Values:
    """Call a kernel that takes flat arrays on any numbers and arrays, broadcasting as NumPy does.

    The kernel's last axis runs over the elements. Numbers in give numbers out.
    """
    shape = np.broadcast(*arguments).shape
    result = kernel(*(np.full(shape, argument, dtype=float).ravel() for argument in arguments))
    return result.reshape(result.shape[:-1] + shape)[()]
