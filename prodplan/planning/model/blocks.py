"""Which parts share a block, and which balances couple the blocks."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from prodplan.arrays import Flags, Ints, ever
from prodplan.planning.model.shape import COLUMNS_PER_ROW, MOST_BLOCK_ROWS, Shape
from prodplan.planning.options import Blocks
from prodplan.plant.bill import Bill
from prodplan.plant.figures import Figures

BLOCK_WEIGHT = 0.25  # below the crossover, whole families are quicker than cut ones
ROUNDS = 4  # the last has room for the largest block that the engine is quick on


class Partition(NamedTuple):
    by_month: bool  # the months are the blocks, and all the parts' rows couple
    family: Ints  # by part
    shared: Flags  # by part: its balances couple, so it does not tie its parents together


def partition(figures: Figures, blocks: Blocks) -> Partition:
    """For `auto`, the one with the fewer coupling rows."""
    parts, machines, months = len(figures.parts), len(figures.machines), len(figures.months)
    by_family = Partition(False, np.arange(parts), np.zeros(parts, np.bool_))
    # A column's rows are counted from the first of its family, so they must all be in that.
    by_month = by_family._replace(by_month=True, family=by_family.family * (not len(figures.bill)))
    if blocks == "months":
        return by_month

    def strain(families: Partition) -> float:
        coupling_rows = months * (machines + int(families.shared.sum()))
        sizes = np.bincount(families.family, rows * ~families.shared).astype(np.int64)
        shape = Shape(COLUMNS_PER_ROW * parts * months, coupling_rows, sizes)
        return coupling_rows / shape.most_coupling_rows + BLOCK_WEIGHT * shape.block_rows / MOST_BLOCK_ROWS

    if len(figures.bill):
        rows = _rows_of_parts(figures)
        by_family = min(_ever_larger_families(figures.bill, rows), key=strain)
    return by_month if blocks == "auto" and machines + by_family.shared.sum() > parts else by_family


def _rows_of_parts(figures: Figures) -> Ints:
    """At most, so that the families are the same in every form of the model."""
    owes = figures.bill.is_component & (ever(figures.demand) | (figures.opening_stock < 0))
    is_limited = (
        ever(figures.min_production) | ever(figures.max_production < np.inf) | (figures.lead_time > 0)
    )
    has_routes = np.diff(figures.routes.first_of_part) > 1
    others = owes, owes & ever(figures.max_stock < np.inf), has_routes & is_limited, figures.change_cost > 0
    return len(figures.months) * (1 + np.count_nonzero(others, axis=0))


def _ever_larger_families(bill: Bill, rows: Ints) -> Iterator[Partition]:
    """A component joins the family of all its parents if there is room. Each round has twice the room.

    Those with the fewest parents go first, and of them the deepest, so that a tree is cut in few places.
    """
    parent_count = np.bincount(bill.component, minlength=bill.part_count)
    first = np.append(0, np.cumsum(parent_count)).tolist()
    parents = bill.parent[np.argsort(bill.component, kind="stable")].tolist()
    family, members = list(range(bill.part_count)), [[part] for part in range(bill.part_count)]
    size = rows.tolist()

    def joins(part: int, room: int) -> bool:
        families = {family[parent] for parent in parents[first[part] : first[part + 1]]} | {family[part]}
        if sum([size[each] for each in families]) > room:
            return False
        eldest = min(families)
        for each in families - {eldest}:
            for member in members[each]:
                family[member] = eldest
            members[eldest] += members[each]
            size[eldest] += size[each]
        return True

    order = np.lexsort((-bill.level, parent_count))
    waiting = order[parent_count[order] > 0].tolist()
    for rounds_left in reversed(range(ROUNDS)):
        before, room = len(waiting), MOST_BLOCK_ROWS >> rounds_left
        waiting = [part for part in waiting if not joins(part, room)]
        if len(waiting) < before or rounds_left == ROUNDS - 1:
            yield Partition(False, np.array(family), np.isin(np.arange(bill.part_count), waiting))
