"""The sliders: one for each tier of overtime over the whole plant, and one for demand."""

import math
from dataclasses import dataclass

import numpy as np

from prodplan.plant.fields import TIERS
from prodplan.plant.figures import Figures
from prodplan.plant.scenario import Change
from prodplan.report import wording
from prodplan.web.changes import Changes, is_plant_wide

MOST_HOURS = 200


@dataclass(frozen=True)
class Slider:
    """In percent of the workbook's figures or, where those are all 0 or unlimited, in hours."""

    figure: str
    label: str
    in_hours: bool
    low: int
    high: int
    step: int
    neutral: int  # the position that leaves the workbook's figures as they are
    hint: str = ""

    @property
    def unit(self) -> str:
        return "h" if self.in_hours else "%"

    def change(self, position: float) -> Change | None:
        if position == self.neutral:
            return None
        return (
            Change(field=self.figure, set=position)
            if self.in_hours
            else Change(field=self.figure, scale=position / 100)
        )

    def position(self, changes: Changes) -> float | None:
        """None if no position says what the changes do to the whole plant."""
        match [change for change in changes if is_plant_wide(change, self.figure)]:
            case []:
                return self.neutral
            case [Change(set=float(hours))] if math.isfinite(hours) and (self.in_hours or hours == 0):
                return hours
            case [Change(scale=float(factor))] if not self.in_hours:
                return round(100 * factor, 6)
        return None


def sliders(figures: Figures) -> dict[str, Slider]:
    found = [_tier_slider(tier, figures) for tier in TIERS if figures.machines]
    found.append(Slider("demand", "Demand", False, 50, 150, 1, 100))
    return {slider.figure: slider for slider in found}


def _tier_slider(tier: str, figures: Figures) -> Slider:
    figure, label = f"{tier}_limit", tier.capitalize()
    limits = figures.values[figure]
    if len(scaled := limits[np.isfinite(limits) & (limits > 0)]):
        span = " to ".join(dict.fromkeys(wording.figure(hours, 1) for hours in (scaled.min(), scaled.max())))
        return Slider(figure, label, False, 0, 200, 5, 100, f"100% is {span} h on a machine")
    if limits.any():
        return Slider(
            figure, label, True, 0, MOST_HOURS, 2, MOST_HOURS, "On each machine; the right end is unlimited"
        )
    return Slider(figure, label, True, 0, MOST_HOURS, 2, 0, "On each machine; the workbook has none")
