"""The frame of an SVG chart: its scales, grid and labels."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from prodplan.report.page.markup import escape
from prodplan.report.wording import figure

WIDE = 1100
TOP, RIGHT, BOTTOM = 12, 8, 24
LETTER_WIDTH = 6.5
MOST_GRID_STEPS = 5


@dataclass(frozen=True)
class Plot:
    """Across, a place is a share of the width. Upward, it is a figure on the scale of `ticks`."""

    width: int
    height: int
    ticks: list[float]

    @cached_property
    def left(self) -> float:
        return LETTER_WIDTH * max(len(figure(tick, 4)) for tick in self.ticks) + 10

    def x(self, share: float) -> float:
        return round(self.left + share * (self.width - RIGHT - self.left), 1)

    def y(self, value: float) -> float:
        low, high = self.ticks[0], self.ticks[-1]
        return round(TOP + (high - value) / (high - low) * (self.height - TOP - BOTTOM), 1)

    def label(self, share: float, text: str) -> str:
        return f'<text x="{self.x(share)}" y="{self.height - 7}" text-anchor="middle">{escape(text)}</text>'

    def svg(self, description: str, marks: list[str]) -> str:
        grid = [
            f'<path class="grid" d="M{self.x(0)} {self.y(tick)}H{self.x(1)}"/>'
            f'<text x="{self.x(0) - 6:.1f}" y="{self.y(tick) + 4:.1f}" text-anchor="end">'
            f"{figure(tick, 4)}</text>"
            for tick in self.ticks
        ]
        return (
            f'<svg viewBox="0 0 {self.width} {self.height}" role="img" aria-label="{escape(description)}">'
            f"{''.join(grid + marks)}</svg>"
        )


def round_ticks(low: float, high: float) -> list[float]:
    """Evenly spaced round figures that span the two."""
    span = high - low if high - low > 1e-6 * (1 + abs(high)) else abs(high) or 1
    unit = 10.0 ** math.floor(math.log10(span / MOST_GRID_STEPS))
    step = next(unit * times for times in (1, 2, 5, 10, 20) if unit * times * MOST_GRID_STEPS >= span)
    first = math.floor(low / step)
    return (step * np.arange(first, max(math.ceil(high / step), first + 1) + 1)).tolist()
