"""The two passes of a step of the price ascent."""

from prodplan.engine.arrays import Floats
from prodplan.engine.compiler import kernel
from prodplan.engine.kernels.columns import add_column, dot
from prodplan.engine.kernels.state import State


@kernel
def add_up_use(s: State, columns: int, use: Floats, load: Floats) -> None:
    """By coupling row: what the first so many columns put into it, and the same without signs."""
    coupling = s.layout.coupling
    for column in range(columns):
        if s.x[column] != 0.0:
            for entry in range(coupling.start[column], coupling.stop[column]):
                row, amount = (
                    coupling.row[entry] + coupling.shift[column],
                    coupling.value[entry] * s.x[column],
                )
                use[row] += amount
                load[row] += abs(amount)


@kernel
def balance_loose(s: State, first: int, values: Floats, rate: Floats, sweeps: int, use: Floats) -> None:
    """Lets the columns from `first` on answer the prices, each of which falls by `rate` for a unit of use.

    One after another, each takes the value at which its reduced cost vanishes, or the nearer bound.
    So a price comes to rest at the cost of a slack or a tier, and does not swing about it.
    """
    coupling = s.layout.coupling
    for index in range(len(values)):
        add_column(coupling, first + index, values[index], use)
    for row in range(len(use)):
        s.prices[row] -= rate[row] * use[row]
    for _ in range(sweeps):
        for index in range(len(values)):
            column, stiffness = first + index, 0.0
            start, stop, shift = coupling.start[column], coupling.stop[column], coupling.shift[column]
            for entry in range(start, stop):
                stiffness += rate[coupling.row[entry] + shift] * coupling.value[entry] * coupling.value[entry]
            if stiffness > 0.0:
                value = values[index] - (s.cost[column] - dot(coupling, column, s.prices)) / stiffness
                value = min(max(value, s.lower[column]), s.upper[column])
                for entry in range(start, stop):
                    row, amount = coupling.row[entry] + shift, coupling.value[entry] * (value - values[index])
                    use[row] += amount
                    s.prices[row] -= rate[row] * amount
                values[index] = value
