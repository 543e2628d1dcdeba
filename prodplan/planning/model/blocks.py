"""Which parts share a block, and which balances couple the blocks."""

from typing import NamedTuple

import numpy as np

from prodplan.arrays import Flags, Ints
from prodplan.planning.options import Blocks
from prodplan.plant.figures import Figures

LARGEST_FAMILY = 12  # parts


class Partition(NamedTuple):
    by_month: bool  # the months are the blocks, and all the parts' rows couple
    family: Ints  # by part
    shared: Flags  # by part: its balances couple, so it does not tie its parents together


def partition(figures: Figures, blocks: Blocks) -> Partition:
    """For `auto`, the one with the fewer coupling rows."""
    parts, bill = len(figures.parts), figures.bill
    # A column's rows are counted from the first of its family, so they must all be in that.
    alone = Partition(True, np.arange(parts) * (not len(bill)), np.zeros(parts, np.bool_))
    if blocks == "months":
        return alone
    families = _families(figures) if len(bill) else alone._replace(by_month=False)
    coupling = len(figures.machines) + np.count_nonzero(families.shared)
    return alone if blocks == "auto" and coupling > parts else families


def _families(figures: Figures) -> Partition:
    """Components join their parents' family, those with the fewest parents first, while it stays small."""
    bill = figures.bill
    order = np.argsort(bill.component, kind="stable")
    parent_count = np.bincount(bill.component, minlength=bill.part_count)
    first, parents = np.append(0, np.cumsum(parent_count)).tolist(), bill.parent[order].tolist()
    head, size = list(range(bill.part_count)), [1] * bill.part_count

    def head_of(part: int) -> int:
        while head[part] != part:
            part = head[part]
        return part

    shared = np.zeros(bill.part_count, np.bool_)
    components = np.flatnonzero(parent_count)
    for part in components[np.argsort(parent_count[components], kind="stable")].tolist():
        heads = {head_of(part), *map(head_of, parents[first[part] : first[part + 1]])}
        if (joined := sum(size[each] for each in heads)) > LARGEST_FAMILY:
            shared[part] = True
            continue
        eldest = min(heads)
        for each in heads:
            head[each] = eldest
        size[eldest] = joined
    return Partition(False, np.array([head_of(part) for part in range(bill.part_count)]), shared)
