"""How long a period is, in what order periods come, and that no demand is lost on the way."""

from datetime import date, timedelta

import pytest

from prodplan.plant.period_labels import period_word
from tests.workbook.exports import WEEKLY, all_alerts, export

PER_WEEK = "machine|Hours per week / Saw|40 / Mill|40"
FRIDAYS = [date(2027, 4, 16) + timedelta(weeks=week) for week in range(4)]


def lines(header, periods, order=None):
    """CAM's demand is 1, 2, 3 and so on."""
    order = order or range(len(periods))
    return " / ".join([f"part|{header}|Qty", *(f"CAM|{periods[at]}|{at + 1}" for at in order)])


@pytest.mark.parametrize(
    ("header", "weeks"),
    [
        ("Week", ["CW51", "CW52", "CW01", "CW02"]),
        ("period", ["2027-W51", "2027-W52", "2028-W01", "2028-W02"]),
        ("Week", ["W51/27", "W52/27", "W01/28", "W02/28"]),
        ("Semana", ["Sem 51", "Sem 52", "Sem 1", "Sem 2"]),
        ("month", ["27W51", "27W52", "28W01", "28W02"]),
        ("Week", [202751, 202752, 202801, 202802]),
        ("Period", [202751, 202752, 202801, 202802]),
        ("Calendar week", ["'51.2027", 52.2027, "01/2028", "2028-02"]),
        ("Week", [51, 52, 1, 2]),
        ("Year|Week", ["2027|51", "2027|52", "2028|1", "2028|W2"]),
    ],
)
def test_weeks_run_in_order_over_the_end_of_a_year(header, weeks, read):
    plant = read(export(Demand=lines(header, weeks, [2, 0, 3, 1]), Machines=PER_WEEK))
    assert (plant.period, plant.demand["CAM"], all_alerts(plant)) == ("week", (1, 2, 3, 4), [])


def test_other_sheets_may_spell_weeks_differently(read):
    by_week = "machine|Week|regular_hours / Saw|CW 14|1 / Saw|202715|2 / Saw|2027-04-19|3 / Saw|W30|4"
    plant = read(export(Demand=WEEKLY, Machines_by_month=by_week))
    assert [(row.month, row.regular_hours) for row in plant.machines_by_month] == [
        ("W14", 1),
        ("W15", 2),
        ("W16", 3),
    ]


@pytest.mark.parametrize(
    "demand",
    [
        lines("Year|Month", ["2027|11", "2027|Dec", "2028|1", "2028|2"], [3, 1, 0, 2]),
        lines("Ano|Mês", ["2027|nov", "|dez", "2028|jan", "|fev"]),
        "|2027||2028 / part|Nov|Dec|Jan|Feb / CAM|1|2|3|4",
        "part|2027|2027|2028|2028 / |11|12|1|2 / CAM|1|2|3|4",
        "Sum of Qty|Column Labels / |2027||2027 Total|2028||2028 Total|Grand Total / Row "
        "Labels|Nov|Dec||Jan|Feb / CAM|1|2|3|3|4|7|10",
        "part|Year|Jan|Feb|Nov|Dec / CAM|2027|||1|2 / CAM|2028|3|4",
    ],
)
def test_years_apart_from_their_months(demand, read):
    plant = read(export(Demand=demand))
    assert plant.months == ("2027-11", "2027-12", "2028-01", "2028-02")
    assert (plant.demand["CAM"], all_alerts(plant)) == ((1, 2, 3, 4), [])


@pytest.mark.parametrize(
    ("header", "sheets", "period", "is_settled"),
    [
        ("Due date", {"Machines": "machine|Hours per month / Saw|90 / Mill|90"}, "month", True),
        ("month", {"Machines": "machine|working_days|hours_per_day / Saw|21|8 / Mill|21|8"}, "month", True),
        ("Due date", {"Machines": PER_WEEK}, "week", True),
        ("Due date", {"Machines": "machine|working_days|hours_per_day / Saw|5|8 / Mill|5|8"}, "week", True),
        ("Week", {}, "week", True),
        ("month", {}, "week", True),
        ("Due date", {}, "month", False),
        ("Date", {}, "week", False),
    ],
)
def test_dates_a_week_apart_follow_the_hours(header, sheets, period, is_settled, read):
    plant = read(export(Demand=lines(header, FRIDAYS), **sheets))
    assert (plant.period, plant.demand["CAM"]) == (period, (6, 4) if period == "month" else (1, 2, 3, 4))
    assert bool(all_alerts(plant)) != is_settled


def test_a_month_without_lines_keeps_its_hours(read):
    plant = read(export(Demand=lines("Due date", ["2027-11-03", "2027-12-20", "2028-03-09"])))
    assert (plant.demand["CAM"], all_alerts(plant)) == ((1, 2, 0, 0, 3), [])


def test_a_month_that_neither_demand_nor_calendar_has_is_left_out(read):
    plant = read(
        export(
            Demand=lines("month", ["2027-06", "2027-07", "2027-09"]),
            Machines="machine|hours_per_day / Saw|8 / Mill|8",
            Calendar="month|working_days / 2027-06|20 / 2027-07|20 / 2027-09|20",
        )
    )
    assert plant.months == ("2027-06", "2027-07", "2027-09")
    assert "2027-08" in plant.alerts[0]


@pytest.mark.parametrize(
    "demand",
    [
        "part|Overdue|2027-04|2027-05 / CAM|9|1|2",
        "part|Atraso|W1|W2 / CAM|9|1|2",
        "part|month|qty / CAM|Past due|9 / CAM|2027-04|1 / CAM|2027-05|2",
    ],
)
def test_past_due_is_an_opening_debt(demand, read):
    plant = read(export(Demand=demand, Settings="setting|value / opening_stock|2"))
    assert (plant.parts[0].opening_stock, plant.demand["CAM"], all_alerts(plant)) == (-7, (1, 2), [])


@pytest.mark.parametrize(
    "demand",
    [
        "part|2024-02|2027-04|2027-05 / CAM|9|1|2",
        "part|Due date|qty / CAM|2024-02-07|5 / CAM|2026-03-01|4 / CAM|2027-04-12|1 / CAM|2027-05-20|2",
        "part|week|qty / CAM|2024-W07|9 / CAM|2027-W14|1 / CAM|2027-W15|2",
    ],
)
def test_a_date_long_gone_lends_no_hours(demand, read):
    plant = read(export(Demand=demand))
    assert (plant.parts[0].opening_stock, plant.demand["CAM"]) == (-9, (1, 2))
    assert "2024" in plant.alerts[0]


@pytest.mark.parametrize(
    ("demand", "expected", "quoted"),
    [
        ("part|W16|W17|W18|Jun 2027|Jul 2027 / CAM|1|2|3|10|20", (3, 3, 10, 20), "W16"),
        ("part|CW12|CW13|Apr|May / CAM|1|2|4|8", (1, 6, 8), "CW12"),
        ("part|2027-05|2027-06|Q3 2027 / CAM|1|2|3", (1, 2, 1, 1, 1), "Q3 2027"),
        ("part|W1|W2|Q2 / CAM|1|2|4", (1, 2, 4), "Q2"),
        ("part|2027-05|2027-06|Later / CAM|1|2|4", (1, 2), "Later"),
        ("part|2027-05|2027-06|Q2 / CAM|1|2|4", (1, 2), "Q2"),
        (lines("month", ["W1", "W2", "Feb"]), (1, 2, 3), "Feb"),
    ],
)
def test_no_demand_vanishes_from_a_mix_of_periods(demand, expected, quoted, read):
    plant = read(export(Demand=demand))
    assert plant.demand["CAM"] == expected
    assert f'"{quoted}"' in all_alerts(plant)[0]


def test_weeks_beside_their_own_month_are_not_counted_twice(read):
    plant = read(export(Demand="part|W14|W15|Apr|W18|W19|May / CAM|1|2|3|4|5|9"))
    assert (plant.demand["CAM"], all_alerts(plant)) == ((3, 9), [])


@pytest.mark.parametrize(
    ("labels", "word"),
    [
        (["2027-01", "2027-02"], "month"),
        (["Jan", "Feb"], "month"),
        (["1", "2"], "month"),
        (["KW 5", "KW 6"], "week"),
        (["2027-01-04", "2027-01-11"], "week"),
        (["2027-01-07", "2027-01-08", "2027-01-11"], "day"),
        (["1T27", "2T27"], "quarter"),
        (["2027-01", "2027-04", "2027-07"], "quarter"),
        (["T01", "T02"], "period"),
    ],
)
def test_the_word_for_a_period(labels, word):
    assert period_word(labels) == word
