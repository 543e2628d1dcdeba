"""A month may be crowded only because it works ahead for a later one. This finds where the chain starts."""

import numpy as np

from prodplan.arrays import Floats, Ints
from prodplan.planning.explain.room import NEGLIGIBLE
from prodplan.planning.groups import NONE

# A month next to the worst is part of its peak if it is over regular hours by this share of as much.
SHOULDER = 0.5


def peaks_behind(
    regular_hours: Floats, load: Floats, ahead: Floats, made_earlier: Floats
) -> tuple[Ints, Ints]:
    """The first and last month of the peak that crowds each month; NONE where its own need mostly does.

    All is by machine and month: `ahead` are the hours worked in a month for later ones, and `made_earlier`
    those worked for it in earlier ones.
    """
    first, last = np.full((2, *load.shape), NONE)
    excess = made_earlier - ahead
    machine, month = np.nonzero(ahead > np.maximum(excess, 0) + NEGLIGIBLE * (1 + load))
    months, start = np.arange(load.shape[1]), month[:, None]

    is_settled = -np.cumsum(excess, axis=1) <= NEGLIGIBLE * (1 + load.max(axis=1, keepdims=True))
    end = (is_settled[machine] & (months > start)).argmax(axis=1)[:, None]
    in_chain = (months > start) & (months <= end)
    worst = np.where(in_chain, excess[machine], -np.inf).argmax(axis=1)[:, None]
    over = (load + excess - regular_hours)[machine]
    is_outside = ~in_chain | (over < SHOULDER * np.take_along_axis(over, worst, axis=1)) | (over <= 0)
    first[machine, month] = np.where(is_outside & (months < worst), months, NONE).max(axis=1) + 1
    last[machine, month] = np.where(is_outside & (months > worst), months, len(months)).min(axis=1) - 1
    return first, last
