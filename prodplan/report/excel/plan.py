"""The workbook of a plan."""

from pathlib import Path

from prodplan.report.excel.book import Book
from prodplan.report.excel.front import add_notes, add_summary
from prodplan.report.excel.machines import add_machines
from prodplan.report.machine_hours import MachineHours
from prodplan.report.plan.content import MOST_MONTHS_AT_A_GLANCE, PlanContent
from prodplan.report.plan.parts import month_lists, stock_table
from prodplan.report.table import Kind, Table, Words, across

MOST_MACHINES_ON_SUMMARY = 15


def write_plan_workbook(content: PlanContent, path: Path) -> None:
    outcome, summary = content.outcome, content.summary
    figures, schedule = outcome.figures, outcome.schedule
    is_small = (
        0 < len(figures.machines) <= MOST_MACHINES_ON_SUMMARY
        and len(figures.months) <= MOST_MONTHS_AT_A_GLANCE
    )
    hours = MachineHours(content.loads)
    heat = Table(
        "Load as a share of regular hours",
        [Words("Machine", figures.machines), *across(figures.months, hours.share, Kind.LOAD)],
        "Above 100% is overtime.",
    )
    book = Book(summary.title)
    front = add_summary(book, summary, *([heat] if schedule and is_small else []))
    for table in content.decisions:
        book.add_table(table)
    if schedule:
        book.add_table(stock_table(outcome.terms, schedule))
    if figures.machines:
        add_machines(book, hours)
    for table in content.details:
        book.add_table(table)
    add_notes(book, summary)
    if schedule:
        for table in month_lists(figures, schedule):
            book.add_table(table)
    front.contents()
    book.save(path)
