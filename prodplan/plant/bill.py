"""The bill of materials: which parts go into which."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from prodplan.arrays import Flags, Floats, Ints, product

IN_A_LOOP = -1


@dataclass(frozen=True, eq=False)
class Bill:
    """A link for each pair of parts, sorted by parent: one unit of it takes `quantity` of the component."""

    part_count: int
    parent: Ints
    component: Ints
    quantity: Floats

    @classmethod
    def of(cls, rows: Sequence[tuple[int, int, float]], part_count: int) -> Self:
        parent, component, quantity = np.array(rows, np.float64).reshape(-1, 3).T
        pairs, link = np.unique((parent * part_count + component).astype(np.int64), return_inverse=True)
        total = np.bincount(link, quantity, len(pairs)).astype(np.float64)
        return cls(part_count, pairs // part_count, pairs % part_count, total)

    def __len__(self) -> int:
        return len(self.parent)

    @cached_property
    def first_of_parent(self) -> Ints:
        """Part j is the parent in the links `first_of_parent[j]:first_of_parent[j + 1]`."""
        return np.searchsorted(self.parent, np.arange(self.part_count + 1))

    @cached_property
    def is_component(self) -> Flags:
        return np.bincount(self.component, minlength=self.part_count) > 0

    @cached_property
    def is_parent(self) -> Flags:
        return np.diff(self.first_of_parent) > 0

    @cached_property
    def level(self) -> Ints:
        """By part: the longest chain of parents above it, or IN_A_LOOP if it is in a loop or under one."""
        level = np.where(self.is_component, IN_A_LOOP, 0)
        waiting = np.bincount(self.component, minlength=self.part_count).tolist()
        first, component = self.first_of_parent.tolist(), self.component.tolist()
        ready = np.flatnonzero(self.is_parent & ~self.is_component).tolist()
        for part in ready:
            for child in component[first[part] : first[part + 1]]:
                waiting[child] -= 1
                if not waiting[child]:
                    level[child] = level[part] + 1
                    ready.append(child)
        return level

    @cached_property
    def links_by_level(self) -> list[Ints]:
        """The links of each level's parents, from the top down."""
        depth = self.level[self.parent]
        order = np.argsort(depth, kind="stable")
        return np.split(order, np.flatnonzero(np.diff(depth[order])) + 1) if len(self) else []

    def used(self, make: Floats) -> Floats:
        """What parents take of each part, for quantities by part and month."""
        return product(self.component, self.parent, self.quantity, make, self.part_count)

    def price(self, unit_price: Floats) -> Floats:
        """What the components of a unit cost, for prices by part and month."""
        return product(self.parent, self.component, self.quantity, unit_price, self.part_count)

    def gross(self, own: Floats) -> Floats:
        """Quantities by part and month, with all that their ancestors' quantities take. No lead times."""
        total = np.array(own, np.float64)
        for links in self.links_by_level:
            np.add.at(total, self.component[links], self.quantity[links, None] * total[self.parent[links]])
        return total

    def above(self, parts: Flags) -> Flags:
        """The parts that any of these goes into, at any level."""
        found = np.zeros(self.part_count, np.bool_)
        for links in reversed(self.links_by_level):
            component = self.component[links]
            found[self.parent[links][parts[component] | found[component]]] = True
        return found


def loops(bill: Bill) -> Iterator[list[int]]:
    """Loops that share no part. Each part in one needs the next, and the last needs the first."""
    stuck = (bill.level[bill.parent] == IN_A_LOOP) if len(bill) else np.zeros(0, np.bool_)
    # Every part that is stuck has a parent that is, so going up must come round.
    parent_of = dict(zip(bill.component[stuck].tolist(), bill.parent[stuck].tolist(), strict=True))
    seen: set[int] = set()
    for part in sorted(parent_of):
        path = []
        while part not in seen:
            seen.add(part)
            path.append(part)
            part = parent_of[part]
        if part in path:
            yield [part, *reversed(path[path.index(part) + 1 :])]
