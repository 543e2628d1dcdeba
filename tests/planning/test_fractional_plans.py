import pytest

from prodplan import plan
from prodplan.errors import PartitionError
from prodplan.planning.planner import plan_plant
from tests.planning.oracle import about, right_answer, totals
from tests.planning.variants import varied_plant, with_firm_orders
from tests.plants import random_plant, tiny_plant


def test_the_random_plants_reach_every_status():
    plants = [varied_plant(0), varied_plant(4), with_firm_orders(varied_plant(4))]
    assert [plan(plant, fractional=True).status for plant in plants] == ["optimal", "short", "infeasible"]


@pytest.mark.seeds(60, interpreted=12)
def test_parts_and_months_as_blocks_both_agree_with_highs(seed):
    plant = varied_plant(seed)
    answer = right_answer(plant)
    for blocks in ("parts", "months"):
        result = plan(plant, fractional=True, blocks=blocks)
        assert totals(result) == about(answer)
        assert result.objective == result.bound


@pytest.mark.seeds(15, interpreted=5)
def test_firm_orders_agree_with_highs_whether_or_not_they_fit(seed):
    plant = with_firm_orders(varied_plant(seed))
    assert totals(plan(plant, fractional=True)) == about(right_answer(plant))


@pytest.mark.large
@pytest.mark.seeds(1)
@pytest.mark.parametrize(("load", "rich"), [(0.95, False), (1.1, True), (1.1, False), (3, True)])
def test_enough_parts_to_be_screened(seed, load, rich):
    plant = random_plant(seed, parts=300, load=load, rich=rich)
    assert totals(plan(plant, fractional=True)) == about(right_answer(plant))


def test_a_peak_is_built_ahead_only_while_that_is_cheaper_than_overtime():
    lathe = {"saturday_limit": 10, "saturday_cost": 0.5, "night_limit": 50, "night_cost": 3}
    result = plan(tiny_plant({"A": [90, 140]}, machines={"Lathe": lathe}), fractional=True)
    assert result.make.loc["A"].tolist() == [110, 120]
    assert result.objective == pytest.approx(20 * 1 + 20 * 0.5 + 10 * 3)


def test_no_cost_outweighs_lateness_and_no_target_does():
    parts = {
        "cheap": {"unit_cost": 0.001, "holding_cost": 1e6},
        "dear": {"unit_cost": 1e6, "closing_stock": 80},
    }
    result = plan(tiny_plant({"cheap": [0, 150], "dear": [0, 0]}, parts=parts), fractional=True)
    expected = {"status": "short", "bound": 50e6 + 100, "late": 0, "below_target": 30e6, "extra_hours": 30}
    assert totals(result) == about(expected)


def test_months_as_blocks_are_refused_when_the_working_basis_is_too_large():
    plant = tiny_plant({f"P{number}": [0.01] * 6 for number in range(1400)})
    with pytest.raises(PartitionError, match=r"8,400 rows.*Use --blocks auto"):
        plan_plant(plant, blocks="months", solver="ggub")
