"""How a whole plan compares with another, and with the fractional plan."""

import math

from prodplan.planning.model.schedule import Schedule

# Aims that differ by less than this share are equal.
TIE = 1e-9


def is_better(schedule: Schedule, other: Schedule | None) -> bool:
    """By lateness, then by shortfall against targets, then by cost."""
    if other is None:
        return True
    return next((ours < theirs for ours, theirs in _differing_aims(schedule, other)), False)


def gap(schedule: Schedule | None, fractional: Schedule) -> float:
    """The share by which the first aim that differs is over the fractional plan's; inf if that was zero."""
    if schedule is None or misses_more(schedule, fractional):
        return math.inf
    for ours, theirs in _differing_aims(schedule, fractional):
        return ours / theirs - 1 if theirs else math.inf
    return 0.0


def misses_more(schedule: Schedule, fractional: Schedule) -> bool:
    """Whether the schedule goes short in an aim that the fractional plan meets in full."""
    if fractional.weighted_late:
        return False
    return schedule.weighted_late > 0 or (schedule.is_short and not fractional.is_short)


def _differing_aims(schedule: Schedule, other: Schedule) -> list[tuple[float, float]]:
    aims = ((plan.weighted_late, plan.weighted_below_target, plan.costs.total) for plan in (schedule, other))
    return [pair for pair in zip(*aims, strict=True) if not math.isclose(*pair, rel_tol=TIE)]
