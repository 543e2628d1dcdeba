import subprocess
import sys
from itertools import product

import numpy as np
import pytest

from prodplan.engine.compiler import MODE_VARIABLE
from prodplan.planning.model.schedule import Schedule
from prodplan.planning.model.terms import Terms
from prodplan.planning.options import PlanOptions
from prodplan.planning.planner import plan_figures
from prodplan.plant.look_up import look_up
from tests.plants import random_plant, tiny_plant
from tests.shared import ROOT

FIGURES_IN_UNITS = (
    "demand",
    "opening_stock",
    "safety_stock",
    "max_stock",
    "min_production",
    "max_production",
)


def plans(figures):
    """The audited whole plan, and the fractional one."""
    outcome = plan_figures(figures, PlanOptions())
    return outcome, outcome.relaxation.schedule


def aims(schedule):
    return tuple(np.round([schedule.weighted_late, schedule.weighted_below_target, schedule.costs.total], 6))


@pytest.mark.parametrize(("rich", "money", "months"), list(product([False, True], [False, True], [1, 4, 7])))
def test_a_hundred_parts_cost_at_most_a_thousandth_more(rich, money, months):
    rounded, fractional = plans(
        look_up(random_plant(months, 100, 5, months, load=0.95, rich=rich, money=money))
    )
    assert not rounded.schedule.is_short
    assert 1 - 1e-9 <= rounded.schedule.costs.total / fractional.costs.total <= 1.001


@pytest.mark.parametrize(("load", "rich"), [(1.2, False), (6, False), (3, True), (6, True)])
def test_little_is_added_to_a_shortage(load, rich):
    rounded, fractional = plans(look_up(random_plant(1, 60, 4, load=load, rich=rich)))
    assert 1 - 1e-9 <= rounded.schedule.weighted_late / fractional.weighted_late <= 1.002


@pytest.mark.parametrize("seed", range(4))
def test_machines_that_are_all_but_full_still_meet_demand(seed):
    rounded, fractional = plans(look_up(random_plant(seed, 50, 3, load=0.998)))
    assert not fractional.is_short
    assert not rounded.schedule.is_short


@pytest.mark.parametrize("seed", range(12))
def test_every_limit_holds_when_no_figure_is_whole(seed):
    figures = look_up(random_plant(seed, 14, load=0.8 + seed / 8, rich=True, money=seed % 3 > 0))
    scaled = {name: getattr(figures, name) * 0.937 for name in FIGURES_IN_UNITS}
    rounded, fractional = plans(figures.changed(**scaled))
    assert aims(rounded.schedule) >= aims(fractional)
    assert rounded.schedule.is_short == fractional.is_short or rounded.is_proven_short
    assert (figures.min_production > 0)[rounded.search.off_multiple].all()


@pytest.mark.parametrize("seed", range(12))
def test_a_tiny_plant_gets_the_best_of_all_its_whole_plans(seed):
    rng = np.random.default_rng(seed)
    plant = tiny_plant(
        {part: rng.uniform(0, [1.5, 2.5]).round(1).tolist() for part in "AB"},
        parts={part: {"unit_cost": rng.integers(5, 50), "holding_cost": rng.integers(1, 9)} for part in "AB"},
        machines={"Lathe": {"regular_hours": 70, "night_limit": 30, "night_cost": 0.1}},
        times={part: {"Lathe": rng.integers(21, 60)} for part in "AB"},
    )
    terms = Terms.of(look_up(plant))
    every_plan = (
        Schedule.of(terms, np.reshape(quantities, (2, 2)), np.zeros((2, 2)))
        for quantities in product(np.arange(5.0), repeat=4)
    )
    best = min(aims(schedule) for schedule in every_plan if (schedule.load <= 100).all())
    assert aims(plans(terms.figures)[0].schedule) == best


def test_the_same_plant_gets_the_same_plan():
    figures = look_up(random_plant(3, 40, 6, load=0.97, money=False))
    np.testing.assert_array_equal(plans(figures)[0].schedule.by_route, plans(figures)[0].schedule.by_route)


def test_an_ordinary_plant_loads_no_heavy_library(monkeypatch):
    monkeypatch.delenv(MODE_VARIABLE, raising=False)
    script = (
        "import sys; from prodplan.planning.planner import plan_plant; from tests.plants import random_plant;"
        "plan_plant(random_plant(0, 30, load=0.97));"
        "print(*{'pandas', 'scipy', 'numba', 'highspy'} & sys.modules.keys())"
    )
    run = subprocess.run([sys.executable, "-c", script], cwd=ROOT, capture_output=True, text=True, check=True)
    assert run.stdout.split() == []
