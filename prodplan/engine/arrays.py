"""The array types of the engine. A kernel's one compiled signature is read from these annotations."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Index = np.uint32  # unsigned, so that compiled code need not look out for a count from the end
Indices = NDArray[Index]
Labels = NDArray[np.int32]
Offsets = NDArray[np.int64]
Codes = NDArray[np.int8]
Flags = NDArray[np.bool_]


def offsets_of(counts: NDArray[np.integer]) -> Offsets:
    """Where each of some consecutive runs starts, and where the last one ends."""
    offsets = np.zeros(len(counts) + 1, np.int64)
    np.cumsum(counts, out=offsets[1:])
    return offsets


def spans(starts: NDArray[np.integer], lengths: NDArray[np.integer]) -> Offsets:
    """The numbers in each of some runs, run after run."""
    offsets = offsets_of(lengths)
    return np.repeat(starts - offsets[:-1], lengths) + np.arange(offsets[-1])


def median(values: Floats) -> float:
    """The upper of two middle ones. The first use of NumPy's own takes as long as a small solve."""
    return float(np.partition(values, len(values) // 2)[len(values) // 2])


def sum_of_products(one: Floats, other: Floats) -> float:
    """Not by BLAS, whose sums depend on its number of threads."""
    return float(np.einsum("i,i", one, other))
