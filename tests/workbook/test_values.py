"""Codes and figures as planners type them."""

from datetime import date

import pytest

from prodplan.workbook.reader import read_plant
from tests.workbook.books import Formula, Shown, add_column, refused, rename, save_csv, save_xlsx


def test_a_code_is_the_same_as_a_number_and_as_text(book, read):
    rename(book, "A-1", 1001)
    book["Routing"][1][0], book["Routing"][2][0], book["Demand"][1][0] = "1001 ", 1001.0, "\u00a01001.0"
    plant = read(book)
    assert (plant.parts[0].part, plant.routing[0].part, plant.routing[1].part) == ("1001",) * 3
    assert plant.demand["1001"] == (40, 60, 0, 25)


@pytest.mark.parametrize(
    ("cell", "code"),
    [
        (Shown(123, "000000"), "000123"),
        (Shown(1234567, "000000"), "1234567"),
        (Shown(45, '"P-"000\\-00'), "P-000-45"),
        (Shown(1001, "#,##0.00"), "1001"),
        (7891234567890, "7891234567890"),
        (7.5, "7.5"),
        ('="00123"', "00123"),
        *(
            (text, text)
            for text in ("7.0", "NA", "00123", "1E5", "=1+1", "#10", "null", "Item", "-", "a\x07b")
        ),
    ],
)
def test_codes_stay_as_they_are_shown(cell, code, book, read):
    rename(book, "A-1", cell)
    plant = read(book)
    assert plant.parts[0].part == plant.routing[0].part == next(iter(plant.demand)) == code


def test_codes_that_differ_only_slightly_are_different_parts(book, read):
    for old, new in (("A-1", "7.0"), ("B-2", 7), ("C-3", "07")):
        rename(book, old, new)
    assert list(read(book).demand) == ["7.0", "7", "07"]


def test_machines_may_be_numbers(book, read):
    rename(book, "Lathe", 410)
    assert read(book).routing[0].machine == "410"


def test_a_name_in_another_case_is_taken_with_a_notice(book, reads_as_clean):
    book["Routing"][1][1] = "LATHE"
    assert '"LATHE" as "Lathe"' in reads_as_clean(book)


@pytest.mark.parametrize(
    ("cell", "expected"),
    [(date(2026, 3, 12), "into a date"), (12345678901234567890.0, "rounded this long code")],
)
def test_a_code_that_excel_has_spoiled(cell, expected, book, only_fault):
    book["Routing"][1][0] = cell
    message = only_fault(book)
    assert message.startswith("Routing!A2")
    assert expected in message


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("13,75", 13.75),
        ("1.234,50", 1234.5),
        ("1,234.50", 1234.5),
        ("1 234", 1234),
        ("1\u202f234,5", 1234.5),
        ("1'234.5", 1234.5),
        ("1.234.567", 1234567),
        ("12,34,567", 1234567),
        ("0,125", 0.125),
        ("R$ 12,00", 12),
        ("$1,200.00", 1200),
        ("12,5 €", 12.5),
        (" 12 ", 12),
        ("1.5E+3", 1500),
        (".5", 0.5),
        ("-", 0),
        (" R$ -   ", 0),
        ("−5", -5),
        ("(5)", -5),
        ("5-", -5),
        ("-$5", -5),
    ],
)
def test_numbers_as_text(text, value, book, read):
    book["Parts"][1][3] = text
    assert read(book).parts[0].opening_stock == value


@pytest.mark.parametrize(
    "cell",
    [
        "ten",
        "n/a",
        "12 boxes",
        "1-2",
        "1,2,3",
        "1.234.5",
        "12 34",
        "nan",
        "1_000",
        "1e999",
        "²",
        True,
        date(2027, 5, 1),
    ],
)
def test_text_where_a_number_belongs(cell, book, only_fault):
    book["Demand"][2][3] = cell
    assert only_fault(book).startswith("Demand!D3: quantity must be a number")


@pytest.mark.parametrize("text", ["1,234", "1.234"])
def test_a_separator_that_nothing_settles(text, book, only_fault):
    book["Demand"][3][1] = text
    assert only_fault(book).startswith(f'Demand!B4: "{text}" could be 1234 or 1.234')


@pytest.mark.parametrize(
    ("text", "elsewhere", "value"),
    [
        ("1,234", "13.75", 1234),
        ("1,234", "13,75", 1.234),
        ("1.234", "13,75", 1234),
        ("1.234", "13.75", 1.234),
    ],
)
def test_another_number_settles_the_separator(text, elsewhere, value, book, read):
    book["Demand"][3][1], book["Parts"][1][2] = text, elsewhere
    plant = read(book)
    assert plant.demand["C-3"][0] == value
    assert f'"{text}" as {value}' in plant.notices[0]


def test_codes_and_numbers_that_disagree_settle_nothing(book, only_fault):
    book["Demand"][3][1] = "1,234"
    rename(book, "A-1", "7.5")
    assert "could be" in only_fault(book)
    book["Parts"][1][2], book["Parts"][2][2] = "13,75", "1234.5"
    assert "could be" in only_fault(book)


def test_a_point_is_decimal_in_a_comma_separated_file_only(tmp_path):
    book = {
        "Parts": [["part", "unit_cost"], ["A", 1.125]],
        "Machines": [["machine", "regular_hours"], ["M", 10]],
        "Routing": [["part", "machine", "hours_per_unit"], ["A", "M", 1]],
        "Demand": [["part", "Jan"], ["A", 5]],
    }
    assert read_plant(save_csv(book, tmp_path / "commas")).parts[0].unit_cost == 1.125
    assert "could be 1125 or 1.125" in str(refused(save_csv(book, tmp_path / "semicolons", ";")))


def test_a_dash_for_a_limit_is_zero_with_a_notice(book, read):
    add_column(book["Parts"], "max_stock", "-")
    plant = read(book)
    assert plant.parts[0].max_stock == 0
    assert "max_stock" in plant.notices[0]


@pytest.mark.parametrize(
    ("title", "cell"),
    [
        ("utilization", "75%"),
        ("utilization", "75,0 %"),
        ("utilization", Shown(0.75, "0%")),
        ("Utilization (%)", 75),
        ("Utilization (%)", 0.75),
        ("Utilization (%)", Shown(0.75, "0.0%")),
    ],
)
def test_percentages(title, cell, book, reads_as_clean):
    book["Machines"][0][2], book["Machines"][2][2] = title, cell
    reads_as_clean(book)


def test_a_setting_in_percent(book, reads_as_clean, only_fault):
    book["Settings"][1] = ["Holding rate (%)", 2]
    reads_as_clean(book)
    book["Settings"][1][1] = 0.5
    assert only_fault(book).startswith("Settings!B2: under this header, 0.5 could be 0.5% or 50%")


def test_utilization_of_75_is_offered_as_a_percentage(book, only_fault):
    book["Machines"][2][2] = 75
    assert only_fault(book) == (
        "Machines!C3: utilization is 75, but must be at most 1. If you mean 75%, write 75% or 0.75."
    )


@pytest.mark.parametrize("cell", ["10%", Shown(0.1, "0%")])
def test_a_percentage_is_no_quantity(cell, book, only_fault):
    add_column(book["Parts"], "safety_stock", cell)
    assert only_fault(book).startswith("Parts!E2: safety_stock cannot be a percentage")


@pytest.mark.parametrize(
    ("hours", "per_unit"),
    [
        ("160:00", "0:45"),
        ("160:00:00", "00:45:00"),
        (Shown(160 / 24, "[h]:mm"), Shown(0.75 / 24, "h:mm")),
        (Shown(160 / 24, "h:mm:ss"), Shown(0.75 / 24, "mm:ss")),
        (Shown(160, '0 "hours"'), Shown(0.75, "[Red]0.00\\h")),
    ],
)
def test_hours_as_durations(hours, per_unit, book, reads_as_clean):
    book["Machines"][1][1], book["Routing"][1][2] = hours, per_unit
    reads_as_clean(book)


def test_a_duration_among_minutes_is_refused(book, only_fault):
    book["Routing"][0][2], book["Routing"][1][2] = "minutes_per_unit", "0:45"
    assert only_fault(book).startswith("Routing!C2: minutes_per_unit is not in hours")


@pytest.mark.parametrize(
    ("sheet", "column", "title"),
    [
        ("Routing", 2, "hours_per_unit (min)"),
        ("Machines", 1, "Regular hours (per day)"),
        ("Parts", 3, "Opening stock (weeks)"),
        ("Parts", 3, "Opening stock (R$)"),
        ("Parts", 2, "Unit cost (000s)"),
        ("Demand", 1, "2026-11 (USD)"),
    ],
)
def test_a_unit_that_would_change_the_figures(sheet, column, title, book, only_fault):
    book[sheet][0][column] = title
    assert only_fault(book).startswith(f"{sheet}!{'ABCD'[column]}1: the header says")


@pytest.mark.parametrize(
    ("sheet", "row", "column", "cell", "expected"),
    [
        ("Parts", 1, 2, -1, "Parts!C2: unit_cost is -1, but must be at least 0."),
        ("Parts", 1, 2, 1e300, "Parts!C2: unit_cost is 1e+300, but must be at most 1,000,000,000,000."),
        ("Machines", 1, 1, "unlimited", "Machines!B2: regular_hours cannot be unlimited. Give a number."),
        ("Routing", 1, 2, -1, "Routing!C2: hours_per_unit is -1, but must be at least 0."),
        ("Settings", 2, 1, -1, "Settings!B3: saturday_cost is -1, but must be at least 0."),
    ],
)
def test_figures_out_of_range(sheet, row, column, cell, expected, book, only_fault):
    book[sheet][row][column] = cell
    assert only_fault(book) == expected


def test_yes_and_no(book, read, only_fault):
    add_column(book["Parts"], "whole_units", "Não", True, 0)
    assert [row.whole_units for row in read(book).parts] == [False, True, False]
    book["Parts"][1][-1] = "maybe"
    assert only_fault(book).startswith('Parts!E2: "maybe" is neither yes nor no')


def test_formulas_with_stored_values(book, reads_as_clean):
    book["Demand"][1] = [
        Formula("=Parts!A2", "A-1"),
        Formula("=SUM(Orders!B2:B9)", 40),
        60,
        Formula("=0*1", 0),
        25,
    ]
    book["Demand"].append([None, 0, 0, 0, 0])
    assert "formulas that store 0, such as D2" in reads_as_clean(book)


def test_a_placeholder_zero_is_refused(book, only_fault):
    book["Demand"][1][1] = Formula("=20*2")
    assert only_fault(book).startswith("Demand!B2: the formula has no stored value")


@pytest.mark.parametrize("error", ["#REF!", "#N/A", "#DIV/0!", "#NAME?"])
@pytest.mark.parametrize(("row", "column", "cell"), [(1, 1, "B2"), (2, 0, "A3"), (0, 4, "E1")])
def test_error_cells(error, row, column, cell, book, only_fault):
    book["Demand"][row][column] = Formula("=Gone!A1", error)
    assert only_fault(book).startswith(f"Demand!{cell}: the cell holds the error {error}")


def test_a_row_of_nothing_but_errors_is_not_blank(book, tmp_path):
    book["Demand"][3] = [Formula("=Gone!A1", "#REF!")] * 5
    assert len(refused(save_xlsx(book, tmp_path / "plant.xlsx")).faults) == 5
