"""The frame of an SVG chart: its scales, grid and labels."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from prodplan.report.wording import figure

WIDE = 1100
TOP, RIGHT, BOTTOM = 12, 8, 24
LETTER_WIDTH = 6.5


@dataclass(frozen=True)
class Shape:
    """An SVG element. The text of any but a "text" is its tooltip."""

    tag: str
    attributes: Mapping[str, str | float]
    text: str = ""


@dataclass(frozen=True)
class Picture:
    title: str
    subtitle: str
    width: int
    height: int
    shapes: Sequence[Shape]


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

    def label(self, share: float, words: str) -> Shape:
        return text(self.x(share), self.height - 7, words, "middle")

    def picture(self, title: str, subtitle: str, shapes: Sequence[Shape]) -> Picture:
        grid = [path(f"M{self.x(0)} {self.y(tick)}H{self.x(1)}", "grid") for tick in self.ticks]
        scale = [text(self.x(0) - 6, self.y(tick) + 4, figure(tick, 4), "end") for tick in self.ticks]
        return Picture(title, subtitle, self.width, self.height, [*grid, *scale, *shapes])


def text(x: float, y: float, words: str, anchor: str = "start", style: str = "") -> Shape:
    return Shape("text", {"x": round(x, 1), "y": round(y, 1), "text-anchor": anchor, "class": style}, words)


def path(strokes: str, style: str) -> Shape:
    return Shape("path", {"d": strokes, "class": style})


def box(left: float, top: float, right: float, bottom: float, colour: str, tip: str = "") -> Shape:
    size = {"width": round(right - left, 1), "height": round(bottom - top, 1)}
    return Shape("rect", {"x": left, "y": top, **size, "fill": colour}, tip)
