"""The ways to make each part, as a sparse matrix of times."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from prodplan.arrays import Floats, Ints, product


@dataclass(frozen=True, eq=False)
class Routes:
    """The ways to make each part, sorted by part. Every part has at least one.

    The times matrix is held by compressed columns: route r takes `hours[k]` on `machine[k]` for k in
    `start[r]:start[r + 1]`, each machine once, and `setup_hours[k]` in each run.
    """

    part: Ints
    names: tuple[str, ...]
    extra_cost: Floats
    start: Ints
    machine: Ints
    hours: Floats
    setup_hours: Floats

    @cached_property
    def first_of_part(self) -> Ints:
        """Part j owns the routes `first_of_part[j]:first_of_part[j + 1]`."""
        return np.concatenate([[0], np.cumsum(np.bincount(self.part))])

    @cached_property
    def of_operation(self) -> Ints:
        """The route of each entry of the times matrix."""
        return np.repeat(np.arange(len(self.part)), np.diff(self.start))

    def sum_by_part(self, by_route: Floats) -> Floats:
        return np.add.reduceat(by_route, self.first_of_part[:-1], axis=0)

    def load(self, quantity: Floats, machine_count: int) -> Floats:
        """Hours by machine and month, for quantities by route and month."""
        return product(self.machine, self.of_operation, self.hours, quantity, machine_count)

    def price(self, hour_price: Floats) -> Floats:
        """What a unit's hours cost by route and month, for prices by machine and month."""
        return product(self.of_operation, self.machine, self.hours, hour_price, len(self.part))

    def setup_load(self, runs: np.ndarray, machine_count: int) -> Floats:
        """Set-up hours by machine and month, for runs by route and month."""
        if not self.setup_hours.any():
            return np.zeros((machine_count, runs.shape[1]))
        return product(self.machine, self.of_operation, self.setup_hours, runs, machine_count)

    def setup_price(self, hour_price: Floats) -> Floats:
        """What a run's set-up hours cost by route and month."""
        return product(self.of_operation, self.machine, self.setup_hours, hour_price, len(self.part))
