"""Checks on the figures as they stand after the look-up."""

from collections.abc import Iterator
from functools import cached_property
from itertools import pairwise

import numpy as np

from prodplan.plant.bill import loops
from prodplan.plant.faults import Address, Fault, quoted, some_of
from prodplan.plant.fields import LARGEST_FIGURE
from prodplan.plant.look_up import FORMULAS, Place, look_up
from prodplan.plant.tables import PlantTables

MISSING_FIGURE = "missing figure"
ROWS_NAMED = 12
CALENDAR_HINT = " here or in Calendar, which needs a row for each month of Demand"


def figure_faults(plant: PlantTables) -> list[Fault]:
    """The faults in the figures of a plant, whose rows that name something unknown are passed over."""
    if not plant.parts or len(set(plant.months)) < len(plant.months):
        return []
    checks = _FigureChecks(plant)
    return [
        *checks.incomplete_formulas("holding_cost", "part"),
        *checks.incomplete_formulas("regular_hours", "machine"),
        *checks.totals_below_demand(),
        *checks.crossed_production_bounds(),
        *(list(checks.loops_in_the_bill()) or checks.endless_needs()),
    ]


def _resolvable(plant: PlantTables) -> PlantTables:
    parts, machines = {row.part for row in plant.parts}, {row.machine for row in plant.machines}
    months = set(plant.months)
    tables = {
        "routing": (),  # no check here needs it, and it is the slowest to look up
        "demand": {
            part: row for part, row in plant.demand.items() if part in parts and len(row) == len(months)
        },
        "parts_by_month": [row for row in plant.parts_by_month if row.part in parts and row.month in months],
        "machines_by_month": [
            row for row in plant.machines_by_month if row.machine in machines and row.month in months
        ],
        "components": [row for row in plant.components if row.part in parts and row.component in parts],
        "calendar": [row for row in plant.calendar if row.month in months],
    }
    return plant.model_copy(update=tables)


class _FigureChecks:
    def __init__(self, plant: PlantTables) -> None:
        self.plant = plant
        self.figures = look_up(_resolvable(plant))

    def incomplete_formulas(self, result: str, owner: str) -> Iterator[Fault]:
        figures = self.figures
        names = getattr(figures, f"{owner}s")
        unknown = np.isnan(getattr(figures, result))
        for index in np.flatnonzero(unknown.any(axis=1)).tolist():
            months = np.flatnonzero(unknown[index])
            inputs = {factor: getattr(figures, factor)[index] for factor in FORMULAS[result]}
            lacking = [factor for factor, given in inputs.items() if (np.isnan(given) & unknown[index]).any()]
            when = "" if unknown[index].all() else f" in {some_of([figures.months[t] for t in months], 3)}"
            message = f"{owner} {quoted(names[index])} has no {some_of(lacking)}{when}. "
            if figures.places[result][index, months[0]] == Place.DEFAULT:
                where = CALENDAR_HINT if owner == "machine" else ""
                message += f"Give {'them' if len(lacking) > 1 else 'it'}{where}, or give {result}."
            else:
                message += (
                    f"Its {result} gives way to {' × '.join(FORMULAS[result])}, because one of these is "
                    "given at a more specific place. Give the rest, or clear that one."
                )
            yield Fault(MISSING_FIGURE, message, ((f"{owner}s", index, lacking[0]),))

    def totals_below_demand(self) -> Iterator[Fault]:
        figures = self.figures
        demand = figures.demand.sum(axis=1)
        for index in np.flatnonzero(figures.total_required < demand * (1 - 1e-9)).tolist():
            message = (
                f"total_required of part {quoted(figures.parts[index])} is "
                f"{figures.total_required[index]:.12g}, less than its demand of {demand[index]:.12g}. "
                "Raise it, or clear it."
            )
            own = self.plant.parts[index].total_required is not None
            address = ("parts", index, "total_required") if own else ("settings", "total_required")
            yield Fault("total below demand", message, (address,))

    def crossed_production_bounds(self) -> Iterator[Fault]:
        figures = self.figures
        crossed = figures.min_production > figures.max_production
        for index in np.flatnonzero(crossed.any(axis=1)).tolist():
            month = int(crossed[index].argmax())
            message = (
                f"part {quoted(figures.parts[index])} has a min_production of "
                f"{figures.min_production[index, month]:.12g} in {figures.months[month]}, above its "
                f"max_production of {figures.max_production[index, month]:.12g}. Change one of them."
            )
            sources = (self._source(bound, index, month) for bound in ("min_production", "max_production"))
            yield Fault("minimum above maximum", message, tuple(sources))

    def loops_in_the_bill(self) -> Iterator[Fault]:
        codes = self.figures.parts
        for loop in loops(self.figures.components):
            chain = [codes[part] for part in (*loop, loop[0])]
            message = (
                f"part {quoted(chain[0])} goes into itself: it needs "
                f"{', which needs '.join(map(quoted, chain[1:]))}. Delete or correct one of these rows."
            )
            rows = (self._component_row[link] for link in pairwise(chain))
            yield Fault("loop", message, tuple(("components", row, "component") for row in rows)[:ROWS_NAMED])

    def endless_needs(self) -> Iterator[Fault]:
        bill, codes = self.figures.bill, self.figures.parts
        with np.errstate(over="ignore"):
            endless = bill.gross(np.where(bill.is_component, 0.0, 1.0)[:, None])[:, 0] > LARGEST_FIGURE
        if endless.any():
            part = int(np.where(endless, bill.level, len(codes)).argmin())
            parent = codes[bill.parent[bill.component == part][0]]
            message = (
                f"one of each product would take over {LARGEST_FIGURE:,.0f} units of {quoted(codes[part])}. "
                "Correct the quantities in this row and in those of the parts above it."
            )
            row = self._component_row[parent, codes[part]]
            yield Fault("endless need", message, (("components", row, "quantity"),))

    @cached_property
    def _component_row(self) -> dict[tuple[str, str], int]:
        return {(row.part, row.component): index for index, row in enumerate(self.plant.components)}

    def _source(self, field: str, part: int, month: int) -> Address:
        place = self.figures.places[field][part, month]
        if place == Place.BY_MONTH:
            return (
                "parts_by_month",
                self._by_month_row[self.figures.parts[part], self.figures.months[month]],
                field,
            )
        return ("parts", part, field) if place == Place.OWN_ROW else ("settings", field)

    @cached_property
    def _by_month_row(self) -> dict[tuple[str, str], int]:
        return {(row.part, row.month): index for index, row in enumerate(self.plant.parts_by_month)}
