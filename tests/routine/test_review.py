from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import prodplan
from prodplan.planning.options import PlanOptions
from prodplan.planning.planner import plan_plant
from prodplan.planning.study.appraisal import appraise
from prodplan.planning.study.review import carried_out
from tests.plants import random_plant, tiny_plant
from tests.routine.sheets import SATURDAYS, document, edit_cells, rows_of, said

PEAK = tiny_plant({"Gear": [60, 150]}, machines=SATURDAYS)


def review_of(plant, fractional=False, **parts):
    frame = pd.DataFrame.from_dict(parts, orient="index", columns=list(plant.months)).rename_axis("part")
    return prodplan.review(plant, frame, fractional=fractional)


def test_our_own_plan_has_our_own_cost(run):
    plan = document(
        run("plan plant.xlsx -o plan.xlsx --json --effort quick", random_plant(3, parts=5, rich=True))
    )
    result = run("review plant.xlsx plan.xlsx --json --effort quick")
    own, best = document(result)["schedule"], document(result)["best"]
    assert (result.exit_code, own["status"], own["broken"]) == (0, "fits", [])
    assert own["costs"] == best["costs"] == pytest.approx(plan["costs"])


@pytest.mark.seeds(8)
def test_routes_and_dropped_demand_are_chosen_as_well_as_the_plan_chose_them(seed):
    best = plan_plant(random_plant(seed, rich=True, load=1 + seed / 8), fractional=True)
    found = carried_out(best.terms, best.schedule.make, PlanOptions(fractional=True))
    assert found.aims == pytest.approx(best.schedule.aims, rel=1e-6, abs=1e-6)
    assert not appraise(best.terms, found, whole_units=False).breaches


@pytest.mark.seeds(6)
def test_any_quantities_are_reviewed_as_they_are_and_never_beat_the_bound(seed):
    plant, rng = random_plant(seed, parts=6, rich=True, load=0.7), np.random.default_rng(seed)
    make = prodplan.plan(plant, fractional=True).make
    edited = (make * rng.choice([1, 1, 1, 0, 1.25, 8][: 4 + seed % 3], make.shape)).round(seed % 2)
    review = prodplan.review(plant, edited, fractional=seed > 1, effort="quick")
    assert review.make.to_numpy() == pytest.approx(edited.to_numpy())
    assert (review.status == "broken") == bool(review.broken)
    assert review.status != "fits" or review.objective >= review.best.bound - 1e-6


def test_an_edited_result_that_breaks_a_limit(run):
    run("plan plant.xlsx -o plan.xlsx", PEAK)
    edit_cells("plan.xlsx", "Schedule", B2=60, C2=150)
    result = run("review plant.xlsx plan.xlsx --json -o review.xlsx")
    own, best = document(result)["schedule"], document(result)["best"]
    assert (result.exit_code, own["status"], best["status"], best["objective"]) == (
        3,
        "broken",
        "optimal",
        90,
    )
    assert (own["objective"], own["shortage"]["extra_hours"]) == (20 * 5 + 30 * 9, 30)
    (sentence,) = own["broken"]
    assert sentence.startswith("Lathe is 30 h over in Feb")
    assert f"{sentence} Make less then" in said(result)
    assert sentence in Path("review.html").read_text(encoding="utf-8")
    assert rows_of("review.xlsx", "Broken limits")[1] == ["machine hours", "Lathe", "Feb", 30, sentence]


def test_a_dearer_schedule_fits_and_a_cheaper_one_is_short():
    dearer, short = review_of(PEAK, Gear=[90, 120]), review_of(PEAK, Gear=[60, 100])
    assert (dearer.status, dearer.objective, dearer.best.objective) == ("fits", 130, 90)
    assert (short.status, short.shortage["late"], short.late.loc["Gear"].tolist()) == ("short", 5000, [0, 50])
    assert dearer.machines.loc[("Lathe", "Feb"), "saturday"] == 20


def test_another_route_is_taken_before_a_limit_is_broken_however_dear():
    second = {"Lathe": {}, "Mill": {"regular_hours": 30}}
    other = [{"part": "Gear", "route": "milled", "machine": "Mill", "hours_per_unit": 1, "extra_cost": 500}]
    plant = tiny_plant({"Gear": [120]}, machines=second, routing=other)
    assert (review_of(plant, Gear=[125]).status, review_of(plant, Gear=[125]).costs["production"]) == (
        "fits",
        12_500,
    )
    assert review_of(plant, Gear=[140]).shortage["extra_hours"] == pytest.approx(10)


@pytest.mark.parametrize(
    ("columns", "make", "words"),
    [
        ({"max_stock": 5}, [18, 2], "3 over what max_stock allows"),
        ({"min_production": 4}, [19, 1], "3 under its min_production of 4"),
        ({"max_production": 12}, [15, 5], "3 over its max_production of 12"),
        ({"fixed_production": 10}, [10, 13], "3 over its fixed_production of 10"),
        ({"min_lot": 5}, [18, 2], "3 under its min_lot of 5"),
        ({"lot_multiple": 10}, [10, 13], "3 off a multiple of its lot_multiple, 10"),
        ({}, [10, 10.5], "not a whole number"),
    ],
)
def test_each_limit_of_a_part_is_named_with_its_excess(columns, make, words):
    (sentence,) = review_of(tiny_plant({"Gear": [10, 10]}, parts={"Gear": columns}), Gear=make).broken
    assert words in sentence


def test_set_ups_count_and_a_run_is_split_only_where_that_pays():
    routing = [
        {"part": "Gear", "machine": "Lathe", "setup_hours": 10, "setup_cost": 3},
        {
            "part": "Gear",
            "route": "milled",
            "machine": "Mill",
            "hours_per_unit": 1,
            "setup_hours": 5,
            "setup_cost": 7,
        },
    ]
    plant = tiny_plant(
        {"Gear": [80, 0]}, machines={"Lathe": {}, "Mill": {"regular_hours": 30}}, routing=routing
    )
    one, both, over = (review_of(plant, Gear=[units, 0]) for units in (90, 100, 120))
    assert [(each.status, each.costs["setup"]) for each in (one, both)] == [("fits", 3), ("fits", 10)]
    assert (over.status, over.shortage["extra_hours"]) == ("broken", pytest.approx(5))


def test_the_plants_overtime_limit_and_missing_components_are_named():
    plant = tiny_plant(
        {"Pump": [50, 0], "Seal": [0, 0]},
        machines=SATURDAYS,
        components=[{"part": "Pump", "component": "Seal", "quantity": 2}],
        settings={"total_overtime_limit": 4},
    )
    assert review_of(plant, Pump=[50, 0], Seal=[60, 40]).broken == (
        "Overtime in Jan is 6 h over the total_overtime_limit of 4 h.",
        "By the end of Jan, assemblies take 40 more of Seal than there are.",
    )


def test_what_the_schedule_and_the_plant_do_not_share_is_an_alert():
    plant = tiny_plant({"Gear": [5, 5], "Pin": [5, 5]})
    review = prodplan.review(plant, pd.DataFrame({"part": ["Gear", "Pim"], "Jan": [10, 10]}))
    for alert, name in zip(review.alerts, ("not cover Feb", "no row for Pin", "also makes Pim"), strict=True):
        assert name in alert


def test_a_plant_with_no_plan_still_has_its_schedule_reviewed(tmp_path):
    review = review_of(tiny_plant({"Gear": [5]}, parts={"Gear": {"min_production": 130}}), Gear=[5])
    assert (review.status, review.best.status, review.to_dict()["best"]["objective"]) == (
        "broken",
        "infeasible",
        None,
    )
    assert [path.suffix for path in review.save(tmp_path / "review.xlsx")] == [".xlsx", ".html"]
