"""The workbook of a report that is only a summary and tables."""

from collections.abc import Sequence
from pathlib import Path

from prodplan.report.excel.book import Book
from prodplan.report.excel.front import add_notes, add_summary, finish_summary
from prodplan.report.summary import Summary
from prodplan.report.table import Table


def write_tables_workbook(summary: Summary, tables: Sequence[Table], path: Path) -> None:
    book = Book(summary.title)
    front = add_summary(book, summary)
    for table in tables:
        book.add_table(table)
    add_notes(book, summary)
    finish_summary(front, summary)
    book.save(path)
