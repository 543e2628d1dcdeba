"""Checks a finished plan against the plant's own figures, without the LP or the code that made it."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from prodplan import errors
from prodplan.arrays import Flags, Floats
from prodplan.errors import Breach
from prodplan.planning.model.schedule import Schedule
from prodplan.planning.verify.reading import Reading
from prodplan.plant.figures import Figures

TOLERANCE = 1e-7  # share of the figures compared
NOISE = 2e-8  # share of the turnover: a schedule takes a shortage this small for none


class Check(NamedTuple):
    """By owner and month: the `excess` must be negligible beside the `size`."""

    breach: Breach
    owners: Sequence[str | None]
    excess: Floats
    size: Floats | float


def audit(figures: Figures, schedule: Schedule, whole: Flags | None = None) -> None:
    """Raises PlanningError at the first balance, limit or aim that does not hold.

    `whole` marks, by part and month, the quantities that must keep to whole_units and lot_multiple.
    """
    plant = Reading.of(figures)
    turnover = np.cumsum(schedule.make + schedule.used + figures.demand, axis=1)[:, -1:]
    turnover = turnover + np.abs(figures.opening_stock)[:, None]
    for breach, owners, excess, size in (*_parts(plant, schedule, whole), *_machines(plant, schedule)):
        if (broken := ~(excess <= TOLERANCE * (1 + size))).any():
            owner, month = np.argwhere(broken)[0]
            raise errors.breach(breach, owners[owner], figures.months[month], excess[owner, month])

    s, given = schedule, figures.values
    for aim, stated in (("late", s.weighted_late), ("below_target", s.weighted_below_target)):
        found = float(plant.aim(aim, s.stock, s.late).sum())
        if not abs(found - stated) <= TOLERANCE * found + NOISE * (plant.weight * (1 + turnover)).sum():
            raise errors.misstated(aim, found, stated)
    cost = (
        plant.aim("cost", s.stock, s.late).sum()
        + (plant.making_cost() * s.by_route).sum()
        + np.nansum(given["lost_sale_cost"] * s.lost)
        + (plant.tier_cost * s.overtime).sum()
        + (given["setup_cost"][figures.routing.part] + given["route_setup_cost"])[s.by_route > 0].sum()
        + plant.change_cost(s.make).sum()
    )
    if not abs(cost - s.costs.total) <= TOLERANCE * (1 + cost):
        raise errors.misstated("cost", cost, s.costs.total)


def _parts(plant: Reading, s: Schedule, whole: Flags | None) -> Iterator[Check]:
    given, parts, owner = plant.figures.values, plant.figures.parts, plant.figures.routing.part
    make = plant.by_part(s.by_route)
    used = plant.used(make)
    yield Check(Breach.NEGATIVE, parts, plant.by_part(np.maximum(-s.by_route, 0)), s.make)
    yield Check(Breach.ROUTES, parts, np.abs(make - s.make), s.make)
    yield Check(Breach.USE, parts, np.abs(used - s.used), used)

    opening, arrived = given["opening_stock"][:, None], plant.delayed(make) + given["receipts"]
    supplied = opening.clip(0) + np.cumsum(arrived - used, axis=1)
    due = (-opening).clip(0) + np.cumsum(given["demand"] - s.lost, axis=1)
    turnover = np.abs(opening) + np.cumsum(arrived + used + given["demand"], axis=1)
    delivered, spare = due.copy(), supplied[:, -1]
    for month in reversed(range(due.shape[1])):
        spare = np.minimum(spare, supplied[:, month])
        delivered[:, month] = np.minimum(due[:, month], spare)
    yield Check(Breach.SUPPLY, parts, -supplied, turnover)
    off_balance = np.maximum(np.abs(supplied - delivered - s.stock), np.abs(due - delivered - s.late))
    yield Check(Breach.BALANCE, parts, off_balance, turnover)

    yield Check(Breach.MIN_PRODUCTION, parts, plant.least - s.make, s.make)
    yield Check(Breach.MAX_PRODUCTION, parts, s.make - plant.most, s.make)
    yield Check(Breach.MAX_STOCK, parts, s.stock - plant.cap, turnover)
    yield Check(Breach.FIRM_DEMAND, parts, np.maximum(s.lost - plant.droppable, -s.lost), s.lost)
    missing = (given["min_lot"][owner] - s.by_route).clip(0) * (s.by_route > 0)
    yield Check(Breach.MIN_LOT, parts, plant.by_part(missing), s.make)
    if whole is not None:
        for breach, step in (
            (Breach.WHOLE, 1.0 * given["whole_units"]),
            (Breach.MULTIPLE, given["lot_multiple"]),
        ):
            yield Check(breach, parts, plant.by_part(_off_step(s.by_route, step[owner, None])) * whole, 0.0)


def _machines(plant: Reading, s: Schedule) -> Iterator[Check]:
    given, machines, routing = plant.figures.values, plant.figures.machines, plant.figures.routing
    setups = plant.hours(routing.setup_hours, np.sign(s.by_route))
    load, booked = plant.hours(routing.hours, plant.started(s.by_route)) + setups, s.overtime.sum(axis=0)
    misstated = np.maximum(np.abs(load - s.load), np.abs(setups - s.setup_hours))
    yield Check(Breach.LOAD, machines, misstated, load)
    yield Check(Breach.HOURS, machines, load - plant.regular - booked, load + given["overtime_step"])
    yield Check(
        Breach.OVERTIME, machines, np.maximum(s.overtime - plant.limit, -s.overtime).max(axis=0), load
    )
    yield Check(Breach.STEP, machines, _off_step(s.overtime, given["overtime_step"]).max(axis=0), load)
    excess = booked.sum(axis=0, keepdims=True) - given["total_overtime_limit"]
    yield Check(Breach.TOTAL_OVERTIME, [None], excess, load.sum(axis=0))


def _off_step(figures: Floats, step: Floats) -> Floats:
    """The distance from the nearest multiple, where there is a step."""
    return np.abs(figures - step * np.round(figures / np.where(step > 0, step, 1.0))) * (step > 0)
