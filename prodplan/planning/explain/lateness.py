"""How much goes short and for how long. Tables are by part and month."""

import numpy as np

from prodplan.arrays import Floats, Ints
from prodplan.planning.groups import NONE
from prodplan.planning.model.schedule import SMALLEST_QUANTITY, Schedule
from prodplan.planning.model.terms import Terms


def newly_late(terms: Terms, schedule: Schedule) -> Floats:
    """Units that miss the month in which they are due. The oldest debt is paid first, so each counts once."""
    return np.minimum(schedule.late, np.maximum(terms.due - schedule.lost, 0))


def dropped(schedule: Schedule) -> Floats:
    return np.where(schedule.lost > SMALLEST_QUANTITY, schedule.lost, 0.0)


def under_target(schedule: Schedule) -> Floats:
    """The model counts late units against the stock target too. A reader should not meet them twice."""
    return _beyond_lateness(schedule.below_target, schedule)


def under_safety(schedule: Schedule) -> Floats:
    """As `under_target`, for a safety stock that has a price."""
    return _beyond_lateness(schedule.below_safety, schedule)


def missing(terms: Terms, schedule: Schedule | None) -> Floats:
    """The units that it would take to meet every must."""
    if schedule is None:
        return np.zeros_like(terms.need)
    return np.maximum(schedule.late * terms.late_is_short, schedule.below_target)


def next_without(units: Floats) -> Ints:
    """The first month, from each one on, that has no such units; NONE if the plan ends before."""
    months = units.shape[1]
    clear = np.where(units > 0, months, np.arange(months))
    found = np.minimum.accumulate(clear[:, ::-1], axis=1)[:, ::-1]
    return np.where(found < months, found, NONE)


def _beyond_lateness(below: Floats, schedule: Schedule) -> Floats:
    return np.where(below - schedule.late > SMALLEST_QUANTITY, below - schedule.late, 0.0)
