"""What each machine makes in a month, to print and hand to the shop."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from prodplan.arrays import Floats, Ints
from prodplan.planning.model.schedule import SMALLEST_QUANTITY, Schedule
from prodplan.plant.figures import Figures
from prodplan.report.plan.supply import units_to_start
from prodplan.report.table import Column, Kind, Numbers, Table, Words, pick, unless_empty
from prodplan.report.wording import period_header

MOST_SHEETS = 6  # a longer horizon gets one list, with a page for each month
NO_MACHINE = "(no machine)"
SUBTOTAL = "Total"
CAPTION = "What each machine makes, ready to print. A part is listed under every machine that it visits."


def make_lists(figures: Figures, schedule: Schedule) -> Iterator[Table]:
    visits, months = _Visits.of(figures), np.arange(len(figures.months))
    if len(months) > MOST_SHEETS:
        yield _make_list("Make list", figures, schedule, visits, months)
    else:
        for month, name in enumerate(figures.months):
            yield _make_list(f"Make {name}", figures, schedule, visits, months[month : month + 1])


@dataclass(frozen=True, eq=False)
class _Visits:
    """Each route on each of its machines, by machine. A route with none is on a machine past the last."""

    route: Ints
    machine: Ints
    hours: Floats
    setup_hours: Floats

    @staticmethod
    def of(figures: Figures) -> "_Visits":
        routes = figures.routes
        idle = np.flatnonzero(np.diff(routes.start) == 0)
        machine = np.concatenate([routes.machine, np.full(len(idle), len(figures.machines))])
        order = np.argsort(machine, kind="stable")
        hours, setup_hours = (
            np.pad(each, (0, len(idle)))[order] for each in (routes.hours, routes.setup_hours)
        )
        return _Visits(np.concatenate([routes.of_operation, idle])[order], machine[order], hours, setup_hours)


def _make_list(title: str, figures: Figures, schedule: Schedule, visits: _Visits, months: Ints) -> Table:
    month, visit = np.nonzero(schedule.by_route[:, months][visits.route].T > SMALLEST_QUANTITY)
    month, route, machine = months[month], visits.route[visit], visits.machine[visit]
    part, quantity = figures.routes.part[route], schedule.by_route[route, month]
    starts = np.flatnonzero(np.diff(month, prepend=-1) | np.diff(machine, prepend=-1))
    ends = np.append(starts[1:], len(visit))[: len(starts)]

    def group(header: str, names: tuple[str, ...], at: Ints) -> Words:
        return Words(header, pick(names, np.insert(at, ends, at[starts])))

    def words(header: str, names: tuple[str, ...], at: Ints, in_subtotal: str = "") -> Words:
        return Words(header, pick((*names, in_subtotal), np.insert(at, ends, len(names))))

    def summed(header: str, values: Floats, kind: Kind) -> Numbers:
        return Numbers(header, np.insert(values, ends, np.add.reduceat(values, starts)), kind)

    has_choice, setups = len(figures.routes.part) > len(figures.parts), visits.setup_hours[visit]
    to_start = units_to_start(figures, part, quantity)
    columns: list[Column] = [
        *([group(period_header(figures), figures.months, month)] if len(months) > 1 else []),
        group("Machine", (*figures.machines, NO_MACHINE), machine),
        words("Part", figures.parts, part, SUBTOTAL),
        *unless_empty(words("Description", figures.part_descriptions, part)),
        *([words("Route", figures.routes.names, route)] if has_choice else []),
        summed("Quantity", quantity, Kind.QUANTITY),
        *([summed("Units to start", to_start, Kind.QUANTITY)] if figures.scrap_rate.any() else []),
        summed("Machine hours", quantity * visits.hours[visit] + setups, Kind.HOURS),
        *unless_empty(summed("Of which set-up", setups, Kind.HOURS)),
    ]
    subtotals = np.insert(np.zeros(len(visit), bool), ends, True)
    new_months = np.flatnonzero(np.diff(np.insert(month, ends, month[starts]))) + 1
    return Table(title, columns, CAPTION, subtotals=subtotals, page_starts=new_months.tolist())
