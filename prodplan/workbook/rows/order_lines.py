"""What is still open of a list of order lines, by their status and by what was delivered."""

from collections import defaultdict

from prodplan.plant.faults import quoted, some_of
from prodplan.workbook import telling_words
from prodplan.workbook.findings import headers_row
from prodplan.workbook.loose_spelling import PREFERRED, is_one_of, match_loosely, mentions
from prodplan.workbook.rows.columns import ColumnReader
from prodplan.workbook.tables.table import InputTable
from prodplan.workbook.values.codes import as_text


def keep_open_lines(reader: ColumnReader) -> None:
    """Before the months are settled, since a line that is done must not bring its month into the plan."""
    table = reader.table
    if "status" in table.qualifiers:
        _keep_by_status(reader, table.qualifiers["status"])
    if not table.is_wide and ("delivered" in table.qualifiers or gives_open_quantity(table)):
        done = {row for row, left in zip(table.rows, open_quantities(reader), strict=True) if left == 0}
        if "delivered" in table.qualifiers:
            done &= {row for row, some in zip(table.rows, _delivered(reader), strict=True) if some}
        if len(done) < len(table.rows):
            table.drop(done, "lines with nothing left to deliver were skipped", reader.findings)


def gives_open_quantity(table: InputTable) -> bool:
    if "quantity" not in table.columns:
        return False
    found = match_loosely(table.title(table.columns["quantity"]), "quantity", table.layout.title)
    return found is not None and PREFERRED <= found.closeness < 0


def open_quantities(reader: ColumnReader) -> list[float | None]:
    table = reader.table
    column = table.columns["quantity"]
    _suspect_money(reader, column)
    ordered = reader.figures(column, "quantity", table.title_with_unit(column), signed=True)
    if "delivered" not in table.qualifiers or gives_open_quantity(table):
        return ordered
    titles = (quoted(table.title(each)) for each in (table.qualifiers["delivered"], column))
    reader.findings.notice(f"{table.name}: " + "{} was taken off {}".format(*titles))
    return [
        quantity if not quantity or not gone else max(quantity - gone, 0) if quantity > 0 else quantity
        for quantity, gone in zip(ordered, _delivered(reader), strict=True)
    ]


def _suspect_money(reader: ColumnReader, column: int) -> None:
    table, title = reader.table, reader.table.title(column)
    is_priced = any(mentions(table.title(other), "price, currency, moeda, moneda") for other in table.spare)
    if is_priced and is_one_of(title, "amount") and column not in table.declared:
        message = f"{quoted(title)} was read as units, but may be money. If it is units, "
        reader.findings.alert(table.header_cell(column), message + headers_row(title, "quantity"))


def _delivered(reader: ColumnReader) -> list[float | None]:
    column = reader.table.qualifiers["delivered"]
    return reader.figures(column, "quantity", reader.table.title_with_unit(column), signed=True)


def _keep_by_status(reader: ColumnReader, column: int) -> None:
    table, findings = reader.table, reader.findings
    rows_of: dict[str, list[int]] = defaultdict(list)
    for row, cell in zip(table.rows, table.cells(column), strict=True):
        rows_of[as_text(cell)].append(row)
    known = f"{telling_words.OPEN}, {telling_words.DOUBTFUL}"
    if mentions(table.title(column), "state, estado") and not any(
        mentions(status, known) for status in rows_of
    ):
        table.spare.append(table.qualifiers.pop("status"))  # the customer's state
        return
    closed = [status for status in rows_of if is_one_of(status, telling_words.CLOSED)]
    unclear = [status for status in rows_of if status and not is_one_of(status, telling_words.OPEN)]
    if len(closed) < len(rows_of):
        for status in closed:
            table.drop(set(rows_of[status]), f"lines that are {quoted(status)} were skipped", findings)
            unclear.remove(status)
    if len(rows_of) == 1 or table.is_wide:
        unclear = [
            status for status in unclear if status in closed or mentions(status, telling_words.DOUBTFUL)
        ]
    if unclear and column not in table.declared:
        title = table.title(column)
        findings.alert(
            table.header_cell(column),
            f"lines whose {quoted(title)} is {some_of([*map(quoted, unclear)], 8)} were counted as demand. "
            f"Delete those that are not to be made. If they all are, {headers_row(title, 'status')}",
        )
