import numpy as np
import pytest

from prodplan import plan, whatif
from prodplan.plant.fields import TIERS
from prodplan.plant.look_up import look_up
from tests.planning.oracle import about
from tests.planning.variants import with_machine_figures
from tests.plants import random_plant, tiny_plant


def planned_at(plant, share):
    limits = {f"{tier}_limit": share * look_up(plant).values[f"{tier}_limit"] for tier in TIERS}
    return plan(with_machine_figures(plant, **limits), fractional=True)


def tradeoff_of(plant):
    comparison = whatif(plant, [], fractional=True)
    return comparison.least_share, comparison.tradeoff


@pytest.mark.seeds(12, interpreted=3)
def test_the_plant_fits_at_the_least_share_and_not_just_below(seed):
    factory = {"bill": "tangled", "factory": True} if seed % 2 else {}
    plant = random_plant(seed, load=(0.9, 1.2, 2.5)[seed % 3], rich=seed % 3 == 2, **factory)
    least, _ = tradeoff_of(plant)
    if least is None:
        assert planned_at(plant, 1e6).status != "optimal"
        return
    assert planned_at(plant, least).status == "optimal"
    assert least == 0 or planned_at(plant, least - 1e-6).status != "optimal"


@pytest.mark.large
@pytest.mark.seeds(1)
def test_the_least_share_of_a_plant_that_is_screened(seed):
    plant = random_plant(seed, parts=400)
    least, _ = tradeoff_of(plant)
    assert planned_at(plant, least).status == "optimal"
    assert planned_at(plant, least - 1e-6).status == "short"


@pytest.mark.seeds(3, interpreted=1)
def test_the_curve_falls_from_the_least_share_through_todays(seed):
    plant = random_plant(seed)
    least, curve = tradeoff_of(plant)
    assert curve["share"].iloc[0] == pytest.approx(least)
    assert curve["share"].is_monotonic_increasing
    assert 1 in curve["share"].tolist()
    assert (np.diff(curve["cost"]) <= 1e-6).all()
    assert curve["cost"].tolist() == about([planned_at(plant, share).bound for share in curve["share"]])


@pytest.mark.parametrize(("demand", "share"), [([90, 100], 0), ([90, 130], 1 / 3), ([160, 0], 2)])
def test_shares_worked_out_on_paper(demand, share):
    plant = tiny_plant({"A": demand}, machines={"Lathe": {"saturday_limit": 10, "night_limit": 20}})
    assert tradeoff_of(plant)[0] == pytest.approx(share, rel=1e-12)


def test_there_is_no_share_where_overtime_cannot_help():
    plant = tiny_plant(
        {"A": [90]}, parts={"A": {"max_production": 80}}, machines={"Lathe": {"night_limit": 9}}
    )
    least, curve = tradeoff_of(plant)
    assert (least, len(curve)) == (None, 0)
