"""The months of Demand, and how other sheets refer to them."""

from datetime import date, datetime, timedelta

import pytest

from tests.workbook.books import MONTHS, add_column, demand_as_list, with_months

SPELLINGS = [
    [date(2026, 11, 1), date(2026, 12, 1), date(2027, 1, 1), date(2027, 2, 1)],
    [date(2026, 11, 30), date(2026, 12, 31), date(2027, 1, 31), datetime(2027, 2, 28, 23, 59)],
    ["11/2026", "12/2026", "01/2027", "2/2027"],
    ["Nov-26", "Dec-26", "Jan-27", "Feb-27"],
    ["nov/26", "dez/26", "jan/27", "fev/27"],
    ["November 2026", "Dec '26", "enero de 2027", "2027 Feb"],
    ["2026/11", "2026.12", "2027M01", "2027-2"],
    ["11/26", "12/26", "01/27", "02/27"],
    ["01/11/2026", "01/12/2026", "01/01/2027", "01/02/2027"],
    ["11/1/2026", "12/1/2026", "1/1/2027", "2/1/2027"],
    ["2026-11-01 00:00:00", "2026-12-01T00:00", "1-Jan-27", "Feb 1, 2027"],
    [202611, 202612, 202701, 202702],
    [46327, 46357, 46388, 46419],
]
WEEKS = [date(2026, 12, 21) + timedelta(weeks=week) for week in range(4)]


def shuffled_list(book):
    header, *lines = demand_as_list(book["Demand"])
    book["Demand"] = [header, *(lines[at + 4 * part] for part in range(3) for at in (2, 0, 3, 1))]
    return book


@pytest.mark.parametrize("months", SPELLINGS, ids=lambda months: str(months[0]))
def test_spellings(months, book, reads_as_clean):
    reads_as_clean(with_months(book, months, MONTHS))
    reads_as_clean(shuffled_list(book))


@pytest.mark.parametrize(
    "months",
    [*SPELLINGS, ["Nov.", "dezembro", "JAN", "Feb"], [11, 12, 1, 2]],
    ids=lambda months: str(months[0]),
)
def test_other_sheets_may_spell_them_differently(months, book, reads_as_clean):
    with_months(book, MONTHS, months)
    book["Parts by month"][1][1] = "Jan 2027"
    reads_as_clean(book)


@pytest.mark.parametrize(
    ("typed", "elsewhere", "labels"),
    [
        (["Nov", "Dec", "Jan", "Feb"], MONTHS, None),
        (["Aug.", "Sept.", "Oct.", "Nov."], ["ago", "set", "out", "nov"], None),
        ([1, 2, 3, 4], ["1", "02", "3.0", 4], ["1", "2", "3", "4"]),
        ([11, 12, 1, 2], MONTHS, ["11", "12", "1", "2"]),
        (["W8", "W9", "W10", "W11"], ["w08", "W 9", 10, "W11"], None),
        (["W51", "W52", "W01", "W02"], None, None),
        (["Q3 2026", "Q4 2026", "Q1 2027", "Q2 2027"], None, None),
        (["Month 1", "Month 2", "Month 3", "Month 4"], None, None),
        (WEEKS, [day.strftime("%d/%m/%Y") for day in WEEKS], [str(day) for day in WEEKS]),
    ],
)
@pytest.mark.parametrize("as_list", [False, True])
def test_labels_and_their_order(typed, elsewhere, labels, as_list, book, read):
    with_months(book, typed, elsewhere)
    plant = read(shuffled_list(book) if as_list else book)
    assert list(plant.months) == [row.month for row in plant.calendar] == (labels or typed)
    assert plant.demand["B-2"] == (10, 20, 30, 45)
    assert plant.parts_by_month[0].month == plant.months[2]


@pytest.mark.parametrize(
    "typed",
    [
        ["Spring", "Summer", "May", "Later"],
        ["Jan 18", "Jan 25", "Feb 1", "Feb 8"],
        ["W1", "W2", "W3", "Rest"],
    ],
)
def test_plain_labels_stay_as_typed(typed, book, read):
    assert list(read(with_months(book, typed)).months) == typed


def test_plain_labels_in_a_list_keep_their_first_order(book, read):
    with_months(book, ["now", "soon", "later", "last"])
    book["Demand"] = demand_as_list(book["Demand"])
    plant = read(book)
    assert plant.months == ("now", "soon", "later", "last")
    assert "order they first appear" in plant.notices[0]


def test_a_year_given_once_counts_for_its_neighbours(book, reads_as_clean):
    reads_as_clean(with_months(book, ["Nov", "Dec 2026", "Jan", "Feb"], MONTHS))


def test_columns_out_of_order_are_sorted(book, reads_as_clean):
    book["Demand"] = [[row[0], *reversed(row[1:])] for row in book["Demand"]]
    assert "put in order" in reads_as_clean(book)


def test_jan_27_that_excel_took_for_a_day_of_this_year(book, only_fault):
    with_months(book, [date(2026, 11, 26), date(2026, 12, 26), date(2026, 1, 27), date(2026, 2, 27)])
    assert only_fault(book).startswith("Demand!B1: 2026-01 comes after 2026-12")


def test_orders_in_a_list_add_up_by_month(book, reads_as_clean):
    lines = demand_as_list(with_months(book, SPELLINGS[0], MONTHS)["Demand"])
    lines[1][2] = 15
    book["Demand"] = [*lines, ["A-1", date(2026, 11, 1), 5], ["A-1", date(2026, 11, 17), 20]]
    assert "added up by calendar month" in reads_as_clean(book)


def test_rows_outside_the_horizon_are_ignored(book, reads_as_clean):
    book["Calendar"] += [["2027-03", 22], [date(2027, 11, 1), "to do"]]
    book["Parts by month"].append(["A-1", "Oct", 5])
    notices = reads_as_clean(book)
    assert "Calendar: rows for months that are not in Demand were ignored: 2027-03 and 2027-11-01" in notices
    assert "ignored: Oct" in notices


def test_a_calendar_for_the_whole_year_by_number(book, reads_as_clean):
    days = {11: 21, 12: 18, 1: 20, 2: 19}
    book["Calendar"][1:] = [[month, days.get(month, 22)] for month in (11, 12, *range(1, 11))]
    assert "taken as calendar months" in reads_as_clean(book)


def test_numbers_as_positions(book, reads_as_clean):
    assert "first, second and later months" in reads_as_clean(with_months(book, MONTHS, [1, 2, 3, 4]))


@pytest.mark.parametrize(
    ("cell", "expected"),
    [
        (1, '"1" could be 2027-01 or 2026-11'),
        ("Janury 27", 'month "Janury 27" is not in Demand'),
        ("2027-13", 'month "2027-13" is not in Demand'),
        ("02/03/2027", "could have the day or the month first"),
        (None, "this row has no month"),
    ],
)
def test_a_month_that_cannot_be_placed(cell, expected, book, only_fault):
    book["Parts by month"][1][1] = cell
    message = only_fault(book)
    assert message.startswith("Parts by month!B2")
    assert expected in message


@pytest.mark.parametrize("cell", ["2027-01", date(2027, 1, 6)])
def test_a_month_or_a_wrong_day_is_not_a_week(cell, book, only_fault):
    with_months(book, WEEKS)["Parts by month"][1][1] = cell
    assert "is not in Demand" in only_fault(book)


@pytest.mark.parametrize(
    ("column", "title"), [(2, "Xmas"), (4, "Febuary 2027"), (4, "2027-14"), (1, "Nov plan")]
)
def test_a_month_column_that_is_misspelled_is_not_dropped(column, title, book, only_fault):
    book["Demand"][0][column] = title
    assert only_fault(book).startswith(f'Demand!{"ABCDE"[column]}1: "{title}" is not a month')


def test_a_slip_in_a_list_is_not_another_period(book, only_fault):
    book["Demand"] = demand_as_list(book["Demand"])
    book["Demand"][2][1] = "Decmber 2026"
    assert only_fault(book).startswith('Demand!B3: "Decmber 2026" is not a month')


def test_a_month_column_given_twice(book, only_fault):
    add_column(book["Demand"], "Jan-27", 1, 2, 3)
    assert (
        only_fault(book)
        == 'Demand!D1 and Demand!F1: month "2027-01" is given twice. Add them up in one column.'
    )


def test_demand_without_months(book, only_fault):
    book["Demand"] = [row[:1] for row in book["Demand"]]
    assert "no column month, nor a column for each month" in only_fault(book).replace("\n", " ")


def test_numbered_months_with_a_longer_calendar(book, read):
    with_months(book, [1, 2, 3, 4], ["Jan", "Feb", "Mar", "Apr"])["Calendar"].append(["May", 20])
    assert [row.month for row in read(book).calendar] == ["1", "2", "3", "4"]


def test_line_numbers_before_the_part_are_no_period(book, read):
    with_months(book, ["W1", "W2", "W3", "W4"])
    book["Demand"] = [[number or "#", *row] for number, row in enumerate(book["Demand"])]
    assert read(book).months == ("W1", "W2", "W3", "W4")


def test_dates_that_are_neither_months_nor_weeks(book, only_fault):
    with_months(book, [date(2027, 1, 1), date(2027, 1, 15), date(2027, 2, 1), date(2027, 3, 1)])
    assert only_fault(book).startswith("Demand!B1: the dates are from 14 to 28 days apart")
