"""What a solve gives back."""

from dataclasses import dataclass
from enum import StrEnum

from prodplan.engine.arrays import Flags, Floats


class Status(StrEnum):
    OPTIMAL = "optimal"
    INFEASIBLE = "infeasible"
    UNBOUNDED = "unbounded"
    TIME_LIMIT = "time_limit"
    ITERATION_LIMIT = "iteration_limit"
    NUMERICAL_TROUBLE = "numerical_trouble"


@dataclass(frozen=True, eq=False)
class Basis:
    """A place to start from. The flags run over the columns and then the rows.

    Any flags will do: basic columns that depend on others are dropped, and a coupling row that is
    left without a basic column starts at its price.
    """

    basic: Flags
    at_upper: Flags
    prices: Floats  # by coupling row


@dataclass(frozen=True, eq=False)
class Result:
    """Unless the status is optimal, the vectors are those of the last basis."""

    status: Status
    objective: float  # inf if infeasible, -inf if unbounded
    x: Floats
    row_duals: Floats
    reduced_costs: Floats
    basis: Basis
    iterations: int  # not counting the steps inside single blocks
    seconds: float
    # If infeasible: y by row, with  max of y·A x over the bounds  <  min of y·r over the row bounds.
    farkas_ray: Floats | None = None
    # If unbounded: a direction by column along which x stays feasible and the cost falls.
    ray: Floats | None = None
