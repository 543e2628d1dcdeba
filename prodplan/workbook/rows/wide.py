"""What the cross tables share: Demand with a column for each month, and Routing as a matrix."""

from collections.abc import Iterable

from prodplan.plant.faults import quoted
from prodplan.workbook import spelling, vocabulary
from prodplan.workbook.column_names import claims
from prodplan.workbook.findings import Findings
from prodplan.workbook.layout import PARTS
from prodplan.workbook.loose_spelling import mentions
from prodplan.workbook.tables.table import InputTable
from prodplan.workbook.tables.totals import mentions_total
from prodplan.workbook.values.numbers import may_be_a_figure

_ABOUT_THE_ROW = "customer, cliente, code, id, price, cost, version, ean"


def data_columns(table: InputTable, columns: Iterable[int], findings: Findings) -> list[int]:
    """The columns without those that are headed as a total, or as saying something else about the part."""
    kept = []
    for column in columns:
        title = table.title(column)
        describes = spelling.is_listed(title, vocabulary.DESCRIPTIVE) or table.is_site(column)
        if mentions_total(title):
            skip_column(table, column, findings, is_total=True)
        elif describes or claims(title, PARTS.names) or mentions(title, _ABOUT_THE_ROW):
            skip_column(table, column, findings)
        else:
            kept.append(column)
    return kept


def skip_column(table: InputTable, column: int, findings: Findings, is_total: bool = False) -> None:
    if is_total:
        findings.notice(f"{table.name}: total columns were skipped", quoted(table.title(column)))
    else:
        table.spare.append(column)


def holds_figures(table: InputTable, column: int) -> bool:
    return any(map(may_be_a_figure, table.cells(column)))
