"""Seeded plants of every status, and plants edited as a planner would edit the workbook."""

from dataclasses import replace

import numpy as np

from prodplan import Plant
from prodplan.plant.look_up import look_up
from tests.plants import random_plant

LOADS = (0.6, 0.95, 1.15, 2, 5)
QUANTITIES = """demand firm_demand receipts opening_stock safety_stock closing_stock max_stock
    min_production max_production fixed_production"""
PRICES = "unit_cost holding_cost production_cost late_cost lost_sale_cost below_safety_cost"


def varied_plant(seed):
    rng = np.random.default_rng(seed)
    parts, machines, months = rng.integers(1, 13), rng.integers(1, 5), 1 + seed % 12
    rich, money = rng.random(2) < 0.7
    return random_plant(seed, parts, machines, months, load=LOADS[seed % 5], rich=rich, money=money)


def varied_factory(seed):
    """With components, scrap, lead times and the other figures of a factory."""
    rng = np.random.default_rng(seed)
    parts, machines, months = rng.integers(2, 17), rng.integers(1, 4), rng.integers(1, 7)
    rich, money, factory = rng.random(3) < 0.75
    options = {"load": LOADS[seed % 5], "rich": rich, "money": money, "factory": factory}
    bill = ("tangled", "families", "tangled", None if factory else "families")[seed % 4]
    plant = random_plant(seed, parts, machines, months, bill=bill, **options)
    return with_spares(plant, rng) if rng.random() < 0.5 else plant


def with_spares(plant, rng):
    """Components have customers of their own, who may have to wait while a parent is served."""
    components, rows, demand = {row.component for row in plant.components}, [], dict(plant.demand)
    for row in plant.parts:
        if row.part in components and rng.random() < 0.7:
            demand[row.part] = rng.integers(0, 150, len(plant.months)).tolist()
            figures = {
                "late_cost": rng.choice([0.1, 3]),
                "lost_sale_cost": rng.choice([1, 40]),
                "opening_stock": rng.choice([-60, 200, 900]),
                "max_stock": rng.choice([0, 80]),
                "safety_stock": 30,
                "below_safety_cost": 0.5,
                "lead_time": 1,
            }
            chosen = {name: float(figure) for name, figure in figures.items() if rng.random() < 0.4}
            row = row.model_validate(row.model_dump(exclude_none=True) | chosen | {"total_required": None})
        rows.append(row)
    return Plant(**dict(plant) | {"parts": rows, "demand": demand})


def with_earlier_plan(figures, rng):
    """Of about each month's need, with some figures missing."""
    need = figures.bill.gross(figures.demand)
    earlier = np.round(need * rng.choice([0, 0.7, 1, 1.5], need.shape))
    return figures.changed(earlier=np.where(rng.random(need.shape) < 0.8, earlier, np.nan))


def in_other_units(figures, rng):
    """The same plant, with each part counted in anything from thousands to millionths."""
    per_unit, routing, links = (
        10 ** rng.uniform(-3, 6, len(figures.parts)),
        figures.routing,
        figures.components,
    )
    changed = {
        name: (figures.values[name].T * per_unit**power).T
        for power, names in ((1, QUANTITIES), (-1, PRICES))
        for name in names.split()
    }
    hours, cost = (
        routing.hours / per_unit[routing.part[routing.of_operation]],
        routing.extra_cost / per_unit[routing.part],
    )
    quantity = links.quantity * per_unit[links.component] / per_unit[links.parent]
    return replace(
        figures.changed(**changed),
        routing=replace(routing, hours=hours, extra_cost=cost),
        components=replace(links, quantity=quantity),
    )


def edited(plant, sheet, cells):
    """With figures typed into a by-month sheet. `cells` gives them by owner and month."""
    tables, owner = plant.model_dump(exclude_none=True), sheet.split("s_by_")[0]
    rows = {(row[owner], row["month"]): row for row in tables[sheet]}
    for (name, month), figures in cells.items():
        rows[name, month] = rows.get((name, month), {owner: name, "month": month}) | figures
    return Plant(**tables | {sheet: list(rows.values())})


def with_machine_figures(plant, **tables):
    """Each table is by machine and month."""
    cells = {
        (row.machine, month): {field: table[machine, at] for field, table in tables.items()}
        for machine, row in enumerate(plant.machines)
        for at, month in enumerate(plant.months)
    }
    return edited(plant, "machines_by_month", cells)


def with_more_hours(plant, hours):
    return with_machine_figures(plant, regular_hours=look_up(plant).regular_hours + hours)


def with_firm_orders(plant):
    """Every part must make each month's demand in that month."""
    figures = look_up(plant)
    firm = np.minimum(figures.demand, figures.max_production)
    cells = {
        (figures.parts[part], figures.months[month]): {"min_production": quantity}
        for (part, month), quantity in np.ndenumerate(firm)
    }
    return edited(plant, "parts_by_month", cells)
