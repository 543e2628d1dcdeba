from dataclasses import replace

import numpy as np
import pytest

from prodplan import PlanningError, plan
from prodplan.planning import planner
from prodplan.planning.model.schedule import Schedule
from prodplan.planning.model.terms import Terms
from prodplan.planning.verify.audit import audit
from prodplan.plant.look_up import look_up
from tests.plants import tiny_plant

WHOLE = np.array([[True, True]])
PLANT = tiny_plant(
    {"A": [50, 130]},
    parts={"A": {"lost_sale_cost": 500, "firm_demand": 45}},
    machines={"Lathe": {"saturday_limit": 10}},
    parts_by_month=[
        {"part": "A", "month": "Jan", "min_production": 20, "max_production": 105, "max_stock": 40}
    ],
)
TERMS = Terms.of(look_up(PLANT))


def schedule(make=(70, 110), lost=(0, 0)):
    return Schedule.of(TERMS, np.array([make], float), np.array([lost], float))


SOUND = schedule()
FAULTS = {
    "a quantity is negative for A in Feb, by 1": schedule(make=(70, -1)),
    "less than min_production is made for A in Jan, by 1": schedule(make=(19, 110)),
    "more than max_production is made for A in Jan, by 1": schedule(make=(106, 74)),
    "the stock is above max_stock for A in Jan, by 1": schedule(make=(91, 89)),
    "firm demand is dropped for A in Jan, by 1": schedule(lost=(6, 0)),
    "the load is above the hours for Lathe in Feb, by 1": schedule(make=(69, 111)),
    "a quantity is not whole for A in Jan": schedule(make=(70.5, 109.5)),
    "the stock does not balance for A in Jan, by 1": replace(SOUND, stock=SOUND.stock + 1),
    "overtime is above its limit for Lathe in Feb": replace(SOUND, overtime=2 * SOUND.overtime),
    "it costs 32.50, not 31.50": replace(SOUND, costs=replace(SOUND.costs, holding=19)),
    "for A in Feb, by nan": schedule(make=(70, np.nan)),
}


@pytest.mark.parametrize("complaint", FAULTS)
def test_a_tampered_plan_fails_where_a_sound_one_passes(complaint):
    audit(TERMS.figures, SOUND, WHOLE)
    with pytest.raises(PlanningError, match=complaint):
        audit(TERMS.figures, FAULTS[complaint], WHOLE)


@pytest.mark.parametrize(
    "tampered",
    [
        replace(schedule(make=(19, 110)), make=SOUND.make),
        replace(SOUND, stock=SOUND.stock - 5, late=SOUND.late - 5),
        replace(SOUND, load=0 * SOUND.load),
        replace(schedule(make=(70, 100)), weighted_late=0.0),
        replace(SOUND, weighted_below_target=1.0),
    ],
    ids=["make", "stock", "load", "lateness", "below target"],
)
def test_a_figure_that_does_not_follow_from_the_quantities_fails(tampered):
    with pytest.raises(PlanningError, match="failed its audit"):
        audit(TERMS.figures, tampered)


def test_a_plan_that_fails_is_never_returned(monkeypatch):
    monkeypatch.setattr(planner.IntegerStage, "run", lambda *_: schedule(make=(69, 111)))
    with pytest.raises(PlanningError, match="the load is above the hours"):
        plan(PLANT)
