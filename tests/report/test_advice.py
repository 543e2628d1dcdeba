"""Advice promises no more than holds in whole units, lots and shifts."""

from dataclasses import replace

import openpyxl
import pytest

from prodplan.planning.outcome import Tradeoff
from prodplan.planning.planner import plan_plant
from prodplan.report.excel.book import Book
from prodplan.report.plan.content import PlanContent
from prodplan.report.plan.findings import how_near_the_best
from prodplan.report.study.overtime import least_overtime
from prodplan.report.table import Table, Words
from prodplan.report.text import shorten_prose
from tests.plants import tiny_plant
from tests.report.examples import SATURDAYS, sentence, summary_of
from tests.report.test_lots import SHIFTS, content_of, gears, with_floors


@pytest.mark.parametrize(
    ("whole_share", "words"),
    [
        (1, "none has less lateness"),
        (1 / 1.005, "The lateness is within 0.5% of the least possible."),
        (1 / 1.2, "at most 20% above the least possible"),
        (0.1, "It is not proven that so much lateness is unavoidable."),
    ],
)
def test_a_short_plan_gives_only_the_tighter_gap(whole_share, words):
    outcome = plan_plant(gears([95], setup_hours=10))
    late = outcome.schedule.aims["late"]
    text = how_near_the_best(with_floors(outcome, late / 10, late * whole_share), outcome.schedule)
    assert words in text
    assert "900%" not in text


@pytest.mark.parametrize(("machines", "claims"), [(SATURDAYS, 1), (SHIFTS, 0)])
def test_no_least_share_is_promised_of_overtime_in_steps(machines, claims):
    base = plan_plant(gears([104], machines=machines))
    assert len(list(least_overtime(Tradeoff(least_share=0.2, points=()), base))) == claims


@pytest.mark.parametrize(("multiple", "is_promised"), [(0, True), (10, False)])
def test_no_saving_is_promised_of_hours_that_may_hold_no_multiple(multiple, is_promised):
    content = content_of(gears([60, 130], **({"lot_multiple": multiple} if multiple else {})))
    assert any(action.startswith("Free up") for action in content.summary.actions) == is_promised
    headers = [column.header for column in content.loads.bottlenecks().columns]
    assert ("Saved by those hours" in headers) == is_promised


def test_a_rate_that_holds_for_less_than_a_step_is_no_bottleneck():
    loads = content_of(gears([0, 103], machines=SHIFTS)).loads
    assert loads.values.rate.any()
    assert not len(loads.bottlenecks())


@pytest.mark.parametrize("has_hours", [True, False])
def test_a_part_that_is_short_only_with_the_hours_added_is_not_called_short_now(has_hours):
    def plan(pumps):
        return plan_plant(tiny_plant({"Gear": [120], "Pump": [pumps]}, parts={"Pump": {"max_production": 0}}))

    now, other = plan(0), plan(5)
    outcome = replace(now, cured=other.cured, cure=now.cure * has_hours)
    about_pumps = [action for action in PlanContent(outcome).summary.actions if "Pump" in action]
    assert len(about_pumps) == has_hours
    assert all(text.startswith("With those hours added, the plan found is short of") for text in about_pumps)


def test_a_row_is_as_high_as_its_wrapped_prose(tmp_path):
    book = Book("Plan")
    book.add_table(Table("Built ahead", [Words("Why", ["Short.", "word " * 30], wraps=True)]))
    book.save(tmp_path / "plan.xlsx")
    rows = openpyxl.load_workbook(tmp_path / "plan.xlsx").active.row_dimensions
    assert (rows[2].height, rows[3].height) == (None, 30)


@pytest.mark.parametrize(("total", "is_told"), [(5, True), (20, False)])
def test_overtime_that_the_total_limit_leaves_unused_is_told_of(total, is_told):
    plant = tiny_plant({"Gear": [130]}, machines=SATURDAYS, settings={"total_overtime_limit": total})
    advice = (
        "Consider raising total_overtime_limit in Jan: it leaves overtime unused on Lathe, where hours are "
        "missing."
    )
    assert (advice in summary_of(plant).actions) == is_told


def test_with_lots_the_hours_to_find_are_not_called_the_fewest():
    assert "are enough, and may be more than is needed" in summary_of(gears([95], setup_hours=10)).actions[0]
    assert "more than is needed" not in summary_of(gears([105])).actions[0]


@pytest.mark.parametrize(("fractional", "units"), [(False, "6 units"), (True, "5.5 units")])
def test_late_units_are_rounded_up_where_they_are_whole(fractional, units):
    summary = summary_of(gears([106], opening_stock=0.5), fractional=fractional)
    assert f"Gear has {units} late" in sentence(summary.actions, "Warn customers")
    assert summary.findings[0].startswith(f"Late in all: {units}")


def test_prose_is_cut_at_a_word():
    assert shorten_prose("Late from 2027-05, never made", 15) == "Late from…"


def test_hours_with_which_no_better_plan_was_found_are_not_called_a_cure():
    outcome = plan_plant(gears([95], setup_hours=10))
    advice = PlanContent(replace(outcome, cured=outcome.schedule)).summary.actions[0]
    assert "to try for less shortage" in advice
    assert "found no better plan with them" in advice
