"""Seeded plants of every status, and plants edited as a planner would edit the workbook."""

import numpy as np

from prodplan import Plant
from prodplan.plant.look_up import look_up
from tests.plants import random_plant

LOADS = (0.6, 0.95, 1.15, 2, 5)


def varied_plant(seed):
    rng = np.random.default_rng(seed)
    parts, machines, months = rng.integers(1, 13), rng.integers(1, 5), 1 + seed % 12
    rich, money = rng.random(2) < 0.7
    return random_plant(seed, parts, machines, months, load=LOADS[seed % 5], rich=rich, money=money)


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
