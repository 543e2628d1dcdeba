"""What an earlier plan, or a planner's own schedule, makes."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from prodplan.arrays import Flags, Floats


@dataclass(frozen=True, eq=False)
class GivenSchedule:
    """A schedule from outside, matched to a plant's parts and months."""

    source: str
    make: Floats  # by the plant's part and month; NaN where the schedule has no such part or month
    other_parts: Mapping[str, Floats] = field(default_factory=dict)  # that the plant lacks, by its months
    other_months: tuple[str, ...] = ()  # that the plant lacks
    notices: tuple[str, ...] = ()
    alerts: tuple[str, ...] = ()

    @property
    def has_part(self) -> Flags:
        return np.asarray(np.isfinite(self.make).any(axis=1))

    @property
    def has_month(self) -> Flags:
        return np.asarray(np.isfinite(self.make).any(axis=0))

    @property
    def leading_months(self) -> int:
        """How many of the plant's months it covers, from the first on."""
        return int(self.has_month.cumprod().sum())

    def frozen(self, month_count: int) -> Floats:
        """The quantities of the first months, and NaN in the others."""
        return np.where(np.arange(self.make.shape[1]) < month_count, self.make, np.nan)
