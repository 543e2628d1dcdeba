"""The quantities that are made before they are needed.

Units are matched to needs first in, first out. A stock target is a need of its own month, and so is what
parents take, so neither is building ahead. Nor is starting a lead time before the need.
"""

from dataclasses import dataclass

import numpy as np

from prodplan.arrays import Flags, Floats, Ints
from prodplan.planning.explain.room import NEGLIGIBLE
from prodplan.planning.groups import NONE
from prodplan.planning.model.schedule import Schedule
from prodplan.planning.model.terms import Terms, arrivals, lead_months


@dataclass(frozen=True, eq=False)
class EarlyLots:
    """An entry for each part, month made and month needed, sorted in that order."""

    part: Ints
    month: Ints  # in which it is made
    for_month: Ints  # in which it is needed in stock; NONE if no month needs it
    in_time: Ints  # the last month in which it could be made for that; NONE likewise
    quantity: Floats
    with_later: Floats  # the quantity, and all that the same month makes for later months still

    def __len__(self) -> int:
        return len(self.part)

    @property
    def is_needed(self) -> Flags:
        return self.for_month != NONE


def early_lots(terms: Terms, schedule: Schedule, whole_units: bool) -> EarlyLots:
    figures, whole = terms.figures, terms.figures.whole_units & whole_units
    floor = np.maximum(terms.target, terms.priced_safety)
    due = np.maximum.accumulate(np.cumsum(terms.need + schedule.used - schedule.lost, axis=1) + floor, axis=1)
    due[whole] = np.ceil(due[whole] - NEGLIGIBLE)
    due = np.pad(due, ((0, 0), (0, 1)), constant_values=np.inf)  # a last column takes what is never needed
    arriving = arrivals(figures, schedule.make)
    arrived, month_count = np.cumsum(arriving, axis=1), len(figures.months)

    found = []
    for month in range(month_count):
        parts = np.flatnonzero(arrived[:, month] > due[:, month])
        end = arrived[parts, month, None]
        cuts = np.clip(due[parts, month:], end - arriving[parts, month, None], end)
        shares = np.diff(cuts, axis=1)
        row, lag = np.nonzero(shares > NEGLIGIBLE)
        with_later = end[row, 0] - cuts[row, lag]
        found.append((parts[row], np.full_like(row, month), month + 1 + lag, shares[row, lag], with_later))
    columns = [np.concatenate(column) for column in zip(*found, strict=True)]
    order = np.argsort(columns[0], kind="stable")
    part, arrival, needed_in, quantity, with_later = (column[order] for column in columns)
    lead, is_needed = lead_months(figures)[part], needed_in < month_count
    for_month, in_time = (np.where(is_needed, month, NONE) for month in (needed_in, needed_in - lead))
    return EarlyLots(part, arrival - lead, for_month, in_time, quantity, with_later)
