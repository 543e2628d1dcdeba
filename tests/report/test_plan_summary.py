from datetime import date

import pytest

from prodplan.planning.planner import plan_plant
from prodplan.report.document import plan_document
from prodplan.report.plan.content import PlanContent
from prodplan.report.plan.parts import stock_table
from prodplan.report.summary import Tone
from prodplan.report.terminal import summary_lines
from tests.plants import random_plant, tiny_plant
from tests.report.examples import (
    SATURDAYS,
    fitting_plant,
    infeasible_plant,
    sentence,
    short_plant,
    summary_of,
)


def test_a_fitting_plan_gives_its_cost_and_what_to_do():
    summary = summary_of(fitting_plant())
    assert summary.tone is Tone.GOOD
    assert summary.findings[0] == "Total cost 90.00: holding stock 40.00, overtime 50.00."
    book, build, free_up = summary.actions
    assert book == "Book 10 h of overtime (Saturday 10 h). All of it is on Lathe in Feb."
    assert "40 units of Gear in Jan" in build
    assert (
        free_up
        == "Free up 10 h of regular time on Lathe in Feb if you can: that saves about 50.00, at 5.00 an hour."
    )


def test_a_short_plan_says_what_is_late_and_which_hours_cure_it():
    summary = summary_of(short_plant())
    assert summary.tone is Tone.BAD
    assert summary.verdict == "Short: not everything fits. 1 part is late."
    assert summary.actions[0].startswith("Find 10 h on Lathe in Feb")
    assert "Gear has 10 units late in Feb, never made" in summary.actions[1]


def test_customers_are_warned_from_the_first_late_month():
    summary = summary_of(tiny_plant({"Gear": [100, 110, 150]}))
    assert "Gear has 70 units late from Feb, 60 of them never made" in summary.actions[1]


def test_a_shortage_that_hours_cannot_cure_asks_for_none():
    summary = summary_of(tiny_plant({"Gear": [50]}, parts={"Gear": {"max_production": 30}}))
    assert "max_production" in summary.actions[0]
    assert not any(action.startswith("Find") for action in summary.actions)


@pytest.mark.parametrize(
    ("price", "state"), [({"lost_sale_cost": 2}, "partly unsold"), ({"late_cost": 2}, "late")]
)
def test_what_goes_short_for_its_price_is_not_reported_as_all_met(price, state):
    summary = summary_of(tiny_plant({"Gear": [110, 0]}, parts={"Gear": price}, machines=SATURDAYS))
    assert summary.tone is Tone.CAUTION
    assert summary.verdict.endswith(f"1 part is {state}.")
    assert f"Gear has 10 units {state.split()[-1]} in Jan" in summary.actions[0]


def test_an_infeasible_plant_gets_the_hours_missing():
    summary = summary_of(infeasible_plant())
    assert summary.verdict.startswith("No plan")
    assert summary.actions[0].startswith("Find 10 h on Lathe in Jan")


def test_an_infeasible_plant_names_the_firm_orders_in_the_way_the_largest_first():
    plant = tiny_plant(
        {"Pin": [0], "Gear": [0], "Plate": [0], "Shaft": [50]},
        parts={"Pin": {"min_production": 20}, "Gear": {"min_production": 90}, "Plate": {"min_production": 5}},
        machines={"Lathe": {}, "Saw": {}},
        times={"Plate": {"Saw": 1}},
    )
    assert summary_of(plant).actions[1].endswith("that of Gear and Pin.")


def test_hours_to_find_are_rounded_up():
    summary = summary_of(tiny_plant({"Gear": [100.01]}), fractional=True)
    assert summary.actions[0].startswith("Find 0.1 h")


def test_a_few_seconds_of_overtime_are_not_worth_booking():
    summary = summary_of(tiny_plant({"Gear": [100.001]}, machines=SATURDAYS), fractional=True)
    assert not any(action.startswith("Book") for action in summary.actions)
    assert summary.headlines["Overtime"] == "0 h"


def test_the_cost_of_whole_units_stands_beside_the_bound():
    summary = summary_of(tiny_plant({"Gear": [10.5]}, parts={"Gear": {"production_cost": 2}}))
    assert "below 21.00" in summary.findings[2]
    assert "whole units add 1.50 (7.1%)" in summary.findings[2]


def test_default_weights_make_a_score_and_never_a_cost():
    summary = summary_of(random_plant(1, money=False))
    assert summary.findings[0].startswith("Total score")
    assert [column.header for column in summary.tables[0].columns] == ["Kind", "Points", "Share"]
    assert "points" in summary.actions[-1]
    assert any("1.25 for each Saturday hour" in assumption for assumption in summary.assumptions)


@pytest.mark.parametrize("load", [0.9, 1.5])
@pytest.mark.parametrize(("width", "height"), [(99, 25), (119, 25)])
def test_the_terminal_summary_fits_one_screen(load, width, height):
    summary = summary_of(random_plant(2, parts=20, machines=4, load=load, rich=True))
    lines = summary_lines(summary, width, height)
    assert len(lines) <= height
    assert max(map(len, lines)) <= width
    assert "What to do" in lines


def all_words(content):
    summary = content.summary
    tables = [*summary.tables, *content.decisions, *content.details]
    tables.append(stock_table(content.outcome.terms, content.outcome.schedule))
    texts = [summary.verdict, summary.scope, *summary.findings, *summary.actions, *summary.assumptions]
    for table in tables:
        texts += [table.title, table.caption]
        texts += [text for column in table.columns for text in (column.header, *table.texts(column))]
    return " ".join(texts)


@pytest.mark.parametrize("plant", [fitting_plant, short_plant])
def test_a_plan_by_weeks_never_speaks_of_months(plant):
    words = all_words(PlanContent(plan_plant(plant().model_copy(update={"months": ("CW01", "CW02")}))))
    assert "week's need" in words
    assert "month" not in words.replace("Machines by month", "").lower()


@pytest.mark.parametrize(("currency", "total"), [("€", "€90.00"), ("BRL", "BRL 90.00")])
def test_money_is_shown_with_its_currency(currency, total):
    summary = summary_of(tiny_plant({"Gear": [60, 150]}, machines=SATURDAYS, settings={"currency": currency}))
    assert summary.findings[0].startswith(f"Total cost {total}:")
    assert summary.tables[0].columns[1].header == f"Cost ({currency})"


def test_a_summary_gives_the_file_the_date_and_the_rates_in_force():
    plant = tiny_plant(
        {"Gear": [60, 90]},
        parts={"Gear": {"holding_cost": None, "holding_rate": 0.025}},
        machines={
            "Lathe": SATURDAYS["Lathe"] | {"regular_hours": None, "working_days": 20, "hours_per_day": 8}
        },
    )
    assert summary_of(plant.model_copy(update={"source": "works.xlsx"})).findings[-1] == (
        f"Planned from works.xlsx on {date.today()} (solver: GGUB). Rates: holding 2.5% of value a month; "
        "Saturday 5.00 an hour; utilization 75% (the default)."
    )
    assert "(solver: HiGHS)" in summary_of(plant, solver="highs").findings[-1]


def test_a_simple_schedule_that_does_not_fit_is_never_called_cheaper():
    plant = tiny_plant({"Gear": [0, 150]}, parts={"Gear": {"holding_cost": 50}})
    said = sentence(summary_of(plant).findings, "Making each")
    assert said == "Making each month's need in that month would not fit: it would lack 50 h."


def test_a_plan_with_an_alert_is_not_called_ready():
    clean = tiny_plant({"Gear": [60, 70]})
    assert summary_of(clean).actions[0].startswith("Release")
    outcome = plan_plant(
        clean.model_copy(update={"alerts": ("Shifts was left out.",), "notices": ("Buyer.",)})
    )
    summary, document = PlanContent(outcome).summary, plan_document(outcome)
    assert (summary.tone, summary.alerts, summary.warnings) == (
        Tone.CAUTION,
        ["Shifts was left out."],
        ["Buyer."],
    )
    assert "may be wrong" in summary.verdict
    assert "release" not in " ".join(summary.actions).lower()
    assert (document["alerts"], document["warnings"]) == (summary.alerts, [*summary.alerts, "Buyer."])


def test_every_machine_and_month_of_the_cure_reaches_the_smallest_screen():
    names = [f"Press {letter}" for letter in "ABCDEF"]
    plant = tiny_plant(
        {name: [110, 120, 130] for name in names},
        machines={name: {} for name in names},
        times={name: {name: 1} for name in names},
    )
    shown = " ".join(" ".join(summary_lines(summary_of(plant), 79, 10)).split())
    assert all(f"on {name}, 10 h in Jan, 20 h in Feb and 30 h in Mar" in shown for name in names)


def test_a_part_that_runs_out_is_not_said_to_have_thin_stock():
    summary = summary_of(tiny_plant({"Gear": [100, 100, 50]}, parts={"Gear": {"safety_stock": 30}}))
    assert sentence(summary.actions, "Expect").endswith(
        "no stock at all in Jan and Feb, and is back on target in Mar."
    )


def test_what_is_early_is_marked_in_the_schedule():
    schedule = PlanContent(plan_plant(fitting_plant())).decisions[0]
    assert [list(column.marked) for column in schedule.columns[1:3]] == [[True], [False]]
