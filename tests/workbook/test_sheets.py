"""Routing's two layouts, Settings, Scenarios, and faults between sheets."""

import pytest

from prodplan.plant.faults import PlantError
from prodplan.plant.look_up import look_up
from prodplan.plant.scenario import Change
from prodplan.workbook.typed_changes import understand_change
from tests.workbook.books import Shown, add_column, demand_as_list, refused, rename, save_xlsx


def matrix(scale=1, header=("Lathe", "Mill")):
    return [
        ["part", *header],
        ["A-1", 0.75 * scale, 0.25 * scale],
        ["B-2", 0.5 * scale, 0],
        ["C-3", "-", 0.1 * scale],
    ]


def test_routing_as_a_matrix(book, reads_as_clean):
    book["Routing"] = matrix()
    add_column(book["Routing"], "Total hours", 1, 0.5, 0.1)
    add_column(book["Routing"], "Drawing", "D1")
    assert "read as hours, as Settings has no routing_unit" in reads_as_clean(book)


@pytest.mark.parametrize(
    ("routing", "unit"),
    [
        (matrix(60), "Minutes"),
        (matrix(3600), "seg"),
        (matrix(60, ("Lathe (min)", "mill [min]")), None),
        ([["part", "Lathe", "Mill"], ["A-1", 4 / 3, 4], ["B-2", 2, 0], ["C-3", None, 10]], "units per hour"),
    ],
)
def test_the_unit_of_a_matrix(routing, unit, book, read):
    book["Routing"] = routing
    book["Settings"].append(["routing_unit", unit])
    assert [row.hours for row in read(book).routing] == pytest.approx([0.75, 0.25, 0.5, 0.1])


@pytest.mark.parametrize("name", [410, "Line", "Time", "Total", "Mill (new)"])
def test_a_matrix_takes_any_machine_name(name, book, read):
    rename(book, "Mill", name)
    book["Routing"] = matrix(header=("Lathe", name))
    assert read(book).routing[1].machine == str(name)


@pytest.mark.parametrize(
    ("machines", "routes", "costs"), [("all", ("main",), [3]), ("any", ("Lathe", "Mill"), [3, 3])]
)
def test_a_matrix_row_charges_each_route_once(machines, routes, costs, book, read):
    book["Routing"] = matrix()
    add_column(book["Routing"], "extra_cost", 3)
    book["Settings"].append(["routing_machines", machines])
    found = look_up(read(book)).routes
    assert (found.names[: len(routes)], found.extra_cost[found.part == 0].tolist()) == (routes, costs)


def test_faults_of_a_matrix(book, tmp_path):
    book["Routing"] = [*matrix(header=("Lathe", "Mil")), ["B-2", 1], ["D-4", 1]]
    assert str(refused(save_xlsx(book, tmp_path / "plant.xlsx"))).splitlines()[1:3] == [
        '  Routing!C1: machine "Mil" is not in Machines. Correct it, or add it there. The nearest is "Mill".',
        '  Routing!A3 and Routing!A5: part "B-2" is given twice. Put its times in one row, or name each '
        "row's route if they are alternatives.",
    ]


def test_a_time_column_needs_a_unit(book, read, only_fault):
    book["Routing"][0][2] = "Cycle time"
    assert only_fault(book).startswith('Routing!C1: "Cycle time" has no unit')
    book["Settings"].append(["routing_unit", "minutes"])
    assert read(book).routing[0].minutes_per_unit == 0.75


def test_demand_as_a_list_adds_up(book, reads_as_clean):
    book["Demand"] = [*demand_as_list(book["Demand"]), ["A-1", "Nov 2026", 15]]
    book["Demand"][1][2] = 25
    assert reads_as_clean(book) == ""


def test_a_part_without_a_row_of_demand(book, read):
    book["Demand"].pop()
    assert read(book).notices == ("Parts with no row in Demand were taken to have none: C-3.",)


@pytest.mark.parametrize(
    ("sheet", "expected"),
    [
        ("Parts", 'Parts!A2 and Parts!A5: part "A-1"'),
        ("Machines", 'Machines!A2 and Machines!A4: machine "Lathe"'),
        ("Demand", 'Demand!A2 and Demand!A5: part "A-1"'),
        ("Calendar", 'Calendar!A2 and Calendar!A6: month "2026-11"'),
        ("Parts by month", 'Parts by month!A2 and Parts by month!A3: part "B-2", month "2027-01"'),
        ("Settings", "Settings!A2 and Settings!A4: holding_rate"),
    ],
)
def test_a_row_given_twice_names_both_places(sheet, expected, book, only_fault):
    book[sheet].append(book[sheet][1])
    assert only_fault(book).startswith(f"{expected} is given twice")


@pytest.mark.parametrize(
    ("sheet", "column", "typed", "cell", "nearest"),
    [
        ("Routing", 0, "A1", "A2", "A-1"),
        ("Routing", 1, "Lahte", "B2", "Lathe"),
        ("Demand", 0, "A-11", "A2", "A-1"),
        ("Parts by month", 0, "B2", "A2", "B-2"),
    ],
)
def test_an_unknown_name_is_offered_the_nearest(sheet, column, typed, cell, nearest, book, only_fault):
    book[sheet][1][column] = typed
    message = only_fault(book)
    assert message.startswith(f"{sheet}!{cell}:")
    assert message.endswith(f'The nearest is "{nearest}".')


def test_a_code_that_lost_its_zeros_is_the_same_code(book, read):
    rename(book, "A-1", "000123")
    book["Demand"][1][0] = 123
    assert read(book).demand["000123"] == (40, 60, 0, 25)


def test_a_name_that_is_not_near_is_not_offered(book, only_fault):
    book["Routing"][1][1] = "Furnace"
    assert "nearest" not in only_fault(book)


def test_all_faults_come_together_each_with_its_cell(book, tmp_path):
    book["Parts"][1][3] = "many"
    book["Parts"][2][2] = None
    add_column(book["Parts"], "total_required", None, None, 100)
    add_column(book["Parts"], "max_production", None, 5)
    add_column(book["Parts by month"], "min_production", 6)
    book["Machines"][2][3] = None
    book["Routing"][0][2], book["Routing"][1][2] = "minutes_per_unit", None
    book["Routing"][3][1] = None
    assert {fault.cells for fault in refused(save_xlsx(book, tmp_path / "plant.xlsx")).faults} == {
        ("Parts!D2",),
        ("Parts!C3",),
        ("Parts!E4",),
        ("Parts by month!D2", "Parts!F3"),
        ("Machines!D3",),
        ("Routing!C2",),
        ("Routing!B4",),
    }


def test_a_long_list_of_faults_is_grouped_and_capped(book, tmp_path):
    book["Demand"] += [[f"X-{number}", 1, "?", 1, 1] for number in range(500)]
    error = refused(save_xlsx(book, tmp_path / "plant.xlsx"))
    assert len(error.faults) == 1000
    assert len(str(error).splitlines()) == 15
    assert "494 more like these (unknown part)" in str(error)


def test_settings_of_every_kind(book, read):
    book["Settings"] += [
        ["Whole units", "no"],
        ["Fator de desconto", "99%"],
        ["Night limit", "8:30"],
        ["Site", "North"],
    ]
    plant = read(book)
    assert (plant.settings.whole_units, plant.settings.discount_factor, plant.settings.night_limit) == (
        False,
        0.99,
        8.5,
    )
    assert plant.notices == ('Settings: settings that were not used: "Site".',)


@pytest.mark.parametrize(
    "row", [["routing_unit", "days"], ["routing_machines", "some"], ["discount_factor", 0]]
)
def test_a_setting_with_a_wrong_value(row, book, only_fault):
    book["Settings"].append(row)
    assert only_fault(book).startswith(f"Settings!B4: {row[0]} is")


SCENARIO_HEADER = ["Scenario", "Field", "Machine", "Part", "Month", "Set", "Add", "Scale"]


def test_scenarios(book, read):
    book["Scenarios"] = [
        SCENARIO_HEADER,
        ["Push", "Saturday limit", "lathe", None, "Jan-27", None, "8:00"],
        [2, "demand", None, "A-1", None, None, None, Shown(1.1, "0%")],
        ["Push", "overtime_limit", None, None, None, "unlimited"],
    ]
    assert [(scenario.name, scenario.changes) for scenario in read(book).scenarios] == [
        (
            "Push",
            (
                Change(field="saturday_limit", machine="Lathe", month="2027-01", add=8),
                Change(field="overtime_limit", set=float("inf")),
            ),
        ),
        ("2", (Change(field="demand", part="A-1", scale=1.1),)),
    ]


@pytest.mark.parametrize(
    ("row", "expected"),
    [
        (["sunday_limt", None, None, None, 0], 'B2: "sunday_limt" is not a figure'),
        (["demand", "Lathe", None, None, 0], "C2: demand belongs to a part"),
        (["demand", None, None, None, 1, 2], "F2 and Scenarios!G2: fill in exactly one"),
        (["demand"], "F2: fill in exactly one"),
        (["utilization", None, None, None, 80], "F2: utilization is 80"),
        (["demand", None, None, None, None, "10%"], "G2: add is an amount"),
        (["demand", None, None, None, None, None, "+10%"], "H2: scale is a factor"),
        (["demand", None, None, None, None, None, -1], "H2: scale is -1"),
    ],
)
def test_a_faulty_scenario(row, expected, book, only_fault):
    book["Scenarios"] = [SCENARIO_HEADER, ["Try", *row]]
    assert only_fault(book).startswith(f"Scenarios!{expected}")


@pytest.mark.parametrize(
    ("row", "cell"),
    [(["night_limit", "Saw", None, None, 0], "C3"), (["demand", None, None, "2026-10", 0], "E3")],
)
def test_a_stale_scenario_is_set_aside_whole(row, cell, book, read):
    fine = ["night_limit", None, None, None, 8]
    book["Scenarios"] = [SCENARIO_HEADER, ["Old", *fine], ["Old", *row], ["New", *fine]]
    plant = read(book)
    assert [scenario.name for scenario in plant.scenarios] == ["New"]
    assert [fault.cells for fault in plant.stale_scenarios] == [(f"Scenarios!{cell}",)]
    assert plant.notices[0].startswith(f'whatif cannot run "Old" until this is mended: Scenarios!{cell}')


def test_a_typed_change_is_understood_like_a_row_of_scenarios(book, read):
    plant = read(book)
    typed = understand_change(plant, field="Saturday-Limit", machine="mill", month="fev/27", add="-1.125")
    assert typed == Change(field="saturday_limit", machine="Mill", month="2027-02", add=-1.125)
    assert understand_change(plant, field="utilization", set="80%").set == 0.8
    assert understand_change(plant, field="demand", month="December", scale=0).month == "2026-12"


@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        ({"field": "sunday_limt", "set": "0"}, 'The nearest is "sunday_limit".'),
        ({"field": "demand", "part": "A1", "set": "0"}, 'The nearest is "A-1".'),
        ({"field": "demand", "part": " ", "set": "0"}, "part is blank"),
        ({"field": "demand", "set": "1,500"}, "could be 1500 or 1.5"),
        ({"field": "demand", "set": "unlimited"}, "demand cannot be unlimited"),
        ({"field": "demand", "set": ""}, "set is blank"),
        ({"field": "demand"}, "exactly one"),
    ],
)
def test_a_faulty_typed_change_names_no_cell(typed, expected, book, read):
    with pytest.raises(PlantError) as caught:
        understand_change(read(book), **typed)
    assert expected in str(caught.value)
    assert "!" not in str(caught.value)


def test_a_change_without_its_scenario_is_not_taken_for_a_note(book, only_fault):
    book["Scenarios"] = [SCENARIO_HEADER, [None, "night_limit", None, None, None, "unlimited"]]
    assert only_fault(book).startswith("Scenarios!A2: this row has no scenario")
