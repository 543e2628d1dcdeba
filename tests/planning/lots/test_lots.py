"""Set-ups, least lots, multiples and shifts."""

from dataclasses import replace

import numpy as np
import pytest

from prodplan import plan, whatif
from prodplan.planning.lots.budget import Budget
from prodplan.planning.lots.integer_program import Goal
from prodplan.planning.lots.runs import RunSearch
from prodplan.planning.model.terms import Terms
from prodplan.planning.options import PlanOptions, Stage, unwatched
from prodplan.planning.planner import plan_figures, plan_plant
from prodplan.plant.look_up import look_up
from tests.planning.lots.integer_oracle import plant_with_lots, true_optimum
from tests.planning.test_mps import optimum_of_file
from tests.plants import random_plant, tiny_plant


def with_setups(demand, hours=0, cost=0, **sheets):
    rows = [
        {"part": part, "machine": "Lathe", "hours_per_unit": 0, "setup_hours": hours, "setup_cost": cost}
        for part in demand
    ]
    return tiny_plant(demand, routing=rows, **sheets)


def many_setups(seed, parts, months=4, load=0.8):
    figures = look_up(random_plant(seed, parts, 3, months, load=load))
    return figures.changed(setup_cost=figures.setup_cost + 400)


@pytest.mark.seeds(24, interpreted=6)
def test_the_bound_never_passes_the_true_optimum_and_the_plan_reaches_it(seed):
    figures = plant_with_lots(seed)
    outcome, best = plan_figures(figures, PlanOptions(fractional=True)), true_optimum(figures)
    if best is None:
        assert outcome.status == "infeasible"
        return
    aim, least = best
    assert outcome.schedule.first_aim == aim
    assert outcome.search.floors[aim] <= least * (1 + 1e-6)
    assert least * (1 - 1e-5) <= outcome.schedule.aims[aim] <= least * 1.005


@pytest.mark.seeds(8, interpreted=2)
def test_whole_lots_come_near_the_true_optimum_and_the_hours_cure(seed):
    figures = plant_with_lots(seed)
    outcome, best = plan_figures(figures, PlanOptions()), true_optimum(figures, whole=True)
    if best is None:
        assert outcome.schedule is None or outcome.search.off_multiple.any()
        return
    aim, least = best
    assert outcome.search.whole_floors[aim] <= least * (1 + 1e-6)
    assert outcome.schedule.first_aim == aim
    assert outcome.schedule.aims[aim] <= least * 1.01
    if outcome.schedule.is_short:
        assert outcome.cured.beats(outcome.schedule) or not outcome.cure.any()
    if outcome.cured is not None and not outcome.cured.is_short:
        assert plan_figures(figures.with_more_hours(outcome.cure), PlanOptions()).status == "optimal"


def test_one_run_serves_two_months_where_holding_is_cheaper_than_a_set_up():
    result = plan(with_setups({"A": [30, 20, 60]}, cost=50))
    assert result.make.loc["A"].tolist() == [50, 0, 60]
    assert (result.costs["setup"], result.objective, result.gap) == (100, 120, pytest.approx(0, abs=1e-9))


def test_a_set_up_takes_hours():
    outcome = plan_plant(with_setups({"A": [10, 95]}, hours=10))
    assert outcome.schedule.make.tolist() == [[15, 90]]
    assert outcome.schedule.load.tolist() == [[25, 100]]


def test_least_lots_and_multiples():
    parts = {"A": {"min_lot": 40}, "B": {"lot_multiple": 12}}
    plant = tiny_plant({"A": [10, 10, 30], "B": [13, 10, 2]}, parts=parts)
    assert plan(plant).make.to_numpy().tolist() == [[50, 0, 0], [24, 0, 12]]
    assert plan(plant, fractional=True).make.to_numpy().tolist() == [[50, 0, 0], [13, 10, 2]]


def test_whole_lots_of_a_fractional_multiple():
    assert plan(tiny_plant({"A": [6]}, parts={"A": {"lot_multiple": 2.5}})).make.to_numpy().item() == 10


def test_a_firm_quantity_off_its_multiple_leaves_the_other_months_on_it():
    firm = [{"part": "A", "month": "Jan", "fixed_production": 30}]
    outcome = plan_plant(tiny_plant({"A": [20, 20]}, parts={"A": {"lot_multiple": 25}}, parts_by_month=firm))
    assert outcome.schedule.make.tolist() == [[30, 25]]
    assert outcome.search.off_multiple.tolist() == [[True, False]]


def test_a_shift_is_paid_whole_so_a_few_hours_are_built_ahead_instead():
    lathe = {"saturday_limit": 20, "saturday_cost": 0.9, "overtime_step": 8}
    outcome = plan_plant(tiny_plant({"A": [50, 110]}, machines={"Lathe": lathe}))
    assert outcome.schedule.make.tolist() == [[52, 108]]
    assert outcome.schedule.overtime[0].tolist() == [[0, 8]]


def test_whole_units_keep_the_total_overtime_limit():
    machines = {name: {"saturday_limit": 50, "saturday_cost": 0.1} for name in ("Lathe", "Mill")}
    times = {"A": {"Lathe": 1.3}, "B": {"Mill": 0.7}}
    demand = {"A": [0, 100], "B": [0, 180]}
    outcome = plan_plant(
        tiny_plant(demand, machines=machines, times=times, settings={"total_overtime_limit": 21})
    )
    assert outcome.status == "optimal"
    assert 20 < outcome.schedule.overtime.sum() <= 21


def test_a_lot_that_cannot_fit_under_the_cap_is_proven_short_whatever_the_hours():
    outcome = plan_plant(tiny_plant({"A": [10]}, parts={"A": {"min_lot": 50, "max_stock": 5}}))
    assert (outcome.status, outcome.is_proven_short, outcome.cure.sum()) == ("short", True, 0)


def test_a_set_up_longer_than_the_month_is_cured_by_its_hours():
    outcome = plan_plant(with_setups({"A": [10]}, hours=120))
    assert (outcome.status, outcome.is_proven_short, outcome.cure.item()) == ("short", True, 30)


def test_firm_orders_whose_set_ups_do_not_fit_are_infeasible_by_those_hours():
    outcome = plan_plant(with_setups({"A": [10]}, hours=20, parts={"A": {"min_production": 90}}))
    assert (outcome.status, outcome.extra_hours.item()) == ("infeasible", 10)


@pytest.mark.parametrize("demand", [[30, 20, 95], [30, 200, 60]], ids=["fits", "short"])
def test_the_exported_program_has_the_plans_optimum(demand, tmp_path):
    lathe = {"saturday_limit": 20, "overtime_step": 8}
    plant = with_setups({"A": demand}, 10, 50, parts={"A": {"min_lot": 40}}, machines={"Lathe": lathe})
    assert optimum_of_file(plant, tmp_path) == pytest.approx(plan(plant, fractional=True).objective)


def test_the_exported_program_keeps_multiples(tmp_path):
    plant = tiny_plant({"A": [13, 10, 2]}, parts={"A": {"lot_multiple": 12, "max_production": 30}})
    assert optimum_of_file(plant, tmp_path) == pytest.approx(11 + 1 + 11)


@pytest.mark.parametrize(("columns", "lot"), [({"lot_multiple": 20}, 20), ({"min_lot": 30}, 30)])
def test_a_firm_run_that_arrives_after_the_horizon_is_a_whole_lot(columns, lot):
    firm = [{"part": "A", "month": "Feb", "min_production": 7}]
    result = plan(tiny_plant({"A": [0, 0]}, parts={"A": {"lead_time": 1} | columns}, parts_by_month=firm))
    assert result.make.loc["A"].tolist() == [0, lot]


def test_with_hours_to_spare_the_bound_is_each_parts_own_best_plan():
    terms = Terms.of(many_setups(0, 12, months=8, load=0.05))
    least = 0
    for need, holding in zip(terms.need, terms.holding, strict=True):
        best, held = [0.0], np.cumsum(holding) - holding
        for last in range(8):
            runs = (
                best[t] + 400 + need[t : last + 1] @ (held[t : last + 1] - held[t]) for t in range(last + 1)
            )
            best.append(min(runs) if need[last] else best[-1])
        least += best[-1]
    assert RunSearch(terms, Goal.MEET_MUSTS, Budget(PlanOptions(), unwatched)).floors[
        "cost"
    ] == pytest.approx(least)


@pytest.mark.large
def test_many_parts_are_decided_by_our_engine_and_the_result_repeats():
    figures, seen = many_setups(1, 200), []
    outcome = plan_figures(figures, PlanOptions(effort="quick"), seen.append)
    assert outcome.gap < 0.005
    assert not outcome.search.used_highs
    assert min(step.gap for step in seen if step.stage is Stage.SEARCHING and step.gap is not None) < 0.005
    again = plan_figures(figures, PlanOptions(effort="quick"))
    np.testing.assert_array_equal(again.schedule.by_route, outcome.schedule.by_route)


def test_with_no_time_there_is_still_a_plan_and_it_says_so():
    outcome = plan_figures(many_setups(2, 20, load=0.9), PlanOptions(time_limit=0))
    assert (outcome.status, outcome.search.timed_out) == ("optimal", True)


@pytest.mark.large
def test_more_hours_never_cost_more():
    plant = random_plant(4, 10, 2, load=0.85)
    plant = plant.model_copy(update={"settings": plant.settings.model_copy(update={"setup_cost": 300})})
    scenarios = {str(share): [{"field": "overtime_limit", "scale": share}] for share in (0.9, 1.01, 1.1, 1.3)}
    costs = whatif(plant, scenarios, effort="quick").table["objective"][["0.9", "base", "1.01", "1.1", "1.3"]]
    assert costs.is_monotonic_decreasing


@pytest.mark.parametrize("bill", ["families", "tangled"])
@pytest.mark.parametrize("load", [0.8, 1.5])
def test_whole_components_add_little(bill, load):
    figures = look_up(random_plant(1, 60, 4, load=load, bill=bill))
    # Half a component in each would leave halves in stock, whatever the plan.
    whole = replace(figures.components, quantity=np.floor(figures.components.quantity + 0.5))
    outcome = plan_figures(replace(figures, components=whole), PlanOptions())
    assert outcome.gap < 0.005
    assert (outcome.schedule.by_route % 1 == 0).all()
