"""A GGUB simplex for block-angular linear programs with bounded variables.

    minimise    cost · x
    subject to  row_lower ≤ A x ≤ row_upper
                lower ≤ x ≤ upper

Each row of A belongs to one block or couples them; no column has entries in two blocks.

`reduced_costs = cost - Aᵀ row_duals`. At an optimum a reduced cost or a row dual is positive only
at a lower bound, and negative only at an upper bound.
"""

from prodplan.engine.options import Options, Progress
from prodplan.engine.problem import BlockLP
from prodplan.engine.result import Basis, Result, Status
from prodplan.engine.solver import solve, solve_in_order
from prodplan.engine.structure import TooLargeError

__all__ = [
    "Basis",
    "BlockLP",
    "Options",
    "Progress",
    "Result",
    "Status",
    "TooLargeError",
    "solve",
    "solve_in_order",
]
