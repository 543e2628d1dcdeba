"""The breakpoints of the dual objective along a step, in rising order.

They are the leaves of a knockout tree: node i holds the lesser of nodes 2i and 2i + 1, and node 1 the
least of all. A step takes only a few of them, and unlike a heap the tree is built without branching.
"""

import math
from typing import NamedTuple

from prodplan.engine.arrays import Floats
from prodplan.engine.compiler import helper
from prodplan.engine.kernels.state import NONE, State, along_free_direction


class Breakpoints(NamedTuple):
    tree: Floats  # room for twice the columns
    first: int  # scratch.alpha is zero outside first:last
    last: int
    smallest: float  # no entry below this is a pivot


@helper
def breakpoint_of(status: int, reduced: float, alpha: float, smallest: float) -> float:
    """The step at which a column's reduced cost changes sign; inf if it never does."""
    if along_free_direction(status, alpha) > smallest:
        ratio = reduced / alpha
        return ratio if ratio > 0.0 else 0.0
    return math.inf


@helper
def fill(s: State, points: Breakpoints) -> None:
    first, last, tree = points.first, points.last, points.tree
    status, reduced, alpha = s.status[first:last], s.reduced[first:last], s.scratch.alpha[first:last]
    stop = last - first
    leaves = tree[stop:]
    for index in range(stop):
        leaves[index] = breakpoint_of(status[index], reduced[index], alpha[index], points.smallest)
    while stop > 1:
        start = (stop + 1) // 2
        parents, children = tree[start:stop], tree[2 * start :]
        for index in range(len(parents)):
            parents[index] = _lesser(children[2 * index], children[2 * index + 1])
        stop = start


@helper
def revise(s: State, points: Breakpoints, column: int) -> None:
    """After a pivot in the column's block."""
    ratio = breakpoint_of(s.status[column], s.reduced[column], s.scratch.alpha[column], points.smallest)
    _replay(points.tree, points.last - 2 * points.first + column, ratio)


@helper
def take_next(points: Breakpoints, limit: float) -> tuple[int, float]:
    """Removes the nearest breakpoint, unless it lies beyond the limit. Returns its column and ratio."""
    tree, leaves = points.tree, points.last - points.first
    node, ratio = 1, tree[1]
    if not (ratio < math.inf and ratio <= limit):
        return NONE, math.inf
    while node < leaves:
        node = 2 * node + (tree[2 * node] != ratio)
    _replay(tree, node, math.inf)
    return points.first + node - leaves, ratio


@helper
def _replay(tree: Floats, node: int, ratio: float) -> None:
    """Gives a leaf a new ratio, and carries that up as far as it changes anything."""
    while node > 0 and tree[node] != ratio:
        tree[node] = ratio
        ratio = _lesser(ratio, tree[node ^ 1])
        node >>= 1


@helper
def _lesser(one: float, other: float) -> float:
    """One instruction, which `min` is not."""
    return one if one < other else other
