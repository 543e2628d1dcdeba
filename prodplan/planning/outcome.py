"""All that planning finds out about one plant, as arrays. The reports are written from this."""

from dataclasses import dataclass
from enum import StrEnum

from prodplan.arrays import Flags, Floats
from prodplan.planning.model.schedule import Schedule
from prodplan.planning.model.terms import Terms
from prodplan.planning.options import PlanOptions
from prodplan.plant.figures import Figures
from prodplan.plant.scenario import Change, Scenario


class PlanStatus(StrEnum):
    OPTIMAL = "optimal"  # every must is met
    SHORT = "short"  # the best plan that fits leaves something late or below its target
    INFEASIBLE = "infeasible"  # min_production alone does not fit


@dataclass(frozen=True)
class SolverEffort:
    """The solver's work on the fractional plan."""

    seconds: float
    iterations: int
    name: str  # "ggub" or "highs"


@dataclass(frozen=True, eq=False)
class Relaxation:
    """The optimum of an LP: a plan in fractions of a unit. Arrays are by machine and month."""

    status: PlanStatus
    schedule: Schedule | None  # None when infeasible
    extra_hours: Floats
    # One optimal price of an hour for each aim that was minimised: "cost" always, and "late" and
    # "below_target" where that aim is above zero. A later aim's prices may be negative.
    prices: dict[str, Floats]
    # When short: the best schedule with hours for the asking. What it leaves short, hours cannot cure.
    with_extra_hours: Schedule | None
    effort: SolverEffort
    # When no hours would make it feasible: the components that firm production lacks, by part and month.
    lacking: Floats | None = None


@dataclass(frozen=True, eq=False)
class HourValues:
    """What one more regular hour is worth, by machine and month. With lots, for the same runs."""

    aim: str  # what the hour lowers: "cost", or in a short plan "late" or "below_target"
    rate: Floats
    holds_for: Floats  # hours that can be added at this rate, at least; may be inf


@dataclass(frozen=True, eq=False)
class SearchFacts:
    """How far the search for runs, lots, shifts and whole units got."""

    # By aim: no plan does better, even in fractions of a unit, unless it is worse in an earlier aim.
    floors: dict[str, float]
    # The same for plans that keep every rule that was asked for, whole units and multiples too.
    whole_floors: dict[str, float]
    # By part and month: firm quantities that could not be made whole, or a multiple of lot_multiple.
    off_multiple: Flags
    used_highs: bool = False  # for small integer problems
    timed_out: bool = False


@dataclass(frozen=True, eq=False)
class Outcome:
    terms: Terms
    options: PlanOptions
    status: PlanStatus  # short, with an optimal relaxation, when only lots or whole units stand in the way
    schedule: Schedule | None  # as exported; None when infeasible
    relaxation: Relaxation  # with no regard to set-ups, lots or steps
    search: SearchFacts
    # By machine and month, for all its identical machines together. `extra_hours` are those of the JSON:
    # without lots, the least in fractions of a unit. `cure` is what a planner is to ask for: in tenths of
    # an hour, and enough for a plan like this one to be short of nothing that hours can cure.
    extra_hours: Floats
    cure: Floats
    hour_values: HourValues | None = None  # None when infeasible, and for scenarios
    same_runs: Relaxation | None = None  # the LP behind `hour_values`
    cured: Schedule | None = None  # when short: the plan that was found with `cure` added

    @property
    def guide(self) -> Relaxation:
        """The LP that is nearest to the plan."""
        return self.same_runs or self.relaxation

    @property
    def figures(self) -> Figures:
        return self.terms.figures

    @property
    def whole_units(self) -> bool:
        return not self.options.fractional

    @property
    def bound(self) -> float | None:
        return None if self.schedule is None else self.search.floors["cost"]

    @property
    def gap(self) -> float | None:
        """Of the first aim that is above zero, over its floor. None if that floor is zero."""
        return self._gap(self.search.floors)

    @property
    def room_to_improve(self) -> float | None:
        """As `gap`, over the floor for plans that keep every rule. The rest of the gap is unavoidable."""
        return self._gap(self.search.whole_floors)

    @property
    def is_proven_short(self) -> bool:
        """Whether no plan can meet every must, rather than that none was found."""
        return any(self.search.whole_floors.get(aim, 0) > 0 for aim in ("late", "below_target"))

    def _gap(self, floors: dict[str, float]) -> float | None:
        if self.schedule is None or (floor := floors[aim := self.schedule.first_aim]) <= 0:
            return None
        return max(self.schedule.aims[aim] / floor - 1, 0.0)


@dataclass(frozen=True)
class TradeoffPoint:
    share: float  # of every overtime limit
    cost: float  # of the fractional plan
    overtime_hours: float


@dataclass(frozen=True)
class Tradeoff:
    """Cost against the share of the overtime limits allowed. With lots, for the base's runs and no steps."""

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
    """Scenarios beside their base, which comes first in `scenarios`, `idle` and `outcomes`."""

    scenarios: tuple[Scenario, ...]  # the base is one with no changes
    idle: tuple[tuple[Change, ...], ...]  # each scenario's changes that altered nothing
    outcomes: tuple[Outcome, ...]
    tradeoff: Tradeoff | None  # None when the plant has no overtime limit to scale
    requests: tuple[OvertimeRequest, ...]  # the best first

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(scenario.name for scenario in self.scenarios)
