"""Finds the rows that hold no data: blanks, repeated headers, stray cells and notes."""

import re
from collections.abc import Mapping
from itertools import pairwise

from prodplan.workbook.findings import Findings
from prodplan.workbook.layout import OWNERS, SheetLayout
from prodplan.workbook.sheet import BLANK, is_blank
from prodplan.workbook.tables.table import LABELS, InputTable, names_in_use
from prodplan.workbook.values.codes import as_text, loose_form
from prodplan.workbook.values.numbers import may_be_a_figure

ROWS_ABOVE_A_STRAY = 50
_READS_LIKE_A_NOTE = re.compile(r"^\*|:(?:\s|$)|^(?:\S+\s+){4}")
_SKIPPED = "rows with only a note were skipped"


def drop_rows_without_data(table: InputTable, findings: Findings) -> None:
    """What the table alone shows to be no data."""
    cells, key = table.sheet.rows, table.key_column
    keys = set(table.cells(key))
    no_key = {cell for cell in keys if isinstance(cell, str) and not cell[:1].isalnum() and not as_text(cell)}
    if no_key:
        unnamed = {row for row in table.rows if cells[row][key] in no_key}
        table.rows = [row for row in table.rows if row not in unnamed or not _is_empty(table, row)]
        remarks = {row for row in table.rows if row in unnamed and _is_remark(table, row)}
        table.drop(remarks | (unnamed & _strays(table)), _SKIPPED, findings)
    if table.header[key] in keys and len(table.columns) + len(table.others) > 1:
        headers = {row for row in table.rows if cells[row] == table.header}
        table.drop(headers, "repeated headers were skipped", findings)


def drop_notes(tables: Mapping[SheetLayout, InputTable], findings: Findings) -> None:
    """A row with only a first cell is a note, unless the other sheets show it to be a part or a machine."""
    lone = {table: _lone_rows(table) for table in tables.values()}
    # Parts and Machines come first, so their own notes are gone before other sheets are held against them.
    for table in tables.values():
        if lone[table]:
            table.drop(_notes(table, tables, lone), _SKIPPED, findings)


def _is_empty(table: InputTable, row: int) -> bool:
    """Blank, but for the zeros that formulas leave when they are filled down beyond the data."""
    return all(is_blank(cell) or cell in (0, "0", "-") for cell in table.sheet.rows[row])


def _is_remark(table: InputTable, row: int) -> bool:
    """For a row without its first cell: it has no figure, and names one thing at most."""
    cells = table.sheet.rows[row]
    labels = table.columns.keys() & set(LABELS) - {"description"}
    named = sum(not is_blank(cells[table.columns[name]]) for name in labels)
    figures = [cells[column] for column in table.figure_columns if not is_blank(cells[column])]
    return not any(map(may_be_a_figure, figures)) and (not named or named + len(figures) == 1)


def _strays(table: InputTable) -> set[int]:
    """The rows with a single cell, far below anything else."""
    cells, numbers = table.sheet.rows, table.sheet.row_numbers
    far = (row for above, row in pairwise(table.rows) if numbers[row] - numbers[above] > ROWS_ABOVE_A_STRAY)
    return {row for row in far if sum(not is_blank(cell) for cell in cells[row]) == 1}


def _lone_rows(table: InputTable) -> set[int]:
    """The rows with nothing but a first cell, or that start like "Updated:" in place of a name."""
    cells, key, blanks = table.sheet.rows, table.key_column, len(table.header) - 1
    keys = set(table.cells(key)) if table.layout.keys[0] in OWNERS else ()
    captions = {cell for cell in keys if isinstance(cell, str) and cell.endswith(":")}
    if (
        not captions
        and BLANK not in table.cells(max(table.figure_columns, default=key))
        and table.figure_columns
    ):
        return set()
    lone = (row for row in table.rows if cells[row].count(BLANK) == blanks or cells[row][key] in captions)
    return set(filter(table.label, lone))


def _notes(
    table: InputTable, tables: Mapping[SheetLayout, InputTable], lone: Mapping[InputTable, set[int]]
) -> set[int]:
    key = table.layout.keys[0]
    if key not in OWNERS:
        return set() if key == "setting" else lone[table]
    if table.layout is not OWNERS[key]:
        known = set(map(loose_form, names_in_use(key, {tables[OWNERS[key]]: ()})))
        return {row for row in lone[table] if loose_form(table.label(row)) not in known}
    in_use = names_in_use(key, {other: rows for other, rows in lone.items() if other is not table})
    unused = {row for row in lone[table] if table.label(row).casefold() not in in_use}
    sentences = {row for row in unused if _READS_LIKE_A_NOTE.search(table.label(row))}
    return sentences | (unused & _footer(table, lone[table]))


def _footer(table: InputTable, lone: set[int]) -> set[int]:
    """The lone rows at the end that a blank row parts from the table."""
    numbers, footer, passed = table.sheet.row_numbers, set(), []
    for row, above in pairwise(reversed(table.rows)):
        if row not in lone:
            break
        passed.append(row)
        if numbers[row] - numbers[above] > 1:
            footer.update(passed)
            passed.clear()
    return footer
