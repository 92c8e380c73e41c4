"""Array types, and the few array operations that several stages need."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.floating[Any]]
Integers = NDArray[np.integer[Any]]
Flags = NDArray[np.bool_]


def freeze_arrays(holder: object) -> None:
    """Make an object's arrays read-only: cached objects are shared between visitors."""
    for value in vars(holder).values():
        if isinstance(value, np.ndarray):
            value.flags.writeable = False


def sum_by(group: Integers, values: NDArray[Any], groups: int) -> NDArray[Any]:
    """Add up the rows of ``values`` that belong to each group.

    >>> sum_by(np.array([2, 0, 2]), np.array([1, 10, 100]), groups=3).tolist()
    [10, 0, 101]
    """
    totals = np.zeros((groups, *values.shape[1:]), dtype=np.result_type(values, np.int64))
    order = np.argsort(group, kind="stable")
    present, starts = np.unique(group[order], return_index=True)
    if present.size:
        totals[present] = np.add.reduceat(values[order], starts, axis=0, dtype=totals.dtype)
    return totals


def lower_factor(covariance: Floats) -> Floats:
    """Cholesky factors of a stack of small covariance matrices, which may be singular.

    NumPy refuses a singular matrix, and one arises whenever a severity cannot occur.

    >>> lower_factor(np.array([[4.0, 2.0], [2.0, 1.0]])).tolist()
    [[2.0, 0.0], [1.0, 0.0]]
    """
    factor = np.zeros(covariance.shape)
    for index in range(covariance.shape[-1]):
        explained = np.einsum("...ik,...k->...i", factor[..., index:, :index], factor[..., index, :index])
        column = covariance[..., index:, index] - explained
        usable = column[..., :1] > 1e-6 * covariance[..., index, index, None]
        factor[..., index:, index] = usable * column / np.sqrt(np.where(usable, column[..., :1], 1.0))
    return factor


def correlation_of(covariance: Floats) -> Floats:
    """The correlation matrix, with NaN for a quantity that never varies."""
    deviation = np.sqrt(np.diag(covariance).clip(0))
    deviation = np.where(deviation > 0, deviation, np.nan)
    return np.asarray(covariance / np.outer(deviation, deviation)).clip(-1.0, 1.0)
