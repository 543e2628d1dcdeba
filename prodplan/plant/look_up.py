"""Finds each figure in the most specific place that gives it."""

from collections.abc import Mapping, Sequence
from enum import IntEnum
from typing import Any

import numpy as np

from prodplan.arrays import Floats
from prodplan.plant.bill import Bill
from prodplan.plant.fields import (
    MachineFigures,
    MonthlyPartFigures,
    PartFigures,
    PlantWideFigures,
    Row,
    fallbacks,
)
from prodplan.plant.figures import Figures
from prodplan.plant.period_labels import period_word
from prodplan.plant.routes import Routes
from prodplan.plant.tables import PlantTables


class Place(IntEnum):
    """Where a figure came from, the least specific first."""

    DEFAULT = 0
    SETTINGS = 1
    CALENDAR = 2
    OWN_ROW = 3
    BY_MONTH = 4
    SCENARIO = 5


# Figures that stand in for a product of other figures.
FORMULAS = {
    "regular_hours": ("utilization", "working_days", "hours_per_day"),
    "holding_cost": ("holding_rate", "unit_cost"),
}


def look_up(plant: PlantTables) -> Figures:
    """The plant's figures. One whose formula lacks an input is left NaN, for the checks to report."""
    parts = {row.part: index for index, row in enumerate(plant.parts)}
    machines = {row.machine: index for index, row in enumerate(plant.machines)}
    months = {month: index for index, month in enumerate(plant.months)}

    table = _Places(plant.settings)
    table.start(PartFigures, len(plant.parts), len(months))
    table.start(MachineFigures, len(plant.machines), len(months))
    table.start(PlantWideFigures, 1, len(months))
    table.fill(Place.CALENDAR, plant.calendar, None, [months[row.month] for row in plant.calendar])
    table.fill(Place.OWN_ROW, plant.parts, range(len(plant.parts)), None)
    table.fill(Place.OWN_ROW, plant.machines, range(len(plant.machines)), None)
    by_month: Sequence[Any]
    for by_month, key, owners in (
        (plant.parts_by_month, "part", parts),
        (plant.machines_by_month, "machine", machines),
    ):
        owner = [owners[getattr(row, key)] for row in by_month]
        table.fill(Place.BY_MONTH, by_month, owner, [months[row.month] for row in by_month])

    values: dict[str, Any] = table.values
    for name in FORMULAS:
        values[name] = with_formula(name, values, table.places)
    for name in PartFigures.model_fields.keys() - MonthlyPartFigures.model_fields.keys():
        values[name], table.places[name] = values[name][:, 0], table.places[name][:, 0]
    for name in PlantWideFigures.model_fields:
        values[name], table.places[name] = values[name][0], table.places[name][0]
    values["whole_units"] = values["whole_units"] > 0

    demand = np.zeros((len(plant.parts), len(months)))
    if plant.demand:
        demand[[parts[part] for part in plant.demand]] = list(plant.demand.values())
    demand[:, -1] += np.fmax(values["total_required"] - demand.sum(axis=1), 0)

    routing, route_setup_cost = _routes(plant, parts, machines)
    values |= {
        "demand": demand,
        "route_setup_cost": np.broadcast_to(route_setup_cost[:, None], (len(routing.part), len(months))),
        "earlier": np.broadcast_to(np.nan, demand.shape),
    }
    links = [(parts[row.part], parts[row.component], row.quantity) for row in plant.components]

    return Figures(
        name=plant.name,
        source=plant.source,
        period=plant.period if "period" in plant.model_fields_set else period_word(plant.months),
        currency=plant.settings.currency or "",
        notices=plant.notices,
        alerts=plant.alerts,
        months=plant.months,
        parts=tuple(row.part for row in plant.parts),
        machines=tuple(row.machine for row in plant.machines),
        part_descriptions=tuple(row.description or "" for row in plant.parts),
        machine_descriptions=tuple(row.description or "" for row in plant.machines),
        routing=routing,
        components=Bill.of(links, len(plant.parts)),
        discount_factor=plant.settings.discount_factor,
        values=values,
        places=table.places,
    )


def uses_formula(name: str, places: Mapping[str, np.ndarray]) -> np.ndarray:
    """Where the figure is not given, or an input of its formula is given at a more specific place."""
    # unit_cost describes the part and not its holding, so it never overrides holding_cost.
    inputs = [places[factor] for factor in FORMULAS[name] if factor != "unit_cost"]
    return (places[name] == Place.DEFAULT) | (np.max(inputs, axis=0) > places[name])


def with_formula(name: str, values: Mapping[str, Floats], places: Mapping[str, np.ndarray]) -> Floats:
    """The figure as given, or from its formula where that wins."""
    product = np.ones_like(values[name])
    for factor in FORMULAS[name]:
        product *= values[factor] if values[factor].ndim == 2 else values[factor][:, None]
    return np.where(uses_formula(name, places), product, values[name])


class _Places:
    """Figures by owner and month, overwritten place by place from the least specific to the most."""

    def __init__(self, settings: Row) -> None:
        self.settings = settings
        self.values: dict[str, Floats] = {}
        self.places: dict[str, np.ndarray] = {}

    def start(self, figures: type[Row], owners: int, months: int) -> None:
        for name, fallback in fallbacks(figures).items():
            setting = getattr(self.settings, name)
            value, place = (fallback.value, Place.DEFAULT) if setting is None else (setting, Place.SETTINGS)
            self.values[name] = np.full((owners, months), value, np.float64)
            self.places[name] = np.full((owners, months), place, np.int8)

    def fill(
        self, place: Place, rows: Sequence[Row], owner: Sequence[int] | None, month: Sequence[int] | None
    ) -> None:
        """Each row speaks for its owner and month; None stands for all of them."""
        mentioned = set().union(*(row.model_fields_set for row in rows))
        for name in mentioned & self.values.keys():
            column = np.array([getattr(row, name) for row in rows], np.float64)
            given = ~np.isnan(column)
            owners, months = (slice(None) if at is None else np.asarray(at)[given] for at in (owner, month))
            self.values[name][owners, months] = column[given, None] if month is None else column[given]
            self.places[name][owners, months] = place


def _routes(
    plant: PlantTables, parts: Mapping[str, int], machines: Mapping[str, int]
) -> tuple[Routes, Floats]:
    """The routes, and the set-up cost of each."""
    each_machine_is_a_route = plant.settings.routing_machines == "any"
    found: dict[tuple[int, str], int] = {}
    route_of_row = [
        found.setdefault(
            (parts[row.part], (each_machine_is_a_route and row.machine) or row.route or "main"), len(found)
        )
        for row in plant.routing
    ]
    for unrouted in sorted(set(parts.values()) - {part for part, _ in found}):
        found[unrouted, "main"] = len(found)

    keys = list(found)
    owner = np.array([part for part, _ in keys], np.int64)
    order = np.argsort(owner, kind="stable")
    route = np.argsort(order)[np.array(route_of_row, np.int64)]
    machine = np.array([machines[row.machine] if row.machine else -1 for row in plant.routing], np.int64)
    hours = np.array([row.hours for row in plant.routing], np.float64)
    mentioned = set().union(*(row.model_fields_set for row in plant.routing))

    def column(name: str, blank: float = 0.0) -> Floats:
        if name not in mentioned:
            return np.full(len(route), blank)
        return np.array([getattr(row, name) or blank for row in plant.routing], np.float64)

    def added_up(owner: np.ndarray, figures: Floats, owners: int) -> Floats:
        return np.bincount(owner, figures, owners).astype(np.float64)

    hours /= column("base_quantity", 1.0)
    setup_hours = column("setup_hours") + column("setup_minutes") / 60
    used = (machine >= 0) & (hours + setup_hours > 0)
    width = max(len(machines), 1)
    cells, cell_of_row = np.unique(route[used] * width + machine[used], return_inverse=True)
    routes = Routes(
        part=owner[order],
        names=tuple(keys[index][1] for index in order),
        extra_cost=added_up(route, column("extra_cost"), len(keys)),
        start=np.searchsorted(cells // width, np.arange(len(keys) + 1)),
        machine=cells % width,
        hours=added_up(cell_of_row, hours[used], len(cells)),
        setup_hours=added_up(cell_of_row, setup_hours[used], len(cells)),
    )
    return routes, added_up(route, column("setup_cost"), len(keys))
