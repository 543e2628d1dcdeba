import os
import re
import shutil
import subprocess
from zipfile import ZipFile

import numpy as np
import openpyxl
import pytest

from prodplan.planning.planner import plan_plant
from prodplan.report.excel import book
from prodplan.report.files import save_plan, save_tables
from prodplan.report.summary import Summary, Tone
from prodplan.report.table import Kind, Numbers, Table
from prodplan.report.terminal import summary_lines
from tests.plants import random_plant, tiny_plant
from tests.report.examples import (
    AWKWARD_TEXTS,
    all_text,
    awkward_plant,
    fitting_plant,
    infeasible_plant,
    read_sheets,
    records,
    saved_plan,
    short_plant,
)


def sheets_of(plant, folder):
    return read_sheets(saved_plan(plant, folder)[0])


def chart_count(path):
    with ZipFile(path) as archive:
        return sum(name.startswith("xl/charts/chart") for name in archive.namelist())


def test_the_sheets_hold_the_plan(tmp_path):
    sheets = sheets_of(fitting_plant(), tmp_path)
    assert list(sheets)[:4] == ["Summary", "Schedule", "Stock", "Machines"]
    assert "Shortages" not in sheets
    assert sheets["Summary"][0][0].startswith("The plan fits")
    assert sheets["Schedule"] == [
        ["Part", "Jan", "Feb", "Total", "Demand Jan", "Demand Feb"],
        ["Gear", 100, 110, 210, 60, 150],
    ]
    assert sheets["Make Feb"][1:] == [["Lathe", "Gear", 110, 110], ["Lathe", "Total", 110, 110]]
    assert sheets["Built ahead"][1][:4] == ["Gear", "Jan", "Feb", 40]
    assert sheets["Overtime"][1] == ["Lathe", "Feb", 10, 10, 20, 50]
    assert ["Lathe", "Saturday overtime", 0, 10] in sheets["Machines"]
    assert ["Lathe", "Saturday limit", 20, 20] in sheets["Machines"]


def test_a_short_plan_lists_its_shortages_and_their_cause(tmp_path):
    sheets = sheets_of(short_plant(), tmp_path)
    assert records(sheets["Shortages"]) == [
        {
            "Part": "Gear",
            "Month": "Feb",
            "Demand": 150,
            "Late": 10,
            "Newly late": 10,
            "Value": 1000,
            "Catches up in": "not in this plan",
            "Why": "Lathe is full in Feb.",
        }
    ]
    assert sum(row["Hours missing"] for row in records(sheets["Bottlenecks"])) == pytest.approx(10)


def test_an_infeasible_plant_has_the_hours_missing_and_no_schedule(tmp_path):
    sheets = sheets_of(infeasible_plant(), tmp_path)
    assert list(sheets) == ["Summary", "Machines", "Notes"]
    assert ["Lathe", "Hours missing", 10] in sheets["Machines"]


@pytest.mark.parametrize(
    ("seed", "months", "load", "fractional"), [(0, 4, 0.9, False), (1, 1, 1.4, False), (2, 8, 1.2, True)]
)
def test_every_row_of_stock_adds_up_and_the_months_lists_match_it(tmp_path, seed, months, load, fractional):
    outcome = plan_plant(random_plant(seed, 10, 2, months, load=load, rich=True), fractional=fractional)
    sheets = read_sheets(save_plan(outcome, tmp_path / "plan.xlsx")[0])
    rows = records(sheets["Stock"])

    def column(header):
        return np.reshape([row.get(header, 0) for row in rows], (10, months))

    inflow = column("Production") + column("Receipts") + column("Demand dropped")
    assert column("Opening stock") + inflow - column("Demand") == pytest.approx(
        column("Closing stock"), abs=1e-6
    )
    assert column("Opening stock")[:, 1:] == pytest.approx(column("Closing stock")[:, :-1])
    assert column("Production") == pytest.approx(outcome.schedule.make)
    assert column("Holding cost").sum() == pytest.approx(outcome.schedule.costs.holding)
    for month, name in enumerate(outcome.figures.months):
        listed = records(sheets[f"Make {name}"]) if months <= 6 else records(sheets["Make list"])
        listed = [row for row in listed if row.get("Month", name) == name]
        runs = {(row["Part"], row.get("Route")): row["Quantity"] for row in listed if row["Part"] != "Total"}
        assert sum(runs.values()) == pytest.approx(outcome.schedule.make[:, month].sum())
        subtotals = {row["Machine"]: row["Machine hours"] for row in listed if row["Part"] == "Total"}
        loads = [subtotals.get(machine, 0) for machine in outcome.figures.machines]
        assert loads == pytest.approx(outcome.schedule.load[:, month])


def test_a_make_list_gives_the_units_to_start_where_there_is_scrap(tmp_path):
    sheets = sheets_of(tiny_plant({"Gear": [10]}, parts={"Gear": {"scrap_rate": 0.25}}), tmp_path)
    row = records(sheets["Make Jan"])[0]
    assert (row["Quantity"], row["Units to start"]) == (10, 14)


def test_a_long_horizon_has_one_make_list_with_a_page_for_each_month(tmp_path):
    workbook = openpyxl.load_workbook(saved_plan(random_plant(0, 4, 2, 26), tmp_path)[0])
    assert len(workbook.sheetnames) <= 12
    months = [cell.value for cell in workbook["Make list"]["A"]]
    last_rows = [row for row in range(2, len(months)) if months[row - 1] != months[row]]
    assert [page.id for page in workbook["Make list"].row_breaks.brk] == last_rows
    assert len(last_rows) == 25


def test_the_heat_map_marks_a_short_cell_in_colour_and_in_a_word(tmp_path):
    summary = openpyxl.load_workbook(saved_plan(short_plant(), tmp_path)[0])["Summary"]
    cells = next(row[1:3] for row in summary if row[0].value == "Lathe")
    assert {cell.number_format for cell in cells} == {'0%" full"', '0%" short"'}
    assert cells[0].fill.fgColor != cells[1].fill.fgColor


def test_marked_cells_and_subtotals_stand_out_and_alerts_come_before_advice(tmp_path):
    units = Numbers("Units", np.array([1.0, 2, 3]), Kind.QUANTITY, marked=np.array([False, True, False]))
    summary = Summary("Title", "", Tone.GOOD, "Fits.", ["A finding."], ["Do it."], alerts=["Look out."])
    path, page = save_tables(summary, [Table("List", [units], ends_in_total=True)], tmp_path / "list.xlsx")
    looks = [(cell.font.i, cell.font.b) for cell in openpyxl.load_workbook(path)["List"]["A"][1:]]
    assert looks == [(False, False), (True, False), (False, True)]
    assert re.search(r'<td>1\s+<tr><td class="marked">2\s+<tr><td class="total">3', page.read_text("utf-8"))
    terminal = "".join(summary_lines(summary, 80, 1))
    for text in (all_text(read_sheets(path)["Summary"]), page.read_text("utf-8"), terminal):
        assert text.index("Look out.") < text.index("A finding.") < text.index("Do it.")


def test_tables_are_set_up_for_reading_and_printing(tmp_path):
    path, _ = saved_plan(random_plant(3, load=1.2), tmp_path)
    workbook = openpyxl.load_workbook(path)
    for sheet in workbook.worksheets:
        assert sheet.sheet_properties.pageSetUpPr.fitToPage
        if sheet.title not in ("Summary", "Notes"):
            assert sheet.freeze_panes.endswith("2")
            assert sheet.auto_filter.ref.startswith("A1:")
            assert sheet.print_title_rows == "$1:$1"
    assert workbook["Schedule"]["B2"].number_format.startswith("#,##0_")
    assert chart_count(path) == 3


def test_default_weights_are_never_in_a_cost_column(tmp_path):
    sheets = sheets_of(random_plant(1, money=False), tmp_path)
    assert not any("cost" in header.lower() for name in ("Stock", "Overtime") for header in sheets[name][0])
    assert "Saved by one more hour (points)" in sheets["Bottlenecks"][0]
    assert "Score by kind" in all_text(sheets["Summary"])


def test_unlimited_overtime_and_a_closed_month_are_written_in_words_and_blanks(tmp_path):
    machines = {"Lathe": {"regular_hours": 0, "night_limit": "unlimited", "night_cost": 3}}
    sheets = sheets_of(tiny_plant({"Gear": [5]}, machines=machines), tmp_path)
    assert ["Lathe", "Night limit", "unlimited"] in sheets["Machines"]
    assert ["Lathe", "Share of regular hours", ""] in sheets["Machines"]


def test_a_plant_with_no_machines_and_no_demand_is_still_reported(tmp_path):
    plant = tiny_plant({"Gear": [0, 0]}).model_copy(update={"machines": (), "routing": ()})
    sheets = sheets_of(plant, tmp_path)
    assert "Machines" not in sheets
    assert sheets["Schedule"][1][:4] == ["Gear", 0, 0, 0]


def test_rows_past_the_last_that_excel_holds_go_on_further_sheets(tmp_path, monkeypatch):
    monkeypatch.setattr(book, "MOST_ROWS", 20)
    sheets = sheets_of(random_plant(0), tmp_path)
    assert [len(records(sheets[name])) for name in ("Stock", "Stock (2)", "Stock (3)")] == [20, 20, 8]


def test_users_text_stays_text(tmp_path):
    path, _ = saved_plan(awkward_plant(), tmp_path)
    sheets = read_sheets(path)
    assert [row[:2] for row in sheets["Schedule"][1:]] == [[text, text] for text in AWKWARD_TEXTS]
    assert {text.strip() for text in AWKWARD_TEXTS} <= {row[0].strip() for row in sheets["Machines"]}
    cells = [cell for sheet in openpyxl.load_workbook(path) for row in sheet for cell in row]
    assert not any(cell.data_type == "f" or (cell.hyperlink and cell.hyperlink.target) for cell in cells)


def test_the_same_plan_is_the_same_files(tmp_path):
    first, second = (saved_plan(random_plant(4, rich=True), tmp_path / name) for name in "ab")
    assert [path.read_bytes() for path in first] == [path.read_bytes() for path in second]


@pytest.mark.skipif(not shutil.which("soffice"), reason="LibreOffice is not installed")
def test_libreoffice_opens_it_and_finds_every_value_and_chart(tmp_path):
    path, _ = saved_plan(awkward_plant(), tmp_path)
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    command = [
        "soffice",
        profile,
        "--headless",
        "--convert-to",
        "xlsx",
        "--outdir",
        tmp_path / "resaved",
        path,
    ]
    subprocess.run(list(map(os.fspath, command)), check=True, capture_output=True, timeout=180)
    resaved = tmp_path / "resaved" / path.name
    written, opened = read_sheets(path), read_sheets(resaved)
    assert list(opened) == list(written)
    assert all(opened[name] == written[name] for name in ("Schedule", "Stock", "Built ahead"))
    assert chart_count(resaved) == len(AWKWARD_TEXTS)
