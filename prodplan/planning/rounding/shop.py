"""The machines' side of a plan that is changed one step at a time. A *slot* is a machine in a month."""

from typing import NamedTuple

import numpy as np

from prodplan.arrays import Flags, Floats, Ints
from prodplan.planning.groups import spread
from prodplan.planning.model.overtime import overtime_ladder
from prodplan.planning.rounding.draft import Draft, Moves
from prodplan.plant.fields import TIERS
from prodplan.plant.figures import Figures


class Effects(NamedTuple):
    """Every change of load that some moves make, sorted by move. A move changes a slot at most once."""

    move: Ints
    slot: Ints
    hours: Floats


class Shop:
    """Loads by slot and what they cost. An hour past the limit costs the dearest tier and a fine."""

    def __init__(self, figures: Figures, limit: Floats, fine: Floats, by_route: Floats) -> None:
        self.routes, self.month_count = figures.routes, len(figures.months)
        self.load = figures.routes.load(by_route, len(figures.machines)).ravel()

        # The bill is convex: an hour gets dearer at the start of each tier, and again at the limit.
        ladder, shape = overtime_ladder(figures), (len(TIERS) + 1, len(self.load))
        self._kinks = np.stack([*ladder.start, limit]).reshape(shape)
        self._rises = np.stack([*np.diff(ladder.cost, axis=0, prepend=0), fine]).reshape(shape)
        self.fine = self._rises[-1]  # a view: changing it changes the prices

    def overloaded(self) -> Flags:
        return self.load > self._kinks[-1]

    def overtime_bill(self) -> float:
        return float((self._rises[:-1] * np.maximum(self.load - self._kinks[:-1], 0)).sum())

    def price(self, slot: Ints, hours: Floats) -> Floats:
        """What each change of load, on its own, adds to the overtime bill and the fines."""
        past = (self.load - self._kinks).take(slot, axis=1)
        charged = np.maximum(past + hours, 0) - np.maximum(past, 0)
        return np.einsum("ks,ks->s", self._rises.take(slot, axis=1), charged)

    def price_sources(self, draft: Draft, sources: Ints, steps: Floats) -> Floats:
        """What it costs on the machines to change each source by its step, on its own."""
        source, slot, hours = self._operations(draft, sources)
        return np.bincount(source, self.price(slot, hours * steps[source]), len(sources)).astype(np.float64)

    def effects(self, draft: Draft, moves: Moves) -> Effects:
        end, slot, hours = self._operations(draft, np.concatenate([moves.taken, moves.given]))
        step = draft.step[moves.part]
        move = np.tile(np.arange(len(moves)), 2)[end]
        cells, cell = np.unique(move * len(self.load) + slot, return_inverse=True)
        net_hours = np.bincount(cell, np.concatenate([-step, step])[end] * hours).astype(np.float64)
        return Effects(cells // len(self.load), cells % len(self.load), net_hours)

    def _operations(self, draft: Draft, sources: Ints) -> tuple[Ints, Ints, Floats]:
        """The place in `sources`, the slot and the hours of a unit, for every operation of each."""
        route, month = np.divmod(sources, draft.width)
        made = np.flatnonzero(route < draft.route_count)
        place, operation = spread(self.routes.start, route[made])
        slot = self.routes.machine[operation] * self.month_count + month[made[place]]
        return made[place], slot, self.routes.hours[operation]
