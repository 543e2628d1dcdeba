from zipfile import ZipFile

import pytest

from prodplan.planning.study.scenarios import run_study
from prodplan.plant.scenario import Change, Scenario
from prodplan.report.document import study_document
from prodplan.report.files import save_study
from prodplan.report.study import moves
from prodplan.report.study.content import StudyContent
from prodplan.report.terminal import summary_lines
from tests.plants import random_plant, tiny_plant
from tests.report.examples import (
    all_text,
    fitting_plant,
    infeasible_plant,
    read_sheets,
    records,
    rows_of,
    short_plant,
    table_of,
)


def study_of(plant, **changes):
    scenario = Scenario(name="trial", changes=[Change(field=field, set=to) for field, to in changes.items()])
    return run_study(plant, [scenario])


def detail(study, title):
    return table_of(StudyContent(study).details, title)


def compared(study):
    """The last row of the comparison, as a reader sees it."""
    table = StudyContent(study).summary.tables[0]
    return {column.header: table.texts(column)[-1] for column in table.columns}


@pytest.mark.parametrize(
    ("plant", "changes", "reading"),
    [
        (fitting_plant, {"saturday_cost": 8}, "Costs 30.00 more (33.3%)"),
        (fitting_plant, {"regular_hours": 150}, "Saves 90.00 (100%)"),
        (fitting_plant, {"saturday_limit": 30}, "Same cost"),
        (fitting_plant, {"saturday_limit": 0}, "Not a saving: 1 part late, 10 h missing"),
        (fitting_plant, {"min_production": 125}, "Firm production needs 10 h more"),
        (fitting_plant, {"night_limit": 50}, "Not comparable: only one of the two is in money"),
        (short_plant, {"saturday_limit": 40}, "Cures the shortage"),
        (short_plant, {"saturday_limit": 22}, "Less short: 1 part late, 6 h missing"),
        (short_plant, {"saturday_limit": 0}, "Worse, not a saving: 1 part late, 50 h missing"),
        (short_plant, {"saturday_cost": 1}, "Just as short: 1 part late, 10 h missing"),
        (infeasible_plant, {"saturday_limit": 30}, "Cures the shortage"),
    ],
)
def test_a_scenario_is_read_against_its_base(plant, changes, reading):
    row = compared(study_of(plant(), **changes))
    assert row["Against the base"] == reading
    assert bool(row.get("Difference")) == reading.startswith(("Costs", "Saves"))


def test_a_short_scenario_is_marked_wherever_its_figures_are(tmp_path):
    study = study_of(fitting_plant(), saturday_limit=0)
    workbook, page = save_study(study, tmp_path / "whatif.xlsx")
    terminal = "\n".join(summary_lines(StudyContent(study).summary, 100, 40))
    for text in (terminal, all_text(read_sheets(workbook)["Summary"]), page.read_text(encoding="utf-8")):
        assert "Not a saving" in text
        assert text is terminal or text.count("trial (short)") >= 2
        assert "Saves" not in text


def test_overtime_at_a_default_weight_moves_the_total_out_of_the_cost_column():
    row = compared(study_of(fitting_plant(), night_limit=50))
    assert (row["Cost"], row["Score"]) == ("", "60.00")


def test_the_workbook_shows_the_moves_the_tradeoff_and_each_schedule(tmp_path):
    path, _ = save_study(
        study_of(fitting_plant(), regular_hours=150), tmp_path / "whatif.xlsx", schedules=True
    )
    sheets = read_sheets(path)
    assert sheets["Moves"][1:] == [
        ["trial", "Gear", "Jan", 100, 60, -40, -4000, "yes"],
        ["trial", "Gear", "Feb", 110, 150, 40, 4000, "yes"],
    ]
    assert sheets["Schedule - trial"][1][:4] == ["Gear", 60, 150, 210]
    # 210 h are needed and 200 are regular, so a quarter of the 40 Saturday hours will do.
    assert sheets["Trade-off"][1][0] == pytest.approx(0.25)
    assert "as little as 25% of its overtime limits" in all_text(sheets["Summary"])
    with ZipFile(path) as archive:
        assert b"scatterChart" in archive.read("xl/charts/chart1.xml")


def test_a_short_base_is_told_where_to_ask_and_how_much_overtime_would_do(tmp_path):
    sheets = read_sheets(save_study(run_study(short_plant(), None), tmp_path / "whatif.xlsx")[0])
    assert "limits raised to 125%" in all_text(sheets["Summary"])
    assert records(sheets["Where to ask"])[0]["Machine"] == "Lathe"
    assert records(sheets["Shortages"])[0]["Late"] == 10
    assert not any(name.startswith("Schedule") for name in sheets)


def test_a_long_list_of_moves_keeps_each_scenarios_largest_and_says_so(monkeypatch):
    monkeypatch.setattr(moves, "MOST_ROWS", 6)
    table = detail(study_of(random_plant(0), overtime_limit="unlimited", holding_rate=0.9), "Moves")
    assert len(table) == 3
    assert "largest" in table.caption


def test_scenarios_with_no_plan_are_not_said_to_leave_the_schedule_unmoved():
    for study in (
        study_of(fitting_plant(), min_production=125),
        study_of(infeasible_plant(), saturday_limit=30),
    ):
        assert "What moved" not in [table.title for table in StudyContent(study).details]


def test_a_study_with_no_plan_at_all_shows_no_empty_table():
    scenarios = [Scenario(name=str(to), changes=[Change(field="saturday_limit", set=to)]) for to in (0, 5)]
    summary = StudyContent(run_study(infeasible_plant(), scenarios)).summary
    assert summary.verdict == "None of the 2 scenarios has a plan."
    assert [table.title for table in summary.at_a_glance] == ["Comparison"]


def test_what_is_said_of_the_base_is_never_taken_for_the_scenario():
    summary = StudyContent(study_of(fitting_plant(), saturday_limit=0)).summary
    assert "goes short" in summary.verdict
    assert all("base" in text for text in summary.findings if "would fit" in text or "fits" in text)
    assert "to make room in the scenario" in summary.actions[0]


def test_the_moves_that_matter_are_the_fewest_that_make_up_most_of_the_value():
    plant = tiny_plant(
        {"Pin": [0, 150], "Gear": [0, 150]},
        parts={"Pin": {"unit_cost": 1}},
        machines={"Lathe": {}, "Saw": {}},
        times={"Pin": {"Saw": 1}},
    )
    (row,) = rows_of(detail(study_of(plant, regular_hours=150), "What moved"))
    assert (row["Parts moved"], row["Of which matter"]) == ("2", "1")
    assert row["The moves that matter"] == "Gear -50 in Jan, +50 in Feb"


def test_no_move_matters_where_keeping_the_schedule_costs_next_to_nothing():
    plant = tiny_plant({"Gear": [0, 150]}, parts={"Gear": {"production_cost": 900}})
    (row,) = rows_of(detail(study_of(plant, regular_hours=110), "What moved"))
    assert (row["Parts moved"], row["Gained by moving"]) == ("1", "10.00")
    assert row["The moves that matter"] == "none, since the base's schedule would do, at only 10.00 more"


def test_a_cut_in_demand_that_was_likely_meant_as_a_rise_is_an_alert():
    study = run_study(fitting_plant(), [Scenario(name="more", changes=[Change(field="demand", scale=0.1)])])
    summary, document = StudyContent(study).summary, study_document(study)
    assert summary.alerts == document["alerts"] == document["warnings"] != []
    assert "may be wrong" in summary.verdict


def test_the_standard_scenarios_fit_one_screen_uncut():
    summary = StudyContent(run_study(random_plant(0), None, fractional=True)).summary
    assert len(summary_lines(summary, 119, None)) <= 24
