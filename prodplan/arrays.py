"""Names for the array types that the planning side passes around, and steps that all of it takes."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Flags = NDArray[np.bool_]

# A figure this near to a multiple, in multiples, is taken to be on it.
NEARLY_WHOLE = 1e-9


def ever(by_month: np.ndarray) -> Flags:
    """By owner: in some month."""
    return np.asarray(by_month.any(axis=1))


def product(rows: Ints, columns: Ints, values: Floats, by_month: np.ndarray, row_count: int) -> Floats:
    """A sparse matrix, given by its entries, times a table with a column for each month."""
    result = np.zeros((row_count, by_month.shape[1]))
    for month, figures in enumerate(by_month.T if len(rows) else ()):
        result[:, month] = np.bincount(rows, values * figures[columns], row_count)
    return result


def rounded_down(figures: Floats, step: Floats, nearly: float = NEARLY_WHOLE) -> Floats:
    """To a multiple of `step`, where that is above zero."""
    divisor = np.where(step > 0, step, 1.0)
    return np.where(step > 0, np.floor(figures / divisor + nearly) * divisor, figures)


def rounded_up(figures: Floats, step: Floats, nearly: float = NEARLY_WHOLE) -> Floats:
    return 0.0 - rounded_down(-figures, step, nearly)
