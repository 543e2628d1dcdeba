"""Loops over dense vectors."""

from prodplan.engine.arrays import Floats
from prodplan.engine.compiler import helper


@helper
def clear(vector: Floats, size: int) -> None:
    for index in range(size):
        vector[index] = 0.0


@helper
def add_multiple(target: Floats, factor: float, source: Floats, size: int) -> None:
    for index in range(size):
        target[index] += factor * source[index]


@helper
def inner_product(one: Floats, other: Floats, size: int) -> float:
    """In four sums, which the processor can add side by side."""
    a = b = c = d = 0.0
    for group in range(size >> 2):
        index = 4 * group
        a += one[index] * other[index]
        b += one[index + 1] * other[index + 1]
        c += one[index + 2] * other[index + 2]
        d += one[index + 3] * other[index + 3]
    for index in range(size & ~3, size):
        a += one[index] * other[index]
    return (a + b) + (c + d)
