"""A machine's hours as stacked bars, under the lines of its limits."""

import math

import numpy as np

from prodplan.arrays import Floats
from prodplan.report.machine_hours import MachineHours
from prodplan.report.page.plot import LETTER_WIDTH, WIDE, Picture, Plot, Shape, box, path
from prodplan.report.scale import round_ticks
from prodplan.report.text import shorten
from prodplan.report.wording import hours as in_hours

NARROW, HEIGHT = 350, 170
MOST_MONTHS_IN_NARROW_CHART = 12
BAR_SHARE = 0.6
LONGEST_LABEL = 12


def load_charts(hours: MachineHours) -> list[Picture]:
    width = WIDE if len(hours.figures.months) > MOST_MONTHS_IN_NARROW_CHART else NARROW
    return [_chart(hours, machine, width) for machine in hours.charted]


def _chart(hours: MachineHours, machine: int, width: int) -> Picture:
    figures, months = hours.figures, hours.figures.months
    regular, allowed = hours.regular.values[machine], hours.allowed.values[machine]
    has_ceiling = np.isfinite(allowed) & (allowed > regular)
    tops = np.cumsum([band.hours.values[machine] for band in hours.bands], axis=0)
    plot = Plot(width, HEIGHT, round_ticks(0, hours.highest(machine)))
    shapes = [
        box(
            plot.x((month + (1 - BAR_SHARE) / 2) / len(months)),
            plot.y(top[month]),
            plot.x((month + (1 + BAR_SHARE) / 2) / len(months)),
            plot.y(top[month] - used),
            band.colour,
            f"{band.hours.header} in {months[month]}: {in_hours(used)}",
        )
        for band, top in zip(hours.bands, tops.tolist(), strict=True)
        for month, used in enumerate(band.hours.values[machine].tolist())
        if used
    ]
    shapes += [_steps(plot, regular, "solid"), _steps(plot, np.where(has_ceiling, allowed, np.nan), "dashed")]
    labels = [shorten(month, LONGEST_LABEL) for month in months]
    slot = (plot.x(1) - plot.x(0)) / len(months)
    every = math.ceil(LETTER_WIDTH * (max(map(len, labels)) + 1) / slot)
    shapes += [
        plot.label((month + 0.5) / len(months), labels[month]) for month in range(0, len(months), every)
    ]
    return plot.picture(figures.machines[machine], figures.machine_descriptions[machine], shapes)


def _steps(plot: Plot, levels: Floats, style: str) -> Shape:
    """A level line across each month that has one."""
    strokes = [
        f"M{plot.x(month / len(levels))} {plot.y(level)}H{plot.x((month + 1) / len(levels))}"
        for month, level in enumerate(levels.tolist())
        if math.isfinite(level)
    ]
    return path("".join(strokes), style)
