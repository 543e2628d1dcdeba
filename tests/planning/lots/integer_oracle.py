"""Tiny plants with lots, and their true optima: the oracle's LP with a 0 or 1 for each run."""

from dataclasses import replace

import numpy as np
from scipy.optimize import LinearConstraint, milp
from scipy.sparse import coo_array

from prodplan.plant.look_up import look_up
from tests.planning.oracle import AIMS, model_of
from tests.planning.variants import with_spares
from tests.plants import random_plant


def plant_with_lots(seed):
    rng = np.random.default_rng(seed)
    parts, months = rng.integers(2, 5), rng.integers(2, 5)
    options = {
        "rich": rng.random() < 0.6,
        "factory": rng.random() < 0.3,
        "load": (0.5, 0.7, 0.85, 1.2)[seed % 4],
    }
    plant = random_plant(seed, parts, 2, months, bill=(None, None, "tangled")[seed % 3], **options)
    figures = look_up(with_spares(plant, rng))

    def some(share, figure):
        return np.repeat((rng.random((parts, 1)) < share) * float(figure), months, axis=1)

    setup_hours = rng.uniform(0, 5, len(figures.routing.hours)).round(1) * (rng.random() < 0.7)
    return replace(figures, routing=replace(figures.routing, setup_hours=setup_hours)).changed(
        setup_cost=some(0.7, rng.choice([40, 600])),
        min_lot=some(0.3, 120),
        lot_multiple=some(0.3, 12)[:, 0],
        overtime_step=figures.overtime_step + 2 * (rng.random() < 0.3),
    )


def true_optimum(figures, whole=False):
    """The first aim that is above zero, and its least value. None if there is no plan."""
    model, routing, given = model_of(figures), figures.routing, figures.values
    hours_rows = [row for row in model.rows if row.keys() & model.aims["extra_hours"].keys()]
    months, integers = len(figures.months), []

    def in_steps(column, step):
        integers.append(count := model.column())
        model.require({column: 1, count: -step}, 0, 0)

    largest = 3 * figures.bill.gross(figures.demand + 300).sum(axis=1) + 3_000
    for make, (route, month) in enumerate(np.ndindex(len(routing.part), months)):
        part = routing.part[route]
        integers.append(run := model.column(1, cost=given["setup_cost"][part, month]))
        model.require({make: 1, run: -largest[part]}, upper=0)
        model.require({make: 1, run: -given["min_lot"][part, month]}, lower=0)
        for operation in range(*routing.start[route : route + 2]):
            hours_rows[routing.machine[operation] * months + month][run] = routing.setup_hours[operation]
        if whole and (step := given["lot_multiple"][part] or given["whole_units"][part]):
            in_steps(make, float(step))
    for extra, step in zip(list(model.aims["extra_hours"]), given["overtime_step"].ravel(), strict=True):
        for tier in range(extra - 3, extra) if step else ():
            in_steps(tier, step)

    row, column, factor = zip(
        *((at, *e) for at, row in enumerate(model.rows) for e in row.items()), strict=True
    )
    rows = LinearConstraint(
        coo_array((factor, (row, column)), (len(model.rows), len(model.bounds))), ub=model.limits
    )
    lower, upper = np.array(model.bounds, float).T
    for aim in AIMS:
        weights = np.array([model.aims[aim].get(column, 0) for column in range(len(lower))])
        result = milp(
            weights,
            constraints=rows,
            bounds=(lower, upper),
            integrality=np.isin(np.arange(len(lower)), integers),
            options={"mip_rel_gap": 1e-6},
        )
        if result.status == 2:
            return None
        if result.fun > 1e-4 or aim == "cost":
            return aim, result.fun
        upper[weights > 0] = 0
    raise AssertionError
