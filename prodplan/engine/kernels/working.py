"""The inverse of the working basis.

A pivot subtracts an outer product from W⁻¹, and for a large one the time goes on fetching it from
memory. So the products are held back, and four are subtracted in one pass:

    W⁻¹ = working - Σ held_column[k] ⊗ held_row[k]

A coupling row that a slack or a pin covers has a unit column in W⁻¹, which the pass leaves out.
"""

from prodplan.engine.arrays import Floats
from prodplan.engine.compiler import helper
from prodplan.engine.kernels.dense import add_multiple, clear, inner_product
from prodplan.engine.kernels.state import Factors

MOST_HELD = 4
LEAST_ENTRY = 1e-13  # what is left where the products should cancel
LEAST_WEIGHT = 1e-12


@helper
def solve_working(factors: Factors, vector: Floats, out: Floats) -> None:
    """out = W⁻¹ vector. Leaves the vector zero."""
    size = len(factors.nonkey)
    clear(out, size)
    for held in range(factors.held[0]):
        amount = inner_product(factors.held_row[held * size :], vector, size)
        add_multiple(out, -amount, factors.held_column[held * size :], size)
    for row in range(size):
        if vector[row] != 0.0:
            add_multiple(out, vector[row], factors.working[row * size :], size)
            vector[row] = 0.0


@helper
def find_working_row(factors: Factors, position: int, factor: float, out: Floats) -> None:
    """out = factor × that row of W⁻¹."""
    size = len(factors.nonkey)
    for row in range(size):
        out[row] = factors.working[row * size + position]
    for held in range(factors.held[0]):
        add_multiple(out, -factors.held_column[held * size + position], factors.held_row[held * size :], size)
    for row in range(size):
        out[row] = factor * out[row] if abs(out[row]) > LEAST_ENTRY else 0.0


@helper
def weight_of(factors: Factors, position: int) -> float:
    """The squared norm of that row of W⁻¹; as in Devex, an estimate while pivots are held back."""
    return max(factors.weight[position], factors.held_weight[position])


@helper
def set_working_row(factors: Factors, position: int, entries: Floats) -> None:
    size = len(factors.nonkey)
    for row in range(size):
        factors.working[row * size + position] = entries[row]
    for held in range(factors.held[0]):
        factors.held_column[held * size + position] = 0.0
    factors.held_weight[position] = 0.0
    factors.weight[position] = max(inner_product(entries, entries, size), LEAST_WEIGHT)


@helper
def pivot_working(factors: Factors, column: Floats, position: int) -> None:
    """The column, which is W⁻¹ â, takes that position."""
    size, held = len(factors.nonkey), factors.held[0]
    new_row = factors.held_row[held * size :]
    find_working_row(factors, position, 1.0 / column[position], new_row)
    norm = inner_product(new_row, new_row, size)
    for index in range(size):
        factors.held_column[held * size + index] = column[index]
        factors.held_weight[index] += column[index] * column[index] * norm
    factors.held[0] = held + 1
    set_working_row(factors, position, new_row)
    if held + 1 == MOST_HELD:
        subtract_held(factors)


@helper
def subtract_held(factors: Factors) -> None:
    """Brings `working` and the weights up to date."""
    size, rows, columns, weight = len(factors.nonkey), factors.held_row, factors.held_column, factors.weight
    first, second, third, fourth = columns, columns[size:], columns[2 * size :], columns[3 * size :]
    for row in range(size):
        a, b, c, d = rows[row], rows[size + row], rows[2 * size + row], rows[3 * size + row]
        if a != 0.0 or b != 0.0 or c != 0.0 or d != 0.0:
            entries = factors.working[row * size :]
            for index in range(size):
                old = entries[index]
                fall = (a * first[index] + b * second[index]) + (c * third[index] + d * fourth[index])
                new = old - fall
                entries[index] = new
                weight[index] -= fall * (new + old)
    for index in range(size):
        weight[index] = max(weight[index], LEAST_WEIGHT)
    clear(rows, len(rows))
    clear(factors.held_weight, size)
    factors.held[0] = 0
