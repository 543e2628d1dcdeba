"""Results as the documents that `--json` prints: plain lists and dicts, with no NaN or infinity."""

import math
from dataclasses import asdict
from typing import Any

from prodplan.planning.model.schedule import Schedule
from prodplan.planning.outcome import Outcome, PlanStatus, Study
from prodplan.planning.study.baseline import baseline
from prodplan.plant.fields import TIERS
from prodplan.plant.figures import Figures
from prodplan.report.warnings import (
    plan_alerts,
    plan_warnings,
    scenario_warnings,
    study_alerts,
    study_warnings,
)

Document = dict[str, Any]


def plan_document(outcome: Outcome) -> Document:
    schedule = outcome.schedule
    return {
        **totals_document(outcome),
        "months": list(outcome.figures.months),
        "parts": None if schedule is None else _parts(outcome.figures, schedule),
        "machines": _machines(outcome),
        "warnings": plan_warnings(outcome),
        "alerts": plan_alerts(outcome),
        "baseline": baseline_document(outcome),
    }


def study_document(study: Study) -> Document:
    base = study.outcomes[0]
    return {
        "scenarios": [
            {"name": name, **totals_document(outcome), "warnings": scenario_warnings(outcome, base)}
            for name, outcome in zip(study.names, study.outcomes, strict=True)
        ],
        "tradeoff": study.tradeoff
        and {
            "least_share": study.tradeoff.least_share,
            "points": [asdict(point) for point in study.tradeoff.points],
        },
        "requests": [
            asdict(request) | {"holds_for_hours": _finite(request.holds_for_hours)}
            for request in study.requests
        ],
        "warnings": study_warnings(study),
        "alerts": study_alerts(study),
        "baseline": baseline_document(base),
    }


def totals_document(outcome: Outcome) -> Document:
    schedule = outcome.schedule
    return {
        "status": outcome.status.value,
        "objective": schedule and schedule.costs.total,
        "bound": outcome.bound,
        "gap": outcome.gap,
        "costs": schedule and asdict(schedule.costs),
        "shortage": {
            "late": schedule and schedule.weighted_late,
            "below_target": schedule and schedule.weighted_below_target,
            "extra_hours": float(outcome.extra_hours.sum()),
        },
        "solver": asdict(outcome.relaxation.effort),
        "search": {
            "room_to_improve": outcome.room_to_improve,
            "proven_short": outcome.is_proven_short if outcome.status is PlanStatus.SHORT else None,
            "timed_out": outcome.search.timed_out,
            "used_highs": outcome.search.used_highs,
        },
    }


def baseline_document(outcome: Outcome) -> Document:
    simple = baseline(outcome.terms, outcome.whole_units)
    return {"objective": simple.objective, "extra_hours": simple.extra_hours}


def _parts(figures: Figures, schedule: Schedule) -> Document:
    tables = (schedule.make, schedule.stock, schedule.late, schedule.lost, schedule.used)
    parts = [
        {"make": make, "routes": {}, "stock": stock, "late": late, "lost": lost, "used": used}
        for make, stock, late, lost, used in zip(*(table.tolist() for table in tables), strict=True)
    ]
    routes = figures.routes
    for part, name, quantities in zip(
        routes.part.tolist(), routes.names, schedule.by_route.tolist(), strict=True
    ):
        parts[part]["routes"][name] = quantities
    return dict(zip(figures.parts, parts, strict=True))


def _machines(outcome: Outcome) -> Document:
    figures, schedule, values = outcome.figures, outcome.schedule, outcome.hour_values
    tables = {
        "load": None if schedule is None else schedule.load,
        "regular": None if schedule is None else figures.regular_hours,
        **{tier: None if schedule is None else schedule.overtime[at] for at, tier in enumerate(TIERS)},
        "extra_hours": outcome.extra_hours,
        "hour_value": values.rate if values and outcome.status is PlanStatus.OPTIMAL else None,
        "setup": None if schedule is None else schedule.setup_hours,
        "hours_to_find": outcome.cure,
    }
    return {
        machine: {key: None if table is None else table[at].tolist() for key, table in tables.items()}
        for at, machine in enumerate(figures.machines)
    }


def _finite(value: float) -> float | None:
    return value if math.isfinite(value) else None
