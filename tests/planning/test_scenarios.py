"""Scenarios, which start from their base, against plants that are edited and solved from nothing."""

import numpy as np
import pytest

from prodplan import Plant, PlantError, plan, whatif
from prodplan.planning.study import scenarios as study
from prodplan.plant.look_up import look_up
from tests.planning.oracle import about, totals
from tests.planning.variants import LOADS, edited
from tests.plants import random_plant, tiny_plant

TIER_LIMITS = ["saturday_limit", "night_limit", "sunday_limit"]
# A typical size for each figure.
MACHINE_FIELDS = dict.fromkeys(
    [*TIER_LIMITS, "overtime_limit", "saturday_cost", "night_cost", "sunday_cost"], 30
)
MACHINE_FIELDS["regular_hours"] = 100
PART_FIELDS = dict.fromkeys(["holding_cost", "production_cost", "late_cost", "lost_sale_cost"], 10)
PART_FIELDS |= dict.fromkeys(["demand", "safety_stock", "max_stock", "firm_demand", "receipts"], 100)
PART_FIELDS |= {"min_production": 100, "max_production": 400}


def small_plant(seed):
    return random_plant(seed, parts=8, load=LOADS[seed % 4], rich=seed % 3 > 0)


def random_change(plant, rng):
    owner, sizes = ("machine", MACHINE_FIELDS) if rng.random() < 0.5 else ("part", PART_FIELDS)
    field = str(rng.choice(list(sizes)))
    actions = {
        "set": rng.choice([0, rng.uniform(0, sizes[field])]),
        "add": rng.uniform(-1, 1) * sizes[field],
        "scale": rng.choice([0, 0.5, 1.3, 2]),
    }
    action = str(rng.choice(list(actions)))
    places = {owner: [getattr(row, owner) for row in getattr(plant, f"{owner}s")], "month": plant.months}
    narrowed = {key: str(rng.choice(names)) for key, names in places.items() if rng.random() < 0.5}
    return {"field": field, action: float(actions[action]), **narrowed}


def new_figure(old, change):
    if "set" in change:
        return change["set"]
    if np.isnan(old):
        return None
    if "add" in change:
        return max(old + change["add"], 0)
    return old * change["scale"] if change["scale"] else 0


def edited_by_hand(plant, change):
    figures, field = look_up(plant), change["field"]
    owner = "machine" if field in MACHINE_FIELDS else "part"
    cells = {
        (name, month): {
            each: new_figure(getattr(figures, each)[row, column], change)
            for each in (TIER_LIMITS if field == "overtime_limit" else [field])
        }
        for row, name in enumerate(getattr(figures, f"{owner}s"))
        for column, month in enumerate(figures.months)
        if change.get(owner, name) == name and change.get("month", month) == month
    }
    if field != "demand":
        return edited(plant, f"{owner}s_by_month", cells)
    demand = dict(zip(figures.parts, figures.demand.tolist(), strict=True))
    for (part, month), cell in cells.items():
        demand[part][figures.months.index(month)] = cell["demand"]
    parts = [row.model_copy(update={"total_required": None}) for row in plant.parts]
    return Plant(**dict(plant) | {"demand": demand, "parts": parts})


@pytest.mark.seeds(16, interpreted=3)
def test_each_scenario_equals_a_cold_solve_of_the_edited_plant(seed):
    plant, rng = small_plant(seed), np.random.default_rng(seed)
    scenarios, plants = {}, {"base": plant}
    while len(scenarios) < 6:
        name, changes, changed = f"trial {len(scenarios)}", [], plant
        try:
            for _ in range(rng.integers(1, 4)):
                changes.append(random_change(plant, rng))
                changed = edited_by_hand(changed, changes[-1])
        except PlantError:  # min_production went above max_production
            continue
        scenarios[name], plants[name] = changes, changed
    comparison = whatif(plant, scenarios, fractional=True)
    for name, changed in plants.items():
        assert totals(comparison.plans[name]) == about(totals(plan(changed, fractional=True))), name


@pytest.mark.large
@pytest.mark.seeds(1)
def test_so_it_does_with_enough_parts_to_be_screened(seed):
    plant = random_plant(seed, parts=300, load=0.95)
    changes = {
        "one limit": {"field": "saturday_limit", "machine": "machine-1", "scale": 2},
        "short": {"field": "overtime_limit", "scale": 0.5},
        "less demand": {"field": "demand", "scale": 0.9},
    }
    plans = whatif(plant, {name: [change] for name, change in changes.items()}, fractional=True).plans
    for name, change in changes.items():
        assert totals(plans[name]) == about(totals(plan(edited_by_hand(plant, change), fractional=True)))


def is_no_worse(after, before):
    for aim in ("late", "below_target", "bound"):
        if after[aim] != about(before[aim]):
            return after[aim] < before[aim]
    return True


@pytest.mark.seeds(8, interpreted=2)
def test_raising_a_limit_never_makes_the_fractional_plan_worse(seed):
    plant, rng = small_plant(seed), np.random.default_rng(seed)
    fields = [*TIER_LIMITS, "overtime_limit", "regular_hours", "max_stock", "max_production"]
    raises = [
        {"field": str(field), "month": str(rng.choice(plant.months)), "add": rng.uniform(0, 20)}
        for field in rng.permutation(fields)
    ]
    scenarios = {str(count): raises[:count] for count in range(1, len(raises) + 1)}
    before, *steps = map(totals, whatif(plant, scenarios, fractional=True).plans.values())
    for after in steps:
        assert before["status"] == "infeasible" or is_no_worse(after, before)
        before = after


@pytest.mark.parametrize("load", [0.95, 1.3])
def test_a_scenario_starts_from_its_base(load):
    nudge = [{"field": "saturday_limit", "machine": "machine-1", "add": 0.01}]
    base, nudged = whatif(
        random_plant(0, parts=30, load=load), {"nudged": nudge}, fractional=True
    ).plans.values()
    assert nudged.solver["iterations"] < base.solver["iterations"]


@pytest.mark.parametrize(
    ("change", "nearest"),
    [
        ({"field": "saturday_limt"}, "saturday_limit"),
        ({"field": "night_limit", "machine": "Lath"}, "Lathe"),
        ({"field": "demand", "part": "Gaer"}, "Gear"),
        ({"field": "demand", "month": "Febr"}, "Feb"),
    ],
)
def test_an_unknown_name_gets_the_nearest_before_anything_is_solved(change, nearest, monkeypatch):
    monkeypatch.delattr(study, "solve_plan")
    with pytest.raises(PlantError, match=rf"\b{nearest}\b"):
        whatif(tiny_plant({"Gear": [1, 1]}), {"trial": [change | {"set": 1}]})
