import csv

import pytest

from prodplan import read_plant
from prodplan.planning.planner import plan_plant
from prodplan.report.document import plan_document
from tests.shared import SHARED, needs_shared, shared_tool

pytestmark = needs_shared


def accepted_plan(path):
    reference, outcome = shared_tool("reference"), plan_plant(read_plant(path))
    plant = reference.resolve(*reference.load(path))
    assert reference.audit(plant, plan_document(outcome), reference.solve(plant)) == []
    assert (outcome.schedule.by_route % 1 == 0).all()
    return outcome


def generated(folder, months, **options):
    generator, path = shared_tool("make_plant"), folder / "plant.xlsx"
    generator.write(generator.make(100, 6, months, **options)[0], path)
    return path


def test_the_car_seat_presses_cost_at_most_a_thousandth_more():
    outcome = accepted_plan(SHARED / "data" / "plants" / "car-seat-presses.xlsx")
    assert outcome.schedule.costs.total <= 1.001 * outcome.bound


@pytest.mark.parametrize("rich", [False, True])
@pytest.mark.parametrize("weights", [False, True])
def test_a_generated_plant_costs_at_most_a_thousandth_more(tmp_path, rich, weights):
    outcome = accepted_plan(generated(tmp_path, 4, rich=rich, weights=weights))
    assert outcome.schedule.costs.total <= 1.001 * outcome.bound


@pytest.mark.parametrize(("load", "rich"), [(1.2, False), (6, True)])
def test_an_overloaded_plant_is_hardly_later(tmp_path, load, rich):
    outcome = accepted_plan(generated(tmp_path, 3, load=load, rich=rich))
    assert outcome.schedule.weighted_late <= 1.001 * outcome.relaxation.schedule.weighted_late


def known_cases(folder):
    path = SHARED / "data" / folder / "cases.csv"
    rows = csv.DictReader(path.read_text(encoding="utf-8").splitlines()) if path.exists() else []
    return {row["file"]: row for row in rows}


@pytest.mark.parametrize("name", [name for name, row in known_cases("whole-units").items() if row["best"]])
def test_plants_of_very_large_and_very_small_parts(name):
    case = known_cases("whole-units")[name]
    schedule = plan_plant(read_plant(SHARED / "data" / "whole-units" / name)).schedule
    assert schedule.first_aim == case["aim"]
    assert schedule.aims[case["aim"]] <= 1.005 * float(case["best"])


@pytest.mark.parametrize("name", ["pp08a.xlsx", "set1ch.xlsx", "tablet-packaging.xlsx"])
def test_known_optima_with_set_ups(name):
    case, outcome = known_cases("lots")[name], plan_plant(read_plant(SHARED / "data" / "lots" / name))
    margin = float(case["within"].rstrip("%")) / 100
    assert outcome.bound <= float(case["best"]) * (1 + 1e-9)
    assert outcome.schedule.costs.total <= float(case["best"]) * (1 + margin)


def test_the_bicycles_cost_little_more_in_whole_units():
    assert accepted_plan(SHARED / "data" / "components" / "bicycles.xlsx").gap <= 0.01
