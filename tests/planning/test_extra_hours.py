import pytest

from prodplan import plan
from tests.planning.oracle import about
from tests.planning.variants import with_firm_orders, with_more_hours
from tests.plants import random_plant, tiny_plant


def given_its_extra_hours(plant, share):
    hours = plan(plant, fractional=True).machines["extra_hours"].to_numpy().reshape(len(plant.machines), -1)
    return plan(with_more_hours(plant, share * hours), fractional=True)


@pytest.mark.seeds(8, interpreted=2)
def test_they_cure_a_short_plant_and_fewer_do_not(seed):
    plant = random_plant(seed, load=1.1 + seed % 4)
    assert given_its_extra_hours(plant, 1).status == "optimal"
    assert given_its_extra_hours(plant, 0.999).status == "short"


@pytest.mark.seeds(8, interpreted=2)
def test_they_do_all_that_hours_can_for_a_rich_plant(seed):
    plant = random_plant(seed, load=3, rich=True)
    assert given_its_extra_hours(plant, 1).shortage == about(
        plan(with_more_hours(plant, 1e6), fractional=True).shortage
    )


@pytest.mark.seeds(4, interpreted=2)
def test_they_let_firm_orders_fit_and_fewer_do_not(seed):
    plant = with_firm_orders(random_plant(seed, load=1.5))
    assert given_its_extra_hours(plant, 1).status == "optimal"
    assert given_its_extra_hours(plant, 0.999).status == "infeasible"


def test_none_are_asked_for_what_hours_cannot_cure():
    result = plan(tiny_plant({"A": [150]}, parts={"A": {"max_production": 120}}))
    assert result.shortage == about({"late": 50 * 100, "below_target": 0, "extra_hours": 20})


def test_they_are_asked_for_as_late_as_they_can_be():
    result = plan(tiny_plant({"A": [100, 100, 130, 100]}))
    assert result.machines["extra_hours"].tolist() == pytest.approx([0, 0, 30, 0])
