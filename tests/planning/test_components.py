"""Components, scrap, lead times and the other figures of a factory, in fractions of a unit."""

from dataclasses import replace

import numpy as np
import pytest

from prodplan import PlanningError, Plant, plan, whatif
from prodplan.planning.model.schedule import Schedule
from prodplan.planning.model.terms import Terms
from prodplan.planning.options import PlanOptions
from prodplan.planning.planner import plan_figures, plan_plant
from prodplan.planning.solve.relaxation import solve_plan, surely_overloaded
from prodplan.planning.verify.audit import audit
from prodplan.plant.figures import Figures
from prodplan.plant.look_up import look_up
from prodplan.workbook.reader import read_plant
from tests.planning.oracle import about, found_answer, least_aims, least_distance, right_answer, totals
from tests.planning.test_mps import optimum_of_file
from tests.planning.variants import edited, varied_factory, with_earlier_plan
from tests.plants import random_plant, tiny_plant
from tests.shared import SHARED, needs_shared

WAYS = ({"solver": "ggub", "blocks": "parts"}, {"solver": "ggub", "blocks": "months"}, {"solver": "highs"})


def links(*rows):
    return [dict(zip(("part", "component", "quantity"), row, strict=True)) for row in rows]


def fractional(figures, **options):
    return plan_figures(figures, PlanOptions(fractional=True, **options))


def test_the_random_factories_reach_every_status():
    statuses = {fractional(look_up(varied_factory(seed))).status for seed in (0, 1, 14)}
    assert statuses == {"optimal", "short", "infeasible"}


@pytest.mark.seeds(24, interpreted=4)
def test_every_solver_and_partition_agrees_with_the_oracle(seed):
    figures = look_up(varied_factory(seed))
    answer = right_answer(figures)
    for way in WAYS:
        assert found_answer(fractional(figures, **way)) == about(answer), way


@pytest.mark.large
@pytest.mark.seeds(1)
@pytest.mark.parametrize(("bill", "parts"), [("families", 150), ("tangled", 60)])
def test_so_they_do_where_shared_components_couple(seed, bill, parts):
    figures = look_up(random_plant(seed, parts, months=3, load=0.7, rich=True, bill=bill, factory=True))
    assert found_answer(fractional(figures, solver="ggub")) == about(right_answer(figures))


@pytest.mark.seeds(12, interpreted=3)
def test_of_the_best_plans_the_nearest_to_an_earlier_one_is_chosen(seed):
    rng = np.random.default_rng(seed)
    figures = with_earlier_plan(look_up(varied_factory(seed)), rng)
    # Free stock leaves many plans equally good.
    holding_cost = figures.holding_cost * (rng.random(figures.demand.shape) < 0.4)
    figures = figures.changed(holding_cost=holding_cost, change_cost=figures.change_cost * (seed % 2))
    answer = right_answer(figures)
    distance = None if answer["status"] == "infeasible" else least_distance(figures, figures.earlier)
    for way in WAYS:
        outcome = fractional(figures, **way)
        assert found_answer(outcome) == about(answer), way
        assert distance is None or np.nansum(abs(outcome.schedule.make - figures.earlier)) == about(distance)


@pytest.mark.seeds(4, interpreted=1)
def test_the_oracle_confirms_the_value_of_an_hour(seed):
    figures = look_up(random_plant(seed, 6, 2, 3, load=(0.85, 1.5)[seed % 2], bill="tangled", factory=True))
    values = fractional(figures, solver=("ggub", "highs")[seed // 2 % 2]).hour_values
    if values is None:
        assert least_aims(figures) is None
        return
    before = least_aims(figures)[values.aim]
    for at, hours in np.ndenumerate(np.minimum(values.holds_for, 1000)):
        each = figures.values["regular_hours"].copy()
        each[at] += hours / figures.machine_count[at]
        after = least_aims(figures.changed(regular_hours=each))[values.aim]
        assert before - after == about(values.rate[at] * hours)


@pytest.mark.seeds(8, interpreted=2)
def test_the_exported_file_has_the_cost_of_the_plan(seed, tmp_path):
    plant = varied_factory(seed)
    assert optimum_of_file(plant, tmp_path) == about(plan(plant, fractional=True).bound)


@pytest.mark.seeds(2, interpreted=1)
def test_a_scenario_on_each_figure_equals_a_cold_solve_of_the_edited_plant(seed):
    plant = random_plant(seed, 8, 2, load=(0.6, 1.1)[seed % 2], rich=True, bill="tangled", factory=True)
    part, machine, month = plant.parts[seed + 2].part, plant.machines[0].machine, plant.months[1]

    def with_part(**figures):
        rows = [row.model_copy(update=figures) if row.part == part else row for row in plant.parts]
        return Plant(**dict(plant) | {"parts": rows})

    limited = plant.settings.model_copy(update={"total_overtime_limit": 9})
    cases = {
        "scrap_rate": ({"part": part, "set": 0.3}, with_part(scrap_rate=0.3)),
        "lead_time": ({"part": part, "set": 1}, with_part(lead_time=1)),
        "total_overtime_limit": ({"set": 9}, Plant(**dict(plant) | {"settings": limited})),
        "fixed_production": (
            {"part": part, "month": month, "set": 40},
            edited(plant, "parts_by_month", {(part, month): {"fixed_production": 40}}),
        ),
        "machine_count": (
            {"machine": machine, "month": month, "set": 3},
            edited(plant, "machines_by_month", {(machine, month): {"machine_count": 3}}),
        ),
    }
    scenarios = {field: [change | {"field": field}] for field, (change, _) in cases.items()}
    plans = whatif(plant, scenarios, fractional=True).plans
    for field, (_, changed) in cases.items():
        assert totals(plans[field]) == about(totals(plan(changed, fractional=True))), field


def test_a_pump_that_is_built_early_takes_its_casting_early():
    plant = tiny_plant(
        {"Pump": [0, 0, 150], "Casting": [0, 0, 0]},
        parts={"Pump": {"scrap_rate": 0.2}, "Casting": {"lead_time": 1}},
        times={"Pump": {"Lathe": 0.8}, "Casting": {}},
        components=links(("Pump", "Casting", 2)),
    )
    schedule = plan_plant(plant, fractional=True).schedule
    assert schedule.make == about(np.array([[0, 50, 100], [125, 250, 0]]))
    assert schedule.used[1] == about(np.array([0, 125, 250]))


def test_what_a_parent_needs_is_kept_back_while_the_components_own_customers_wait():
    plant = tiny_plant(
        {"Pump": [0, 10, 0], "Seal": [10, 0, 0]},
        parts={"Pump": {"holding_cost": 50}, "Seal": {"opening_stock": 10, "lead_time": 2, "late_cost": 3}},
        components=links(("Pump", "Seal", 1)),
    )
    schedule = plan_plant(plant, fractional=True).schedule
    assert (schedule.stock[1].tolist(), schedule.late[1].tolist()) == ([10, 0, 0], [10, 10, 0])
    assert schedule.costs.total == about(10 + 2 * 10 * 3)


def test_stock_that_is_owed_at_a_price_is_not_taken_for_an_overload():
    plant = tiny_plant(
        {"Pump": [90, 0], "Seal": [90, 0]},
        parts={"Seal": {"opening_stock": 90, "late_cost": 1}},
        components=links(("Pump", "Seal", 1)),
    )
    assert not surely_overloaded(Terms.of(look_up(plant)))


@pytest.mark.parametrize("solver", ["ggub", "highs"])
@pytest.mark.parametrize("quantity", [1, 500])
def test_a_firm_order_names_the_deepest_component_that_cannot_exist_in_time(solver, quantity):
    plant = tiny_plant(
        {name: [0, 0, 0] for name in ("Pump", "Rotor", "Steel", "Bolt")},
        parts={"Rotor": {"lead_time": 1}, "Steel": {"lead_time": 1, "opening_stock": 4 * quantity}},
        times={"Steel": {}},
        parts_by_month=[{"part": "Pump", "month": "Feb", "fixed_production": 10}],
        components=links(("Pump", "Rotor", 1), ("Pump", "Bolt", 4), ("Rotor", "Steel", quantity)),
    )
    outcome, lacking = plan_plant(plant, fractional=True, solver=solver), np.zeros((4, 3))
    lacking[2, 0] = 6 * quantity
    assert (outcome.status, outcome.relaxation.lacking) == ("infeasible", about(lacking))


@pytest.mark.large
def test_a_bill_of_a_thousand_levels():
    def chain(quantity=1, **parts):
        demand = {f"P{level}": [0 if level else 5, 0] for level in range(1000)}
        rows = links(*((f"P{level}", f"P{level + 1}", quantity) for level in range(999)))
        return look_up(tiny_plant(demand, parts=parts, times={key: {} for key in demand}, components=rows))

    assert fractional(chain()).schedule.make[:, 0].tolist() == [5] * 1000
    assert fractional(chain(0.5)).schedule.make[:30, 0] == pytest.approx(5 * 0.5 ** np.arange(30), abs=1e-10)
    firm = fractional(chain(P0={"min_production": 1}, P999={"lead_time": 1}))
    assert np.argwhere(firm.relaxation.lacking).tolist() == [[999, 0]]


@needs_shared
@pytest.mark.large
@pytest.mark.parametrize("solver", ["ggub", "highs"])
def test_the_bicycles_cost_what_is_known(solver):
    figures = look_up(read_plant(SHARED / "data" / "components" / "bicycles.xlsx"))
    assert fractional(figures, solver=solver).bound == pytest.approx(168_209.7055, abs=1e-4)


# Every new rule binds in this plant's best plan.
FACTORY = look_up(
    tiny_plant(
        {"Pump": [0, 20, 110], "Seal": [10, 0, 0], "Valve": [0, 0, 30]},
        parts={
            "Pump": {"scrap_rate": 0.2, "production_cost": 1},
            "Seal": {"opening_stock": 10, "lead_time": 1, "late_cost": 3},
            "Valve": {"change_cost": 5},
        },
        machines={"Lathe": {"regular_hours": 40, "saturday_limit": 20, "machine_count": 2}},
        times={"Pump": {"Lathe": 0.8}, "Seal": {}, "Valve": {}},
        parts_by_month=[{"part": "Pump", "month": "Jan", "fixed_production": 4}],
        components=links(("Pump", "Seal", 1)),
        settings={"total_overtime_limit": 10, "saturday_cost": 0.5},
    )
).changed(earlier=np.array([[np.nan] * 3, [np.nan] * 3, [10, 10, 5]]))
BEST = [[4, 36, 90], [50, 112.5, 0], [10, 10, 10]]


def schedule_of(pump=BEST[0], seal=BEST[1], valve=BEST[2]):
    return Schedule.of(Terms.of(FACTORY), np.array([pump, seal, valve], float), np.zeros((3, 3)))


SOUND = schedule_of()
FAULTS = {
    "more is used than there is for Seal in Mar, by 1": schedule_of(seal=[50, 101.5, 0]),
    "more than max_production is made for Seal in Mar": schedule_of(seal=[50, 112.5, 1]),
    "more than max_production is made for Pump in Jan": schedule_of(pump=[5, 35, 90]),
    "less than min_production is made for Pump in Jan": schedule_of(pump=[3, 37, 90], seal=[60, 112.5, 0]),
    "above total_overtime_limit in Mar, by 1": schedule_of(pump=[4, 35, 91]),
    "the components used do not follow": replace(SOUND, used=0.8 * SOUND.used),
    "the load does not follow": replace(SOUND, load=0.8 * SOUND.load),
    "the stock does not balance for Seal": replace(
        SOUND, stock=SOUND.stock + (kept := np.diag([0, 1, 0])), late=SOUND.late + kept
    ),
    "it costs": replace(SOUND, costs=replace(SOUND.costs, change=0)),
}


@pytest.mark.parametrize("complaint", FAULTS)
def test_a_plan_that_breaks_a_new_rule_fails_the_audit(complaint):
    audit(FACTORY, SOUND)
    with pytest.raises(PlanningError, match=complaint):
        audit(FACTORY, FAULTS[complaint])


def test_the_factory_is_planned_as_on_paper():
    assert fractional(FACTORY).schedule.make == about(np.array(BEST))


@pytest.mark.parametrize("factor", [0.9, 1.1])
@pytest.mark.parametrize("name", ["need", "holding", "route_cost", "weight", "least and most"])
def test_a_slip_in_the_terms_fails_the_checks(name, factor, monkeypatch):
    figures, of = FACTORY.changed(closing_stock=np.array([500.0 * (name == "weight"), 0, 0])), Terms.of

    def slipping(figures):
        terms = of(figures)
        slips = {each: getattr(terms, each) * factor for each in name.split(" and ")}
        return replace(terms, **slips)

    monkeypatch.setattr(Terms, "of", slipping)
    with pytest.raises(PlanningError, match="failed its audit"):
        fractional(figures)


SLIPS = {
    "started": lambda started: started * 1.01,
    "regular_hours": lambda hours: hours / 2,
    "tier_limit": lambda limit: limit / 8,
    "bill": lambda bill: replace(bill, quantity=bill.quantity * 1.01),
    "lead_time": lambda lead_time: 0 * lead_time,
    "total_overtime_limit": lambda limit: limit / 2,
    "change_cost": lambda cost: cost / 2,
}


@pytest.mark.parametrize("name", SLIPS)
def test_so_does_a_slip_in_the_figures_in_force(name, monkeypatch):
    wrong = SLIPS[name](getattr(FACTORY, name))
    monkeypatch.setattr(Figures, name, wrong, raising=False)
    with pytest.raises(PlanningError, match="failed its audit"):
        fractional(replace(FACTORY))


def test_a_dearer_plan_of_the_factory_is_not_proven(monkeypatch):
    dearer = schedule_of(pump=[4, 37, 89], seal=[51.25, 111.25, 0])
    audit(FACTORY, dearer)
    monkeypatch.setattr(Schedule, "of", lambda *_: dearer)
    with pytest.raises(PlanningError, match="only proven"):
        solve_plan(Terms.of(FACTORY))
