"""The workbook of a plan."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from prodplan.report.excel.book import Book
from prodplan.report.excel.front import add_notes, add_summary, finish_summary
from prodplan.report.excel.heat import add_heat_map, add_heat_sheet, heat_outline
from prodplan.report.excel.machines import add_machines
from prodplan.report.machine_hours import MachineHours
from prodplan.report.make_lists import make_lists
from prodplan.report.plan.content import PlanContent
from prodplan.report.plan.parts import stock_table

MOST_MACHINES_ON_SUMMARY, MOST_MONTHS_ON_SUMMARY = 15, 6


def write_plan_workbook(content: PlanContent, path: Path, first_findings: Sequence[str] = ()) -> None:
    outcome, hours = content.outcome, MachineHours(content.loads)
    summary = replace(content.summary, findings=[*first_findings, *content.summary.findings])
    figures, schedule = outcome.figures, outcome.schedule
    is_small = (
        len(figures.machines) <= MOST_MACHINES_ON_SUMMARY and len(figures.months) <= MOST_MONTHS_ON_SUMMARY
    )
    book = Book(summary.title)
    front = add_summary(book, summary, [heat_outline(hours)] if hours.charted and is_small else [])
    if hours.charted and is_small:
        add_heat_map(front, hours)
    for table in content.decisions:
        book.add_table(table)
    if schedule:
        book.add_table(stock_table(outcome.terms, schedule))
    if figures.machines:
        add_machines(book, hours)
    if hours.charted and not is_small:
        add_heat_sheet(book, hours)
    for table in content.details:
        book.add_table(table)
    add_notes(book, summary)
    if schedule:
        for table in make_lists(figures, schedule):
            book.add_table(table)
    finish_summary(front, summary)
    book.save(path)
