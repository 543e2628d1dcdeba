import json

import pytest

from prodplan import plan, read_plant
from tests.shared import SHARED, needs_shared, shared_tool

pytestmark = needs_shared

FOLDER = SHARED / "data" / "plants"
LEAST_COSTS = {
    "sailco": 78_450,
    "metalco": 4_685,
    "boralis": 31_455,
    "williams-factory": 22_914.8214,
    "steel-two-tiers": 2_667_114.857,
    "car-seat-presses": 3_513.71199,
    "tablet-packaging": 242_345.5394,
    "four-months": 8_350.53175,
}


def faults(path, *plans):
    reference = shared_tool("reference")
    plant = reference.resolve(*reference.load(path))
    answer = reference.solve(plant)
    documents = [json.loads(json.dumps(each.to_dict(), allow_nan=False)) for each in plans]
    return [fault for document in documents for fault in reference.audit(plant, document, answer)]


def generated(folder, *sizes, **options):
    generator, path = shared_tool("make_plant"), folder / "plant.xlsx"
    generator.write(generator.make(*sizes, **options)[0], path)
    return path


@pytest.mark.parametrize("name", LEAST_COSTS)
def test_the_known_cost_is_reached(name):
    path = FOLDER / f"{name}.xlsx"
    result = plan(read_plant(path), fractional=True)
    assert result.objective == pytest.approx(LEAST_COSTS[name], rel=1e-8)
    assert faults(path, result) == []


@pytest.mark.seeds(1)
@pytest.mark.parametrize("rich", [False, True])
@pytest.mark.parametrize("load", [0.9, 1.05, 1.5, 3, 6])
def test_whole_and_fractional_plans_are_accepted_at_any_load(tmp_path, seed, load, rich):
    path = generated(tmp_path, 30, 4, 4, seed=seed, load=load, rich=rich)
    plant = read_plant(path)
    assert faults(path, plan(plant, fractional=True), plan(plant)) == []


@pytest.mark.large
@pytest.mark.seeds(1)
@pytest.mark.parametrize("weights", [False, True])
@pytest.mark.parametrize("sizes", [(1, 1, 1), (40, 5, 12), (400, 8, 4)], ids=str)
def test_fractional_plans_are_accepted_at_any_size(tmp_path, seed, sizes, weights):
    path = generated(tmp_path, *sizes, seed=seed, weights=weights, rich=True)
    assert faults(path, plan(read_plant(path), fractional=True)) == []
