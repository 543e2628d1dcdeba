"""Array steps over groups of unequal size, such as the routes of parts or the operations of routes."""

import numpy as np

from prodplan.arrays import Flags, Floats, Ints

NONE = -1


def spread(start: Ints, groups: Ints) -> tuple[Ints, Ints]:
    """A place in `groups` and a member, for all their members. Group g is `start[g]:start[g + 1]`."""
    sizes = start[groups + 1] - start[groups]
    place = np.repeat(np.arange(len(groups)), sizes)
    return place, np.arange(len(place)) + (start[groups] - np.cumsum(sizes) + sizes)[place]


def best_in_group(group: Ints, group_count: int, eligible: Flags, *scores: Floats | Flags) -> Ints:
    """Each group's eligible member with the highest scores, or NONE. The last score counts first."""
    members = np.flatnonzero(eligible)
    members = members[np.lexsort([key[members] for key in (*scores, group)])]
    members = members[np.diff(group[members], append=NONE) != 0]
    best = np.full(group_count, NONE)
    best[group[members]] = members
    return best


def value_at(values: np.ndarray, chosen: Ints) -> np.ndarray:
    """The values of the chosen members, and NONE where none was chosen."""
    return np.append(values, NONE)[chosen]
