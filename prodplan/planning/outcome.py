"""All that planning finds out about one plant, as arrays. The reports are written from this."""

from dataclasses import dataclass
from enum import StrEnum

from prodplan.arrays import Floats
from prodplan.planning.model.schedule import Schedule
from prodplan.planning.model.terms import Terms
from prodplan.plant.figures import Figures


class PlanStatus(StrEnum):
    OPTIMAL = "optimal"  # every must is met
    SHORT = "short"  # the best plan that fits leaves something late or below its target
    INFEASIBLE = "infeasible"  # min_production alone does not fit


class PlanningError(RuntimeError):
    """No result that can be trusted: the audit failed, or the engine met numerical trouble."""


class PartitionError(ValueError):
    """The blocks that were asked for leave a working basis too large to hold."""


@dataclass(frozen=True)
class SolverEffort:
    """The engine's work on the fractional plan."""

    seconds: float
    iterations: int


@dataclass(frozen=True, eq=False)
class Relaxation:
    """The best plan when fractions of a unit are allowed. Arrays are by machine and month."""

    status: PlanStatus
    schedule: Schedule | None  # None when infeasible
    extra_hours: Floats
    # One optimal price of an hour for each aim that was minimised: "cost" always, and "late" and
    # "below_target" where that aim is above zero. A later aim's prices may be negative.
    prices: dict[str, Floats]
    # When short: the best schedule with hours for the asking. What it leaves short, hours cannot cure.
    with_extra_hours: Schedule | None
    effort: SolverEffort


@dataclass(frozen=True, eq=False)
class HourValues:
    """What one more regular hour is worth, by machine and month."""

    aim: str  # what the hour lowers: "cost", or in a short plan "late" or "below_target"
    rate: Floats
    holds_for: Floats  # hours that can be added at this rate, at least; may be inf


@dataclass(frozen=True, eq=False)
class Outcome:
    terms: Terms
    status: PlanStatus  # short, with an optimal relaxation, when only fractions would meet everything
    schedule: Schedule | None  # as exported; None when infeasible
    relaxation: Relaxation
    whole_units: bool  # whether whole quantities were asked for
    hour_values: HourValues | None  # None when infeasible, and for scenarios
    warnings: tuple[str, ...]

    @property
    def figures(self) -> Figures:
        return self.terms.figures

    @property
    def bound(self) -> float | None:
        fractional = self.relaxation.schedule
        return None if fractional is None else fractional.costs.total


@dataclass(frozen=True)
class TradeoffPoint:
    share: float  # of every overtime limit
    cost: float  # of the fractional plan
    overtime_hours: float


@dataclass(frozen=True)
class Tradeoff:
    """Cost against the share of the overtime limits allowed."""

    least_share: float | None  # that meets every must; may exceed 1; None if no share does
    points: tuple[TradeoffPoint, ...]  # by rising share, from the least share on


@dataclass(frozen=True)
class OvertimeRequest:
    """A limit that is worth raising."""

    machine: str
    month: str
    tier: str
    limit: float
    aim: str  # as in HourValues
    saving_per_hour: float  # for the cost, after paying for the hour
    holds_for_hours: float


@dataclass(frozen=True, eq=False)
class Study:
    """Scenarios beside their base, which comes first in `names`, `changes` and `outcomes`."""

    names: tuple[str, ...]
    changes: tuple[str, ...]  # what each scenario does, in words
    outcomes: tuple[Outcome, ...]
    tradeoff: Tradeoff | None  # None when the plant has no overtime limit to scale
    requests: tuple[OvertimeRequest, ...]  # the best first
    warnings: tuple[str, ...]  # about the scenarios themselves
