"""What more hours are said to be worth, against plans that are given those hours."""

import numpy as np
import pytest

from prodplan import plan, whatif
from prodplan.planning.planner import plan_plant
from tests.planning.oracle import about, least_aims
from tests.planning.variants import LOADS
from tests.plants import random_plant, tiny_plant


def check_rates(plant):
    outcome = plan_plant(plant, fractional=True)
    figures, values = outcome.figures, outcome.hour_values
    if outcome.status == "infeasible":
        assert values is None
        return
    before = least_aims(figures)[values.aim]
    for at, holds_for in np.ndenumerate(values.holds_for):
        assert holds_for > 0
        # The optimum is convex in the hours, so a rate that holds at the far end and at a point
        # before it holds all the way.
        for hours in np.array([0.3, 1]) * min(holds_for, 1000):
            regular = figures.regular_hours.copy()
            regular[at] += hours
            after = least_aims(figures.changed(regular_hours=regular))[values.aim]
            assert before - after == pytest.approx(values.rate[at] * hours, rel=1e-6, abs=1e-5)


@pytest.mark.seeds(10, interpreted=3)
def test_a_resolve_confirms_each_rate_for_as_long_as_it_is_said_to_hold(seed):
    check_rates(random_plant(seed, parts=5, machines=2, months=3, load=LOADS[seed % 5], rich=seed % 2))


@pytest.mark.seeds(10, interpreted=3)
def test_so_it_does_where_round_figures_make_the_optimum_degenerate(seed):
    rng = np.random.default_rng(seed)
    demand = {part: [0, *(50 * rng.integers(0, 3, 2)).tolist()] for part in "ABC"}
    times = {"A": {"Lathe": 1, "Mill": 1}, "B": {"Lathe": 1}, "C": {"Mill": 1}}
    machines = {name: {"saturday_limit": 50 * int(rng.integers(2))} for name in ("Lathe", "Mill")}
    check_rates(tiny_plant(demand, machines=machines, times=times))


def test_an_hour_is_worth_nothing_on_either_of_two_machines_that_are_both_full():
    machines, times = {"Lathe": {}, "Mill": {}}, {"A": {"Lathe": 1, "Mill": 1}}
    result = plan(tiny_plant({"A": [50, 130]}, machines=machines, times=times))
    assert result.objective == 30
    assert result.machines["hour_value"].tolist() == [0, 0, 0, 0]


def test_a_tier_that_is_exactly_full_gives_its_own_cost_and_not_the_next_ones():
    plant = tiny_plant({"A": [110]}, machines={"Lathe": {"saturday_limit": 10, "night_limit": 10}})
    values = plan_plant(plant).hour_values
    assert (values.aim, values.rate.item(), values.holds_for.item()) == ("cost", about(1.25), about(10))


def test_a_plan_below_its_target_gives_the_shortfall_that_an_hour_removes():
    plant = tiny_plant({"A": [40]}, parts={"A": {"closing_stock": 30}}, times={"A": {"Lathe": 2}})
    values = plan_plant(plant).hour_values
    assert (values.aim, values.rate.item(), values.holds_for.item()) == ("below_target", about(50), about(40))


@pytest.mark.seeds(4, interpreted=2)
@pytest.mark.parametrize("load", [0.97, 1.3])
def test_raising_a_requested_limit_saves_what_was_promised(seed, load):
    plant = random_plant(seed, load=load)
    requests = whatif(plant, [], fractional=True).requests
    assert len(requests) > 0
    assert requests["saving_per_hour"].is_monotonic_decreasing
    scenarios = {
        str(row.Index): [
            {
                "field": f"{row.tier}_limit",
                "machine": row.machine,
                "month": row.month,
                "add": row.holds_for_hours,
            }
        ]
        for row in requests.itertuples()
    }
    aims = whatif(plant, scenarios, fractional=True).table.rename(columns={"bound": "cost"})
    for row in requests.itertuples():
        saved = aims.loc["base", row.aim] - aims.loc[str(row.Index), row.aim]
        assert saved == about(row.saving_per_hour * row.holds_for_hours)
