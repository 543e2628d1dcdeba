"""The files that the page hands out."""

from collections.abc import Sequence
from pathlib import Path

import xlsxwriter

from prodplan.plant.changes import describe
from prodplan.plant.scenario import Change, Scenario
from prodplan.report.excel.plan import write_plan_workbook
from prodplan.web.answer import Answer
from prodplan.workbook.layout import SCENARIOS
from prodplan.workbook.template import as_typed


def write_plan(answer: Answer, path: Path) -> None:
    changed = f"Planned with changes that the plant's workbook does not have: {describe(answer.changes)}."
    write_plan_workbook(answer.content, path, [changed] if answer.changes else [])


def write_scenarios(scenarios: Sequence[Scenario], path: Path) -> None:
    """As a Scenarios sheet, to copy into the plant's workbook."""
    with xlsxwriter.Workbook(
        path, {"in_memory": True, "strings_to_formulas": False, "strings_to_urls": False}
    ) as book:
        sheet, columns = book.add_worksheet(SCENARIOS.title), ["scenario", *Change.model_fields]
        sheet.write_row(0, 0, columns, book.add_format({"bold": True}))
        sheet.set_column(0, columns.index("month"), 20, book.add_format({"num_format": "@"}))
        rows = (
            [scenario.name, *change.model_dump().values()]
            for scenario in scenarios
            for change in scenario.changes
        )
        for row, values in enumerate(rows, 1):
            for column, value in enumerate(map(as_typed, values)):
                # Left to choose, XlsxWriter would take a name such as {=1} for a formula.
                (sheet.write_string if isinstance(value, str) else sheet.write)(row, column, value)
