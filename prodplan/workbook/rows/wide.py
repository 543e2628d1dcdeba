"""What the cross tables share: Demand with a column for each month, and Routing as a matrix."""

from collections.abc import Hashable, Sequence

from prodplan.plant.checks import repeats
from prodplan.plant.faults import quoted
from prodplan.plant.fields import Part
from prodplan.workbook import spelling, vocabulary
from prodplan.workbook.findings import Findings
from prodplan.workbook.tables.table import InputTable
from prodplan.workbook.tables.totals import mentions_total
from prodplan.workbook.values.numbers import may_be_a_figure


def data_columns(table: InputTable, findings: Findings) -> list[int]:
    """The table's other columns, without those headed as a total or as describing the part."""
    kept = []
    for column in table.others:
        title = table.title(column)
        describes = spelling.is_listed(title, vocabulary.DESCRIPTIVE)
        if mentions_total(title):
            skip_column(table, column, findings, is_total=True)
        elif describes or spelling.best_column(title, Part.model_fields):
            skip_column(table, column, findings)
        else:
            kept.append(column)
    return kept


def skip_column(table: InputTable, column: int, findings: Findings, is_total: bool = False) -> None:
    why = "total columns were skipped" if is_total else "columns that were not used"
    findings.notice(f"{table.name}: {why}", quoted(table.title(column)))


def holds_figures(table: InputTable, column: int) -> bool:
    return any(map(may_be_a_figure, table.cells(column)))


def report_repeated_parts(
    table: InputTable, parts: Sequence[str | None], keys: Sequence[Hashable], findings: Findings
) -> None:
    for first, again in repeats(keys):
        if parts[again] is not None:
            cells = (table.cell_name(table.rows[at], "part") for at in (first, again))
            findings.fault(
                "given twice", f"part {quoted(parts[again])} is given twice. Keep one row.", *cells
            )
