"""Planning again, near an earlier plan and perhaps with its first months frozen."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from prodplan.arrays import Flags, Floats
from prodplan.planning.model.schedule import SMALLEST_QUANTITY, Schedule
from prodplan.planning.options import PlanOptions, Watch, unwatched
from prodplan.planning.outcome import Outcome
from prodplan.planning.planner import plan_figures
from prodplan.plant.figures import Figures
from prodplan.plant.given_schedule import GivenSchedule

SAME = 1e-7  # share of a quantity by which it may differ and still be the same
NOTICEABLE = 1e-3  # share of a shortage


@dataclass(frozen=True, eq=False)
class Replan:
    """Tables are by part and month."""

    outcome: Outcome
    earlier: GivenSchedule
    frozen_months: int
    own_figures: Figures  # without the freeze
    released: Outcome | None  # the plan without the freeze, if the frozen one leaves anything short

    @cached_property
    def difference(self) -> Floats | None:
        """Zero where either plan has no figure. None if there is no plan now."""
        if self.outcome.schedule is None:
            return None
        difference = np.nan_to_num(self.outcome.schedule.make - self.earlier.make)
        return np.where(np.abs(difference) > SAME * (1 + self.outcome.schedule.make), difference, 0.0)

    @cached_property
    def freeze_is_to_blame(self) -> bool:
        """Whether the plan without it is less short, by more than the luck of a search."""
        frozen, free = self.outcome.schedule, self.released.schedule if self.released else None
        if frozen is None or free is None:
            return free is not None
        for with_it, without in zip(_shortage(frozen), _shortage(free), strict=True):
            if abs(with_it - without) > SMALLEST_QUANTITY + NOTICEABLE * without:
                return with_it > without
        return False

    @property
    def overruled(self) -> Flags:
        """Where the plant's own fixed_production differs from the freeze, and wins."""
        fixed, frozen = self.own_figures.fixed_production, self.earlier.frozen(self.frozen_months)
        return np.asarray(np.abs(fixed - frozen) > SAME * (1 + fixed))

    @property
    def out_of_bounds(self) -> Flags:
        """Where the freeze wins over min_production or max_production."""
        own, frozen = self.own_figures, self.outcome.figures.fixed_production
        return np.asarray(
            np.maximum(own.min_production - frozen, frozen - own.max_production) > SAME * (1 + frozen)
        )


def replan(
    figures: Figures,
    earlier: GivenSchedule,
    frozen_months: int,
    options: PlanOptions,
    watch: Watch = unwatched,
) -> Replan:
    own = figures.changed(earlier=earlier.make)
    fixed = np.where(np.isnan(own.fixed_production), earlier.frozen(frozen_months), own.fixed_production)
    outcome = plan_figures(own.changed(fixed_production=fixed), options, watch)
    released = plan_figures(own, options, watch) if frozen_months and _goes_short(outcome) else None
    return Replan(outcome, earlier, frozen_months, own, released)


def _shortage(schedule: Schedule) -> tuple[float, ...]:
    costs = schedule.costs
    priced = costs.late + costs.lost_sales + costs.below_safety
    return schedule.weighted_late, schedule.weighted_below_target, priced


def _goes_short(outcome: Outcome) -> bool:
    """At a price or not."""
    if (schedule := outcome.schedule) is None:
        return True
    short = schedule.late + schedule.lost + schedule.below_target + schedule.below_safety
    return bool((short > SMALLEST_QUANTITY).any())
