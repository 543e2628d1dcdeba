"""Saves a plan or a study as a workbook with a page of the same name beside it.

The pages are imported as they are written, so that those who only plan never wait for Jinja2.
"""

from collections.abc import Callable, Sequence
from functools import partial
from os import PathLike
from pathlib import Path

from prodplan.planning.outcome import Outcome, Study
from prodplan.report.excel.plan import write_plan_workbook
from prodplan.report.excel.study import write_study_workbook
from prodplan.report.excel.tables import write_tables_workbook
from prodplan.report.plan.content import PlanContent
from prodplan.report.saving import PAGE, WORKBOOK, Writer, check_target, save
from prodplan.report.study.content import StudyContent
from prodplan.report.summary import Summary
from prodplan.report.table import Table


def save_plan(plan: Outcome | PlanContent, path: str | PathLike[str]) -> list[Path]:
    """Returns where the two files went: under a free name if `path` is open in a spreadsheet program."""
    from prodplan.report.page.plan import plan_page

    content = plan if isinstance(plan, PlanContent) else PlanContent(plan)
    return _save(Path(path), partial(write_plan_workbook, content), partial(plan_page, content))


def save_study(
    study: Study | StudyContent, path: str | PathLike[str], *, schedules: bool = False
) -> list[Path]:
    """As `save_plan`. With `schedules`, the workbook also has each scenario's full schedule."""
    from prodplan.report.page.study import study_page

    content = study if isinstance(study, StudyContent) else StudyContent(study)
    write_workbook = partial(write_study_workbook, content, schedules=schedules)
    return _save(Path(path), write_workbook, partial(study_page, content))


def save_tables(summary: Summary, tables: Sequence[Table], path: str | PathLike[str]) -> list[Path]:
    """As `save_plan`, for a report that is only a summary and tables."""
    from prodplan.report.page.rendering import tables_page

    write_workbook = partial(write_tables_workbook, summary, tables)
    return _save(Path(path), write_workbook, partial(tables_page, summary, tables))


def _save(path: Path, write_workbook: Writer, page: Callable[[], str]) -> list[Path]:
    check_target(path, WORKBOOK)
    return save(
        path,
        {
            WORKBOOK: write_workbook,
            PAGE: lambda draft: draft.write_text(page(), encoding="utf-8", newline="\n"),
        },
    )
