"""Proves a fractional plan optimal, from the plant and a set of prices alone.

Once the balances and the shared limits are priced, the plan falls apart into small choices: one
position, one month's quantity, one tier's hours. Each has its best at one of a few corners, and the
sum of those bests is a bound that no plan can beat, whatever the prices are. A later aim need only be
bounded over the corners that are as good as the plan's own for the aims before it.

Set-ups, lots and steps are left out: the plan proven is that of the plant without them.
"""

from collections.abc import Iterable, Iterator
from itertools import chain, count, islice, starmap
from typing import NamedTuple

import numpy as np

from prodplan import errors
from prodplan.arrays import Floats
from prodplan.planning.model.schedule import Schedule
from prodplan.planning.verify.reading import Reading
from prodplan.plant.figures import Figures

AIMS = ("late", "below_target", "cost")
GAP_TOLERANCE = 1e-7  # share of the aim
GAP_NOISE = 1e-9  # share of the terms that the bound is a sum of
TIE = 1e-10


class Duals(NamedTuple):
    """What one aim would gain from a free unit or a free hour."""

    unit: Floats | float = 0.0  # by part and month
    hour: Floats | float = 0.0  # by machine and month
    debt: Floats | float = 0.0  # by part and month: a unit that a component may borrow
    total_overtime: Floats | float = 0.0  # by month


class _Choices(NamedTuple):
    """Priced values of one kind of choice."""

    planned: Floats
    corners: Iterable[Floats]  # the large ones are worked out one at a time, to save memory
    size: Floats  # of the terms behind a value, which its rounding error grows with
    by_route: bool = False  # the corners are by route, and the choice among them is by part


def prove_optimal(figures: Figures, schedule: Schedule, duals: dict[str, Duals]) -> None:
    """An aim without duals is claimed to be zero."""
    reached = schedule.weighted_late, schedule.weighted_below_target, schedule.costs.total
    for aim, value, (bound, size) in zip(AIMS, reached, dual_bounds(figures, schedule, duals), strict=True):
        if not abs(value - bound) <= GAP_TOLERANCE * (1 + abs(value)) + GAP_NOISE * size:
            raise errors.unproven(aim, value, bound)


def dual_bounds(
    figures: Figures, schedule: Schedule, duals: dict[str, Duals]
) -> Iterator[tuple[float, float]]:
    """For each aim in turn, its bound and the size of the terms in that."""
    lagrangian, owner = _Lagrangian(Reading.of(figures), schedule), figures.routing.part
    first_routes = np.flatnonzero(np.diff(owner, prepend=-1))
    ruled_out: dict[tuple[int, int], np.ndarray] = {}

    def best_of(kind: int, choices: _Choices) -> tuple[float, float]:
        best, as_good = choices.planned, choices.planned + TIE * choices.size
        as_good = as_good[owner] if choices.by_route else as_good
        for index, corner in enumerate(choices.corners):
            value = np.where(ruled_out.get((kind, index), False), np.inf, corner)
            ruled_out[kind, index] = value > as_good
            best = np.minimum(best, np.minimum.reduceat(value, first_routes) if choices.by_route else value)
        return float(best.sum()), float(choices.size.sum())

    for aim in AIMS:
        bound, kinds = lagrangian.priced(aim, duals.get(aim, Duals()))
        # With no prices, only the positions count in a shortage, and they come first.
        size, counted = 0.0, None if aim in duals or aim == "cost" else 1
        for best, its_size in map(best_of, count(), islice(kinds, counted)):
            bound, size = bound + best, size + its_size
        yield bound, size


class _Lagrangian:
    def __init__(self, plant: Reading, schedule: Schedule) -> None:
        self.plant, self.schedule = plant, schedule
        figures, given, s = plant.figures, plant.figures.values, schedule
        self.need, self.due = given["demand"] - given["receipts"], given["demand"].copy()
        self.need[:, 0] -= given["opening_stock"]
        self.due[:, 0] -= given["opening_stock"].clip(max=0)
        self.is_component = np.isin(np.arange(len(self.need)), figures.components.component)[:, None]

        # The problem is convex, so it is enough to beat the plans in a box with this one well inside it.
        turnover = np.abs(self.need) + plant.least + s.used + np.fmax(given["earlier"], 0)
        most = np.maximum(turnover.sum(axis=1) + plant.forced_stock.max(axis=1), s.make.sum(axis=1))
        self.most = np.broadcast_to(2 * most[:, None] + 1, self.need.shape)
        self.most_owed = np.where(self.is_component, np.cumsum(self.due, axis=1), self.most)
        self.most_stock = np.minimum(plant.cap, self.most)
        # With no earlier plan to stay near and no component left over, more closing stock never pays.
        asked_for = (given["change_cost"] > 0) & (given["earlier"] >= 0).any(axis=1)
        may_pay = asked_for | figures.components.above(asked_for | plant.forced_stock.any(axis=1))
        self.most_stock[~may_pay, -1] = plant.forced_stock[~may_pay, -1]
        self.busiest = plant.hours(figures.routing.hours, plant.started(self.most[figures.routing.part]))

    def priced(self, aim: str, prices: Duals) -> tuple[float, Iterator[_Choices]]:
        """What the prices make of the fixed figures, and the choices."""
        plant, pool = self.plant, self.plant.figures.values["total_overtime_limit"]
        unit, debt = (np.broadcast_to(price, self.need.shape) for price in (prices.unit, prices.debt))
        debt, hour = debt * self.is_component, np.broadcast_to(prices.hour, plant.regular.shape)
        pooled = np.where(pool < np.inf, np.ravel(prices.total_overtime), 0.0)
        pool = np.where(pool < np.inf, pool, 0.0)
        fixed = (unit * self.need - debt * self.due).sum() - (hour * plant.regular).sum() - pooled @ pool
        return float(fixed), chain(self._parts(aim, unit, hour, debt), self._hours(aim, hour, pooled, pool))

    def _parts(self, aim: str, unit: Floats, hour: Floats, debt: Floats) -> Iterator[_Choices]:
        yield self._positions(aim, unit, debt)
        yield self._quantities(aim, unit, hour)
        yield from self._deliveries(aim, unit, debt)

    def _positions(self, aim: str, unit: Floats, debt: Floats) -> _Choices:
        plant, s = self.plant, self.schedule
        next_unit, next_debt = (np.column_stack([p[:, 1:], np.zeros(len(p))]) for p in (unit, debt))
        size = (np.abs(unit) + np.abs(next_unit) + np.abs(debt) + np.abs(next_debt)) * self.most
        carrying, owing = unit - next_unit, debt - next_debt

        def position(stock: Floats, owed: Floats) -> Floats:
            return plant.aim(aim, stock, owed) + carrying * (stock - owed) + owing * owed

        none, top, deepest = np.broadcast_to(0.0, self.most.shape), self.most_stock, self.most_owed
        levels = none, *(level for level in (plant.target, plant.priced_safety) if level.any())
        corners = [(none, deepest), (top, none), *((level, none) for level in levels)]
        if self.is_component.any():  # only a component is in stock and owed at once
            corners += [(top, deepest), *((np.minimum(level + deepest, top), deepest) for level in levels)]
            corners += [(top, np.clip(top - level, 0, deepest)) for level in levels]
        return _Choices(position(s.stock, s.late), starmap(position, corners), size)

    def _quantities(self, aim: str, unit: Floats, hour: Floats) -> _Choices:
        plant, s, given, counts = self.plant, self.schedule, self.plant.figures.values, float(aim == "cost")
        owner = plant.figures.routing.part
        arriving = plant.delayed(unit, -1)
        rate = counts * plant.making_cost() + plant.hours_worth(hour)
        rate += (plant.components_worth(unit) - arriving)[owner]
        quantities = [plant.least, np.minimum(plant.most, self.most)]
        if given["change_cost"].any():
            quantities.append(np.clip(np.nan_to_num(given["earlier"]), *quantities))
        values = (rate * q[owner] + counts * plant.change_cost(q[owner], owner) for q in quantities)
        worth = (
            np.abs(arriving)
            + plant.components_worth(np.abs(unit))
            + plant.by_part(plant.hours_worth(np.abs(hour)))
        )
        planned = plant.by_part(rate * s.by_route) + counts * plant.change_cost(s.make)
        return _Choices(planned, values, worth * self.most, by_route=True)

    def _deliveries(self, aim: str, unit: Floats, debt: Floats) -> Iterator[_Choices]:
        plant, s, deepest = self.plant, self.schedule, self.most_owed
        rate = float(aim == "cost") * np.fmax(plant.figures.values["lost_sale_cost"], 0) - unit + debt
        size = (np.abs(unit) + np.abs(debt)) * plant.droppable
        yield _Choices(rate * s.lost, [0 * rate, rate * plant.droppable], size)
        if self.is_component.any():
            delivered = self.due - s.lost - np.diff(s.late, axis=1, prepend=0)
            yield _Choices(debt * delivered, [0 * debt, debt * deepest], np.abs(debt) * deepest)

    def _hours(self, aim: str, hour: Floats, pooled: Floats, pool: Floats) -> Iterator[_Choices]:
        plant, s = self.plant, self.schedule
        limit = np.minimum(plant.limit, self.busiest)
        rate = float(aim == "cost") * plant.tier_cost - hour + pooled
        yield _Choices(rate * s.overtime, [0 * rate, rate * limit], (np.abs(hour) + np.abs(pooled)) * limit)
        idle = plant.regular + s.overtime.sum(axis=0) - s.load
        available = hour * (plant.regular + limit.sum(axis=0))
        yield _Choices(hour * idle, [0 * idle, available], np.abs(available))
        unused = pool - s.overtime.sum(axis=(0, 1))
        yield _Choices(pooled * unused, [0 * pool, pooled * pool], np.abs(pooled * pool))
