"""The trade-off curve: cost against the share of the overtime limits that is allowed."""

from dataclasses import dataclass

from prodplan.planning.outcome import Tradeoff
from prodplan.plant.figures import Figures
from prodplan.report import palette
from prodplan.report.page.plot import WIDE, Picture, Plot, Shape, box, path, text
from prodplan.report.scale import round_ticks
from prodplan.report.study.overtime import least_share_text
from prodplan.report.wording import amount, cost_word, percent

HEIGHT = 300
ROOM_FOR_LAST_LABEL = 1.02


@dataclass(frozen=True)
class Marker:
    """A plan to show beside the curve. One with no cost to compare is a line at its share."""

    label: str
    share: float
    cost: float | None


def tradeoff_curve(tradeoff: Tradeoff, figures: Figures, marker: Marker | None = None) -> Picture:
    points = tradeoff.points
    costs = [point.cost for point in points] + ([marker.cost] if marker and marker.cost is not None else [])
    plot = Plot(WIDE, HEIGHT, round_ticks(min(costs), max(costs)))
    shares = round_ticks(0, max(points[-1].share, 1, marker.share if marker else 0))
    span = shares[-1] * ROOM_FOR_LAST_LABEL
    top, bottom, least = plot.y(plot.ticks[-1]), plot.y(plot.ticks[0]), points[0].share
    shapes = [plot.label(share / span, percent(share)) for share in shares]
    if least > 0 and not figures.overtime_step.any():  # in whole steps, a larger share may be short too
        shapes += [
            box(plot.x(0), top, plot.x(least / span), bottom, palette.ALARM_TINT),
            text(plot.x(0) + 8, top + 14, f"Short below {least_share_text(least)}", style="unfit"),
        ]
    places = [(plot.x(point.share / span), plot.y(point.cost)) for point in points]
    shapes += [
        path(f"M{plot.x(1 / span)} {top}V{bottom}", "today"),
        text(plot.x(1 / span) - 6, top + 14, "Today’s limits", "end"),
        Shape("polyline", {"class": "solid", "points": " ".join(f"{x},{y}" for x, y in places)}),
        *(
            Shape("circle", {"cx": x, "cy": y, "r": 3.5}, f"{percent(point.share)}: {amount(point.cost)}")
            for (x, y), point in zip(places, points, strict=True)
        ),
    ]
    if marker:
        shapes += _marker(plot, marker, marker.share / span)
    return plot.picture(f"{cost_word(figures).capitalize()} against the overtime allowed", "", shapes)


def _marker(plot: Plot, marker: Marker, across: float) -> list[Shape]:
    x, top, bottom = plot.x(across), plot.y(plot.ticks[-1]), plot.y(plot.ticks[0])
    if marker.cost is None:
        y, shape = (top + bottom) / 2, path(f"M{x} {top}V{bottom}", "present")
    else:
        y = plot.y(marker.cost)
        shape = path(f"M{x} {y - 8:.1f}l8 8l-8 8l-8 -8z", "present")
    offset, anchor = (12, "start") if across < 0.8 else (-12, "end")
    return [shape, text(x + offset, max(y - 10, top + 30), marker.label, anchor, "present")]
