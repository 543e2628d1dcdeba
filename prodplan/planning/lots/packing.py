"""Whole quantities by branch and bound.

Where a unit takes a large share of a machine, the plan is a packing puzzle that single moves can miss.
Branching on the screws beside such units is wasted, so they stay in fractions at first and are rounded after.
"""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from prodplan.arrays import Flags, Floats
from prodplan.planning.lots.budget import SMALL_PLANT, Budget
from prodplan.planning.lots.grain import Grain, restated
from prodplan.planning.lots.improvement import Improvement
from prodplan.planning.lots.incumbent import Incumbent
from prodplan.planning.lots.integer_program import Goal, IntegerProgram, Point
from prodplan.planning.lots.narrowing import with_fractions_settled
from prodplan.planning.lots.rounding import rounded
from prodplan.planning.model.schedule import Quantities, Schedule
from prodplan.planning.model.terms import Terms

FINE_SHARES = (1e-2, 1e-4, 0.0)  # of the hours of the coarsest step: under it, a part's step is fine
RESERVES = (0.0, 0.5, 2.0)  # in steps of every fine part: hours that are kept free for rounding them
SMALL_PLANT_COLUMNS = 2_000


def fine_parts(terms: Terms, grain: Grain) -> Iterator[Flags]:
    """Fewer each time, and at last none."""
    routes, hours, seen = terms.figures.routes, np.zeros(len(grain.step)), set()
    np.maximum.at(hours, routes.part[routes.of_operation], routes.hours)
    hours *= grain.step
    # Rounding an assembly changes what its components must supply, so parts of a bill are never fine.
    is_alone = (grain.step > 0) & ~terms.figures.bill.is_parent & ~terms.figures.bill.is_component
    for share in FINE_SHARES:
        fine = is_alone & (hours < share * hours.max())
        if (count := int(fine.sum())) not in seen:
            seen.add(count)
            yield fine


def pack(incumbent: Incumbent, budget: Budget, floors: dict[str, float], fine: Flags) -> dict[str, float]:
    """Offers its plans to the incumbent, and returns the floors as far as it could raise them."""
    terms, grain = incumbent.terms, incumbent.grain
    is_small = len(terms.weight) <= SMALL_PLANT
    model = IntegerProgram(terms, Goal.LEAST_SHORT, budget, grain.table * ~fine[:, None])
    if terms.needs_setup.any() and is_small:
        model.root()
    improvement = Improvement(model, tuple(floors[aim] for aim in model.program.aims))
    if incumbent.schedule is not None:
        improvement.offer(model.settled(model.decisions_of(incumbent.schedule)))
    improvement.run(whole_plant=SMALL_PLANT_COLUMNS if is_small else 0)
    if improvement.best is not None:
        for quantities in _in_whole_steps(model, improvement.best, grain, fine):
            incumbent.offer(
                with_fractions_settled(terms, grain.step, Schedule.of(terms, *quantities), budget)
            )
            incumbent.offer(quantities)
    return floors | improvement.floors


def _in_whole_steps(model: IntegerProgram, best: Point, grain: Grain, fine: Flags) -> Iterator[Quantities]:
    terms, routes = model.terms, model.terms.figures.routes
    if not fine.any():
        yield model.quantities(best.x)
        return
    steps: Floats = np.broadcast_to((grain.step * fine)[routes.part, None], terms.route_cost.shape)
    hours = routes.load(steps, len(terms.figures.machines))
    for reserve in RESERVES:
        if (point := model.settled(best.x, reserve * hours)) is not None:
            found = model.quantities(point.x)
            with_runs = replace(terms, runs=(found.by_route > 0) & terms.needs_setup)
            by_route, lost = rounded(restated(with_runs, grain), grain, found)
            yield Quantities(
                np.where(fine[routes.part, None], by_route, found.by_route),
                np.where(fine[:, None], lost, found.lost),
            )
