"""Next month's workbook keeps the planner's own layout, or says that it could not."""

import csv
import shutil
from datetime import datetime
from pathlib import Path

import openpyxl
import pytest
import xlsxwriter
from openpyxl.comments import Comment
from openpyxl.styles import PatternFill
from openpyxl.worksheet.table import Table

import prodplan
from prodplan.plant.look_up import look_up
from tests.released.record import FILES
from tests.routine.sheets import document, edit_cells, rows_of, said, write_sheets

SHEETS = {
    "Parts": [["Item", "Unit cost", "Buyer"], ["Gear", 100, "north"], ["Pin", 5, "south"]],
    "Machines": [["machine", "regular_hours"], ["Lathe", 100]],
    "Routing": [["part", "machine", "hours_per_unit"], ["Gear", "Lathe", 1], ["Pin", "Lathe", 0.5]],
    "Demand": [["part", "Jan-27", "Feb-27", "Mar-27"], ["Gear", 50, 120, 30], ["Pin", 10, 0, 20]],
}
PLAN = [["part", "2027-01", "2027-02", "2027-03"], ["Gear", 70, 100, 30], ["Pin", 10, 0, 20]]


@pytest.fixture
def roll(run):
    def roll_sheets(edit=None, source="plant.xlsx", **sheets):
        write_sheets("plant.xlsx", **SHEETS | sheets)
        if edit:
            edit(book := openpyxl.load_workbook("plant.xlsx"))
            book.save("plant.xlsx")
        write_sheets("plan.xlsx", Schedule=PLAN)
        result = run(f"roll {source} plan.xlsx -o next.xlsx")
        assert result.exit_code == 0, result.output
        after = look_up(prodplan.read_plant("next.xlsx"))
        assert (after.months, after.opening_stock.tolist()) == (("2027-02", "2027-03", "2027-04"), [20, 0])
        assert after.demand.tolist() == [[120, 30, 0], [0, 20, 0]]
        return said(result)

    return roll_sheets


def test_three_months_running_with_a_freeze(run):
    shutil.copy(FILES / "plant.xlsx", "0.xlsx")
    plan = document(run("plan 0.xlsx -o plan-0.xlsx --json --effort quick"))
    for month in range(1, 4):
        before = Path(f"{month - 1}.xlsx").read_bytes()
        assert "clean sheet" not in said(run(f"roll {month - 1}.xlsx plan-{month - 1}.xlsx -o {month}.xlsx"))
        assert Path(f"{month - 1}.xlsx").read_bytes() == before
        new = f"2027-{6 + month:02}"
        assert f"ALERT: The last month, {new}, has no demand" in said(run(f"check {month}.xlsx"))
        edit_cells(f"{month}.xlsx", "Demand", **{f"E{row}": 60 + month for row in range(2, 42)})
        since = f"--since plan-{month - 1}.xlsx --freeze 1"
        result = run(f"plan {month}.xlsx {since} -o plan-{month}.xlsx --json --effort quick")
        earlier, plan = plan, document(result)
        assert (result.exit_code, plan["months"], plan["alerts"]) == (0, [*earlier["months"][1:], new], [])
        for part, now in plan["parts"].items():
            assert (now["make"][0], now["stock"][0]) == (
                earlier["parts"][part]["make"][1],
                earlier["parts"][part]["stock"][1],
            )


def test_own_sheets_columns_notes_and_colours_are_kept_and_the_new_cells_marked(roll):
    def decorate(book):
        book["Demand"]["C2"].comment = Comment("A large order", "sales")
        book["Demand"]["C2"].fill = PatternFill("solid", fgColor="FF00FF00")

    assert "clean sheet" not in roll(decorate, Contacts=[["Hardening", "Tuesdays"]])
    book = openpyxl.load_workbook("next.xlsx")
    demand = book["Demand"]
    assert book.sheetnames == [*SHEETS, "Contacts", "To check"]
    assert rows_of("next.xlsx", "Parts")[:2] == [
        ["Item", "Unit cost", "Buyer", "opening_stock"],
        ["Gear", 100, "north", 20],
    ]
    assert rows_of("next.xlsx", "Demand")[:2] == [
        ["part", "Feb-27", "Mar-27", "Apr-27"],
        ["Gear", 120, 30, None],
    ]
    assert (demand["B2"].comment.text, demand["B2"].fill.fgColor.rgb, demand["C2"].fill.fill_type) == (
        "A large order",
        "FF00FF00",
        None,
    )
    assert ("Fill in" in demand["D1"].comment.text, demand["D2"].fill.fill_type) == (True, "solid")


def test_the_next_roll_clears_the_marks_of_the_last(roll, run):
    roll()
    assert run("roll next.xlsx plan.xlsx -o later.xlsx").exit_code == 0
    book = openpyxl.load_workbook("later.xlsx")
    assert [bool(cell.fill.fill_type or cell.comment) for cell in book["Demand"][1]] == [
        False,
        False,
        False,
        True,
    ]
    assert book.sheetnames == [*SHEETS, "To check"]


def test_formulas_keep_their_meaning_and_their_values(run):
    formulas = {
        "Parts": {"B2": ("=Prices!A1*2", 100)},
        "Demand": {
            "C2": ("=B2+70", 120),
            "D2": ("=C2/4", 30),
            "E1": ('="Total"', "Total"),
            "E2": ("=SUM(B2:D2)", 200),
        },
        "Prices": {"B1": ("=Demand!B2", 50)},
    }
    with xlsxwriter.Workbook("plant.xlsx") as book:
        for title, rows in (SHEETS | {"Prices": [[50]]}).items():
            sheet = book.add_worksheet(title)
            for at, row in enumerate(rows):
                sheet.write_row(at, 0, row)
            for cell, (formula, value) in formulas.get(title, {}).items():
                sheet.write_formula(cell, formula, None, value)
    write_sheets("plan.xlsx", Schedule=PLAN)
    words = said(run("roll plant.xlsx plan.xlsx -o next.xlsx"))
    assert rows_of("next.xlsx", "Demand")[1] == ["Gear", 120, "=B2/4", None, "=SUM(B2:D2)"]
    assert rows_of("next.xlsx", "Parts")[1][1] == "=Prices!A1*2"
    assert openpyxl.load_workbook("next.xlsx", data_only=True)["Demand"]["E2"].value is None
    after = prodplan.read_plant("next.xlsx")
    assert (after.demand["Gear"], after.parts[0].unit_cost) == ((120, 30, 0), 100)
    assert ("now have a value: Demand!B2." in words, "calculates them: Prices!B1." in words) == (True, True)


def test_a_list_of_orders_loses_its_first_month_and_gains_a_row_for_each_part(roll):
    def line(part, month, day, quantity):
        return [part, datetime(2027, month, day), quantity, f"order {month}{day}"]

    orders = [
        line("Gear", 1, 5, 50),
        line("Gear", 2, 3, 100),
        line("Pin", 1, 20, 10),
        line("Gear", 2, 26, 20),
        line("Pin", 3, 2, 20),
        line("Gear", 3, 9, 30),
    ]
    header = ["part", "Due date", "quantity", None]
    roll(
        lambda book: book["Demand"].add_table(Table(displayName="Orders", ref="A1:C7")),
        Demand=[header, *orders],
    )
    rows = rows_of("next.xlsx", "Demand")
    assert rows[:5] == [header, orders[1], *orders[3:]]
    assert [(part, due.month) for part, due, *_ in rows[5:]] == [("Gear", 4), ("Pin", 4)]


def test_an_excel_table_gets_the_names_of_its_new_header(roll):
    def as_tables(book):
        book["Demand"].add_table(Table(displayName="Needs", ref="A1:D3"))
        book["Parts"].add_table(Table(displayName="Items", ref="A1:C3"))

    roll(as_tables)
    book = openpyxl.load_workbook("next.xlsx")
    for title, name in (("Demand", "Needs"), ("Parts", "Items")):
        assert book[title].tables[name].column_names == rows_of("next.xlsx", title)[0]


@pytest.mark.parametrize(("last", "days"), [(3, 23), (6, 24)])
def test_a_calendar_that_knows_the_new_month_stands_and_one_that_does_not_repeats(roll, last, days):
    calendar = [
        ["month", "working_days"],
        *([datetime(2027, month, 1), 20 + month] for month in range(1, last + 1)),
    ]
    roll(Calendar=calendar, Machines=[["machine", "hours_per_day", "utilization"], ["Lathe", 8, 1]])
    assert rows_of("next.xlsx", "Calendar")[1:4] == [*calendar[2:4], [datetime(2027, 4, 1), days]]
    assert len(rows_of("next.xlsx", "Calendar")) == max(last, 4)


def test_a_scenario_of_the_month_that_is_over_goes_with_it(roll):
    rows = [
        ["scenario", "field", "month", "scale"],
        ["Rush", "demand", "Jan-27", 2],
        ["Slump", "demand", "Feb-27", 0.5],
    ]
    assert 'went with it: "Rush".' in roll(Scenarios=rows)
    assert rows_of("next.xlsx", "Scenarios") == [rows[0], rows[2]]


def test_what_is_past_due_is_not_owed_twice(roll):
    parts = [["part", "unit_cost", "opening_stock"], ["Gear", 100, 6], ["Pin", 5, 0]]
    demand = [
        ["part", "Past due", "Jan-27", "Feb-27", "Mar-27"],
        ["Gear", 6, 50, 120, 30],
        ["Pin", 0, 10, 0, 20],
    ]
    assert "clean sheet" not in roll(Parts=parts, Demand=demand)


def test_a_layout_that_cannot_be_edited_is_written_afresh_beside_the_old(roll):
    lines = [
        ["Gear", "2027-01", 50],
        [None, "2027-02", 120],
        [None, "2027-03", 30],
        ["Pin", "2027-01", 10],
        [None, "2027-03", 20],
    ]
    demand = [["part", "month", "quantity"], *lines]
    assert "clean sheet" not in roll(Demand=demand)
    Path("next.xlsx").unlink()
    assert 'Yours is kept as "old Demand"' in roll(
        lambda book: list(map(book["Demand"].merge_cells, ["A2:A4", "A5:A6"])), Demand=demand
    )
    assert rows_of("next.xlsx", "old Demand") == demand
    assert "old Demand" not in " ".join(prodplan.read_plant("next.xlsx").alerts)


@pytest.mark.parametrize("title", ["Machines", "Machines_by_month"])
def test_hours_with_the_months_across_move_up_and_repeat(roll, title):
    assert "clean sheet" not in roll(
        **{title: [["machine", "2027-01", "2027-02", "2027-03"], ["Lathe", 101, 102, 103]]}
    )
    assert rows_of("next.xlsx", title.replace("_", " ")) == [
        ["machine", "2027-02", "2027-03", "2027-04"],
        ["Lathe", 102, 103, 103],
    ]


def test_a_folder_of_csv_files_keeps_its_other_columns(roll):
    Path("shop").mkdir()
    for title, rows in SHEETS.items():
        with Path(f"shop/{title}.csv").open("w", newline="") as file:
            csv.writer(file, delimiter=";").writerows(
                [[str(cell).replace(".", ",") for cell in row] for row in rows]
            )
    assert "without its formats" in roll(source="shop")
    assert rows_of("next.xlsx", "Parts")[1] == ["Gear", 100, "north", 20]


def test_exports_are_rolled_into_the_workbook(roll):
    Path("orders.csv").write_text("part,2027-01,2027-02,2027-03\nGear,55,120,30\nPin,10,0,20\n")
    Path("stock.csv").write_text("part,quantity\nGear,2\nGear,3\n")
    parts = [["part", "unit_cost", "opening_stock"], ["Gear", 100, 20], ["Pin", 5, 77]]
    roll(
        source="plant.xlsx --demand orders.csv --stock stock.csv",
        Parts=parts,
        Demand=[["part", "2026-12"], ["Gear", 1]],
    )


@pytest.mark.parametrize("target", ["plant.xlsx", "plan.xlsx", "next.xlsx"])
def test_no_file_is_overwritten(roll, run, target):
    roll()
    before = Path(target).read_bytes()
    assert (run(f"roll plant.xlsx plan.xlsx -o {target}").exit_code, Path(target).read_bytes()) == (2, before)


def test_a_plan_that_lacks_the_first_month_is_refused(roll, run):
    roll()
    write_sheets("late.xlsx", Schedule=[["part", "2027-02"], ["Gear", 1]])
    result = run("roll plant.xlsx late.xlsx -o other.xlsx")
    assert (result.exit_code, "does not cover 2027-01" in said(result)) == (2, True)
