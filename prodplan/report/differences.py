"""Two schedules side by side: where their quantities differ, and what each leaves short."""

import numpy as np

from prodplan.arrays import Floats, Ints
from prodplan.planning.explain.lateness import dropped, newly_late, under_safety, under_target
from prodplan.planning.model.schedule import Schedule
from prodplan.planning.model.terms import Terms
from prodplan.plant.faults import some_of
from prodplan.plant.figures import Figures
from prodplan.report.plan.parts import part_labels
from prodplan.report.table import Kind, Numbers, Table, Words, pick, unless_empty
from prodplan.report.wording import EXAMPLES, count_units, figure, in_currency, part_name, period_header, when


def differences_table(figures: Figures, make: Floats, difference: Floats, old: str, new: str) -> Table:
    """From `make` less `difference`, to `make`. Parts with no unit cost come last, by units."""
    part, month = np.nonzero(difference)
    units = difference[part, month]
    value = units * figures.unit_cost[part]
    columns = [
        *part_labels(figures, part),
        Words(period_header(figures), pick(figures.months, month)),
        Numbers(old, make[part, month] - units, Kind.QUANTITY),
        Numbers(new, make[part, month], Kind.QUANTITY),
        Numbers("Change", units, Kind.QUANTITY, signed=True),
        *unless_empty(Numbers(in_currency("Value of the change", figures), value, Kind.AMOUNT, signed=True)),
    ]
    return Table("Differences", columns)[_largest_first(units, value)]


def largest_differences(figures: Figures, difference: Floats) -> str:
    """The first rows of that table, to go in a sentence."""
    part, month = np.nonzero(difference)
    units = difference[part, month]
    return some_of(
        [
            f"{figure(abs(units[at]))} {'more' if units[at] > 0 else 'fewer'} of "
            f"{part_name(figures, part[at])} in {when(figures, month[at])}"
            for at in _largest_first(units, units * figures.unit_cost[part])[:EXAMPLES].tolist()
        ]
    )


def under_any_target(schedule: Schedule) -> Floats:
    """By part and month, at a price or not, and apart from what is late."""
    return np.maximum(under_target(schedule), under_safety(schedule))


def what_goes_short(terms: Terms, schedule: Schedule) -> str:
    """Empty if nothing does. A unit counts once, however long it waits."""
    units = {
        "late": newly_late(terms, schedule).sum(),
        "unsold": dropped(schedule).sum(),
        "below a stock target": under_any_target(schedule).max(axis=1).sum(),
    }
    return some_of([f"{count_units(number)} {state}" for state, number in units.items() if number > 0])


def _largest_first(units: Floats, value: Floats) -> Ints:
    return np.lexsort((-np.abs(units), -np.nan_to_num(np.abs(value))))
