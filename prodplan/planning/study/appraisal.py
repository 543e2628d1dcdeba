"""What any schedule costs, and which limits it breaks."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from enum import StrEnum

import numpy as np

from prodplan.arrays import Floats
from prodplan.errors import Breach
from prodplan.planning.model.schedule import Costs, Schedule
from prodplan.planning.model.terms import Terms

TOLERANCE = 1e-7  # share of the figures compared, as in the audit


class Fit(StrEnum):
    FITS = "fits"
    SHORT = "short"  # within every limit, but something that is a must is late or below its target
    BROKEN = "broken"


@dataclass(frozen=True, eq=False)
class Appraisal:
    schedule: Schedule
    costs: Costs  # the schedule's, with the hours beyond all limits at each machine's dearest tier
    # For each limit that is broken, by how much in each month: by machine for HOURS, in one row for
    # TOTAL_OVERTIME, and otherwise by part.
    breaches: Mapping[Breach, Floats]

    @property
    def fit(self) -> Fit:
        return Fit.BROKEN if self.breaches else Fit.SHORT if self.schedule.is_short else Fit.FITS

    @property
    def objective(self) -> float:
        return self.costs.total

    @property
    def extra_hours(self) -> float:
        """Beyond all limits."""
        return float(
            sum(np.sum(self.breaches.get(limit, 0.0)) for limit in (Breach.HOURS, Breach.TOTAL_OVERTIME))
        )


def appraise(terms: Terms, schedule: Schedule, whole_units: bool) -> Appraisal:
    figures, routes, make = terms.figures, terms.figures.routes, schedule.make
    overtime, by_route = schedule.overtime.sum(axis=(0, 1))[None], schedule.by_route
    under_lot = np.where(schedule.runs, terms.min_lot[routes.part] - by_route, 0.0).clip(0)
    excesses = {
        Breach.HOURS: (schedule.overload, schedule.load),
        Breach.TOTAL_OVERTIME: (overtime - figures.total_overtime_limit, overtime),
        Breach.SUPPLY: (schedule.lacking, schedule.used),
        Breach.MIN_PRODUCTION: (figures.min_production - make, make),
        Breach.MAX_PRODUCTION: (make - figures.max_production, make),
        Breach.MAX_STOCK: (schedule.stock - terms.cap, schedule.stock + make + figures.demand),
        Breach.MIN_LOT: (routes.sum_by_part(under_lot), make),
    }
    if whole_units:
        # Firm quantities are the planner's own, whole or not.
        is_free = figures.min_production < figures.max_production
        has_multiple = (figures.lot_multiple > 0)[:, None]
        for limit, step, applies in (
            (Breach.MULTIPLE, figures.lot_multiple, is_free),
            (Breach.WHOLE, 1.0 * figures.whole_units, is_free & ~has_multiple),
        ):
            excesses[limit] = routes.sum_by_part(off_the_step(by_route, step[routes.part])) * applies, make
    beyond = {
        limit: np.where(over > TOLERANCE * (1 + size), over, 0.0) for limit, (over, size) in excesses.items()
    }
    surcharge = float((beyond[Breach.HOURS] * figures.tier_cost.max(axis=0)).sum())
    return Appraisal(
        schedule,
        replace(schedule.costs, overtime=schedule.costs.overtime + surcharge),
        {limit: over for limit, over in beyond.items() if over.any()},
    )


def off_the_step(quantities: Floats, step: Floats) -> Floats:
    """How far each is from a multiple of its row's step. Where that is 0, any quantity will do."""
    size = np.where(step > 0, step, 1.0)[:, None]
    return np.abs(quantities - size * np.round(quantities / size)) * (step > 0)[:, None]


def on_first_routes(terms: Terms, make: Floats) -> Schedule:
    routes = terms.figures.routes
    by_route = np.zeros((len(routes.part), make.shape[1]))
    by_route[routes.first_of_part[:-1]] = make
    return Schedule.of(terms, by_route, np.zeros_like(make))
