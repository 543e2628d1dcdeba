"""What a scenario does to the figures."""

import numpy as np
import pytest

from prodplan import PlantError, Scenario
from prodplan.plant.changes import apply_scenario, describe
from prodplan.plant.look_up import look_up
from tests.plants import tiny_plant

INF = np.inf
FIGURES = look_up(
    tiny_plant(
        {"A": [10, 20], "B": [30, 40]},
        parts={"A": {"total_required": 35, "late_cost": 4}, "B": {"max_production": 90}},
        machines={
            "Lathe": {"saturday_limit": 10, "night_limit": "unlimited"},
            "Mill": {"regular_hours": None, "working_days": 20, "hours_per_day": 8},
        },
    )
)


def change(field, **columns):
    return {"field": field, **columns}


def applied(*changes):
    return apply_scenario(FIGURES, Scenario(name="trial", changes=changes))


@pytest.mark.parametrize(
    ("changes", "field", "expected"),
    [
        ([change("saturday_limit", set=5)], "saturday_limit", [[5, 5], [5, 5]]),
        (
            [change("saturday_limit", add=5, machine="Mill", month="Feb")],
            "saturday_limit",
            [[10, 10], [0, 5]],
        ),
        ([change("saturday_limit", add=-15)], "saturday_limit", [[0, 0], [0, 0]]),
        ([change("sunday_limit", set="unlimited", month="Jan")], "sunday_limit", [[INF, 0], [INF, 0]]),
        ([change("night_limit", scale=0)], "night_limit", [[0, 0], [0, 0]]),
        ([change("night_limit", scale=0.5)], "night_limit", [[INF, INF], [0, 0]]),
        ([change("overtime_limit", add=1, machine="Mill")], "all_hours", [[INF, INF], [123, 123]]),
        ([change("demand", scale=2, part="A")], "demand", [[20, 50], [30, 40]]),
        ([change("demand", add=1), change("demand", scale=2)], "demand", [[22, 52], [62, 82]]),
        ([change("demand", scale=2), change("demand", add=1)], "demand", [[21, 51], [61, 81]]),
        ([change("late_cost", add=1)], "late_cost", [[5, 5], [np.nan, np.nan]]),
        ([change("late_cost", set=1, month="Jan")], "late_cost", [[1, 4], [1, np.nan]]),
        ([change("working_days", add=1)], "regular_hours", [[100, 100], [126, 126]]),
        ([change("working_days", set=10), change("hours_per_day", set=4)], "regular_hours", [[30, 30]] * 2),
        (
            [change("regular_hours", scale=2), change("working_days", add=1)],
            "regular_hours",
            [[200] * 2, [240] * 2],
        ),
        ([change("holding_rate", set=0.05, part="B")], "holding_cost", [[1, 1], [5, 5]]),
    ],
)
def test_the_figures_change_as_told(changes, field, expected):
    before = getattr(FIGURES, field).copy()
    np.testing.assert_allclose(getattr(applied(*changes).figures, field), expected)
    np.testing.assert_array_equal(getattr(FIGURES, field), before)


@pytest.mark.parametrize(
    "idle",
    [
        change("sunday_limit", scale=2),
        change("night_limit", add=5, machine="Lathe"),
        change("lost_sale_cost", scale=2),
        change("working_days", add=1, machine="Lathe"),
    ],
)
def test_a_change_with_no_effect_is_picked_out(idle):
    assert [each.field for each in applied(change("demand", add=1), idle).idle] == [idle["field"]]


@pytest.mark.parametrize(
    ("impossible", "complaint"),
    [
        (change("working_days", set=20), "Lathe.* in Jan lacks one of these"),
        (change("utilization", scale=2, machine="Mill"), "Mill.* above 100%"),
        (change("min_production", set=95, month="Feb"), "above max_production for .*B.* in Feb"),
    ],
)
def test_figures_that_cannot_stand_are_refused(impossible, complaint):
    with pytest.raises(PlantError, match=f"trial.*{complaint}"):
        applied(impossible)


def described(*changes):
    return describe(Scenario(name="trial", changes=changes).changes)


def test_changes_are_told_in_words():
    assert described() == "no change"
    assert described(change("night_limit", set="unlimited"), change("demand", add=-1500, part="A")) == (
        "night_limit set to unlimited; demand lowered by 1,500 for A"
    )


def test_changes_to_each_of_several_places_are_told_together():
    changes = [change("demand", scale=2, part=part, month=month) for part in "AB" for month in ("Jan", "Feb")]
    assert described(*changes) == "demand times 2 for A and B in Jan and Feb"


@pytest.mark.parametrize(
    ("places", "words"),
    [
        ([{"part": "A", "month": "Jan"}, {"part": "B", "month": "Feb"}], (" for A in Jan", " for B in Feb")),
        ([{"part": "A"}, {"month": "Feb"}], (" for A", " in Feb")),
        ([{"part": "A"}, {"part": "A"}], (" for A", " for A")),
    ],
)
def test_changes_are_told_apart_where_together_they_would_say_something_else(places, words):
    changes = [change("demand", scale=2, **place) for place in places]
    assert described(*changes) == "; ".join(f"demand times 2{where}" for where in words)
