"""A plant built in code is checked like one that is read."""

import math
import pickle

import pytest

from prodplan.plant.checks import scenario_faults
from prodplan.plant.faults import PlantError, nearest_name
from prodplan.plant.model import Plant
from prodplan.plant.scenario import Change, Scenario

AXLE = {"part": "axle", "unit_cost": 10}
LATHE = {"machine": "lathe", "regular_hours": 100}
TURNING = {"part": "axle", "machine": "lathe", "hours_per_unit": 1}
TABLES = {
    "months": ["Jan", "Feb"],
    "parts": [AXLE],
    "machines": [LATHE],
    "routing": [TURNING],
    "demand": {"axle": [5, 7]},
}


def refused(**changes):
    with pytest.raises(PlantError) as caught:
        Plant(**TABLES | changes)
    return caught.value


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({"parts": [AXLE, AXLE]}, 'parts[0].part and parts[1].part: part "axle" is given twice'),
        ({"months": ["Jan", "Jan"]}, 'months[0] and months[1]: month "Jan" is given twice'),
        ({"demand": {"axel": [1, 2]}}, 'demand.axel: part "axel" is not in Parts'),
        ({"demand": {"axle": [1]}}, "demand.axle: its length is 1, but that of months is 2"),
        ({"demand": {"axle": [1, -2]}}, "demand.axle[1]: demand is -2, but must be at least 0"),
        ({"demand": {"axle": [1, math.nan]}}, "demand.axle[1]: demand is NaN"),
        (
            {"routing": [TURNING | {"machine": "late"}]},
            'routing[0].machine: machine "late" is not in Machines',
        ),
        (
            {"routing": [TURNING | {"units_per_hour": 1}]},
            "routing[0].hours_per_unit and routing[0].units_per_hour",
        ),
        (
            {"routing": [TURNING | {"hours_per_unit": None}]},
            'routing[0].hours_per_unit: part "axle" has no time',
        ),
        ({"routing": [TURNING | {"machine": None}]}, "routing[0].machine: there is a time but no machine"),
        ({"calendar": [{"month": "Mar"}]}, 'calendar[0].month: month "Mar" is not in Demand'),
        ({"parts": [{"part": "axle"}]}, 'parts[0].unit_cost: part "axle" has no unit_cost. Give it, or give'),
        ({"parts": [AXLE | {"colour": "red"}]}, 'parts[0].colour: there is no field "colour"'),
        ({"parts": [{"unit_cost": 1}]}, "parts[0].part: part is missing"),
        ({"parts": [AXLE | {"total_required": 11}]}, "parts[0].total_required: total_required of part"),
        ({"settings": {"total_required": 11}}, "settings.total_required: total_required of part"),
        ({"settings": {"routing_machines": "some"}}, 'settings.routing_machines: routing_machines is "some"'),
        (
            {"parts": [AXLE | {"min_production": 3}], "settings": {"max_production": 2}},
            "parts[0].min_production and settings.max_production",
        ),
        (
            {"machines_by_month": [{"machine": "lathe", "month": "Feb", "working_days": 15}]},
            'machines[0].hours_per_day: machine "lathe" has no hours_per_day in Feb. Its regular_hours',
        ),
        (
            {
                "machines": [{"machine": "lathe", "hours_per_day": 8}],
                "calendar": [{"month": "Jan", "working_days": 20}],
            },
            'machines[0].working_days: machine "lathe" has no working_days in Feb',
        ),
    ],
)
def test_each_fault_names_its_place(changes, expected):
    assert str(refused(**changes)).startswith(expected)


def test_faults_between_tables_come_together():
    error = refused(parts=[{"part": "axle"}], machines=[LATHE, LATHE], demand={"hub": [1, 2]})
    assert [fault.kind for fault in error.faults] == ["given twice", "unknown part", "missing figure"]


def test_a_total_equal_to_the_demand_but_for_rounding_is_accepted():
    plant = Plant(**TABLES | {"parts": [AXLE | {"total_required": 0.3}], "demand": {"axle": [0.1, 0.2]}})
    assert plant.parts[0].total_required == 0.3


def test_a_plant_past_the_limits():
    assert "1,001 months" in str(refused(months=[f"day {number}" for number in range(1001)]))


def test_plants_and_errors_can_be_sent_to_other_processes():
    plant, error = Plant(**TABLES | {"settings": {"night_limit": "unlimited"}}), refused(parts=[AXLE, AXLE])
    assert pickle.loads(pickle.dumps(plant)) == plant
    assert Plant.model_validate_json(plant.model_dump_json()).model_dump() == plant.model_dump()
    assert pickle.loads(pickle.dumps(error)).faults == error.faults


@pytest.mark.parametrize(
    ("change", "expected"),
    [
        ({"field": "unit_cost", "set": 1}, "is not a figure that a scenario can change"),
        ({"field": "night_limit", "part": "axle", "add": 1}, "belongs to a machine"),
        ({"field": "demand", "month": "Fev", "scale": 2}, "is not in Demand"),
        ({"field": "regular_hours", "set": "unlimited"}, "regular_hours cannot be unlimited"),
    ],
)
def test_scenarios_that_do_not_fit_the_plant(change, expected):
    fitting = Change(field="overtime_limit", machine="lathe", month="Jan", set="unlimited")
    (fault,) = scenario_faults(Plant(**TABLES), [Scenario(name="try", changes=[fitting, change])])
    assert str(fault).startswith("scenarios[0].changes[1]")
    assert expected in fault.message


def test_the_nearest_name():
    names = [f"P{number:05}" for number in range(3000)]
    assert nearest_name("p-02417", names) == "P02417"
    assert nearest_name("lathe", names, least_likeness=0.6) is None
    assert nearest_name("lathe", []) is None
