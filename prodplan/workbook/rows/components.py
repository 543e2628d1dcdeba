"""Reads Components, the bill of materials."""

from prodplan.plant.checks import repeats
from prodplan.plant.faults import quoted
from prodplan.workbook.loose_spelling import mentions
from prodplan.workbook.rows.columns import ColumnReader, Context, Rows
from prodplan.workbook.tables.table import InputTable


def read_components(table: InputTable, context: Context) -> Rows:
    reader, findings = ColumnReader(table, context), context.findings
    columns = reader.columns()
    reader.require("quantity", columns["quantity"])
    if (base := table.qualifiers.get("base_quantity")) is not None:
        pairs = zip(
            columns["quantity"], reader.figures(base, "base_quantity", zero_is_blank=True), strict=True
        )
        columns["quantity"] = [quantity and quantity / (size or 1) for quantity, size in pairs]
        findings.notice(f"{table.name}: the quantities were divided by {quoted(table.title(base))}")
    rows = reader.as_rows(columns, table.rows)
    copies = [
        rows.cell_name(again, "component")
        for _, again in repeats([(row.part, row.component, row.quantity) for row in rows.values])
    ]
    if copies and any(mentions(table.title(column), "level, lvl, nivel") for column in table.spare):
        findings.alert(
            copies[0],
            "this row repeats an earlier one, and they were added up. A bill that is exploded by level lists "
            "an assembly once for each place where it is used: give each assembly's rows just once.",
        )
    elif copies:
        findings.notice(f"{table.name}: rows that repeat an earlier one were added to it", *copies)
    return rows
