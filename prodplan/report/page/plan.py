"""The page of a plan: its summary, a heat map and load charts, and its tables."""

import math
from collections.abc import Iterator

import numpy as np

from prodplan.arrays import Floats
from prodplan.report.machine_hours import MachineHours, Pressure
from prodplan.report.page.markup import caption, escape, page, side_by_side, table_sections
from prodplan.report.page.plot import LETTER_WIDTH, WIDE, Plot, round_ticks
from prodplan.report.plan.content import MOST_MONTHS_AT_A_GLANCE, PlanContent
from prodplan.report.table import NOTHING
from prodplan.report.text import shorten
from prodplan.report.wording import hours, hours_up

NARROW, HEIGHT = 350, 170
MOST_MONTHS_IN_NARROW_CHART = 12
BAR_SHARE = 0.6
LONGEST_LABEL = 12
MEANINGS = {
    Pressure.BUSY: "all regular hours used",
    Pressure.OVERTIME: "hours of overtime used",
    Pressure.FULL: "all hours allowed are used",
    Pressure.SHORT: "hours missing beyond all limits",
}


def plan_page(content: PlanContent) -> str:
    loads = MachineHours(content.loads)
    if content.outcome.schedule is None:
        return page(content.summary, table_sections(content.summary.tables))
    pictures = {"Machine load": _heat_map(loads), "Load charts": _charts(loads)} if loads.charted else {}
    totals = {"Totals": side_by_side(content.summary.tables)}
    return page(content.summary, pictures | totals | table_sections([*content.decisions, *content.details]))


def _heat_map(loads: MachineHours) -> str:
    figures = loads.figures
    head = "".join(f"<th>{escape(month)}" for month in figures.months)
    rows = "\n".join(
        f'<tr><th class="text">{escape(name)}{"".join(_heat_cells(loads, machine))}'
        for machine, name in enumerate(figures.machines)
    )
    dense = " dense" if len(figures.months) > MOST_MONTHS_AT_A_GLANCE else ""
    present = {level for row in loads.pressure for level in row}
    legend = [
        f'<b class="{level}">{level}</b> {text}' for level, text in MEANINGS.items() if level in present
    ]
    return (
        f'{caption("Load as a share of regular hours.")}<div class="scroll"><table class="heat{dense}">'
        f'<thead><tr><th class="text">Machine{head}</thead><tbody>\n{rows}</tbody></table></div>'
        f"{_legend(legend)}"
    )


def _heat_cells(loads: MachineHours, machine: int) -> Iterator[str]:
    for month, level in enumerate(loads.pressure[machine]):
        share, load = (
            loads.share[machine, month],
            sum(band.hours.values[machine, month] for band in loads.bands),
        )
        size = f"{share:.0%}" if math.isfinite(share) else hours(load) if load else NOTHING
        words = {
            Pressure.ROOM: "",
            Pressure.OVERTIME: f"{hours(load - loads.figures.regular_hours[machine, month])} {level}",
            Pressure.SHORT: f"{hours_up(loads.loads.missing[machine, month])} {level}",
        }
        yield f'<td class="{level}" title="{hours(load)}">{size} <small>{words.get(level, level)}</small>'


def _charts(loads: MachineHours) -> str:
    figures = loads.figures
    is_wide = len(figures.months) > MOST_MONTHS_IN_NARROW_CHART
    swatches = {
        band.hours.header: f'<rect width="20" height="12" fill="{band.colour}"/>' for band in loads.bands
    }
    swatches |= {
        loads.regular.header: '<path class="solid" d="M0 6H20"/>',
        loads.allowed.header: '<path class="dashed" d="M0 6H20"/>',
    }
    legend = [f'<svg width="20" height="12">{swatch}</svg> {name}' for name, swatch in swatches.items()]
    charts = "\n".join(
        f"<figure><figcaption>{escape(figures.machines[machine])}"
        f"<small>{escape(figures.machine_descriptions[machine])}</small></figcaption>"
        f"{_chart(loads, machine, WIDE if is_wide else NARROW)}</figure>"
        for machine in loads.charted
    )
    only = (
        ""
        if len(loads.charted) == len(figures.machines)
        else f" of the {len(loads.charted)} busiest machines"
    )
    return (
        f"{caption(f'Hours{only}, stacked from regular hours up to Sundays.')}{_legend(legend)}"
        f'<div class="charts{" wide" if is_wide else ""}">{charts}</div>'
    )


def _chart(loads: MachineHours, machine: int, width: int) -> str:
    figures, months = loads.figures, loads.figures.months
    regular, allowed = figures.regular_hours[machine], figures.all_hours[machine]
    has_ceiling = np.isfinite(allowed) & (allowed > regular)
    tops = np.cumsum([band.hours.values[machine] for band in loads.bands], axis=0)
    plot = Plot(width, HEIGHT, round_ticks(0, max(tops.max(), regular.max(), *allowed[has_ceiling])))
    slot = (plot.x(1) - plot.x(0)) / len(months)
    marks = [
        f'<rect x="{plot.x((month + (1 - BAR_SHARE) / 2) / len(months))}" y="{plot.y(top[month])}" '
        f'width="{BAR_SHARE * slot:.1f}" height="{plot.y(top[month] - used) - plot.y(top[month]):.1f}" '
        f'fill="{band.colour}"><title>{band.hours.header} in {escape(months[month])}: {hours(used)}</title></rect>'
        for band, top in zip(loads.bands, tops, strict=True)
        for month, used in enumerate(band.hours.values[machine])
        if used
    ]
    marks += [_steps(plot, regular, "solid"), _steps(plot, np.where(has_ceiling, allowed, np.nan), "dashed")]
    labels = [shorten(month, LONGEST_LABEL) for month in months]
    every = math.ceil(LETTER_WIDTH * (max(map(len, labels)) + 1) / slot)
    marks += [
        plot.label((month + 0.5) / len(months), labels[month]) for month in range(0, len(months), every)
    ]
    return plot.svg(f"Hours on {figures.machines[machine]} by month", marks)


def _steps(plot: Plot, levels: Floats, style: str) -> str:
    """A level line across each month that has one."""
    strokes = [
        f"M{plot.x(month / len(levels))} {plot.y(level)}H{plot.x((month + 1) / len(levels))}"
        for month, level in enumerate(levels.tolist())
        if math.isfinite(level)
    ]
    return f'<path class="{style}" d="{"".join(strokes)}"/>'


def _legend(entries: list[str]) -> str:
    return f'<p class="legend">{"".join(f"<span>{entry}</span>" for entry in entries)}</p>'
