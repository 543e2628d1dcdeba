"""Leaves in each table only the rows that hold data: no blanks, notes, repeated headers or totals."""

from collections.abc import Collection, Mapping
from dataclasses import replace

from prodplan.plant.faults import quoted
from prodplan.workbook.findings import Findings
from prodplan.workbook.layout import DEMAND, MACHINES, PARTS, ROUTING, Layout
from prodplan.workbook.sheet import BLANK, Unreadable, is_blank
from prodplan.workbook.tables.table import LABELS, Table
from prodplan.workbook.tables.totals import TotalRow, adds_up_across, total_rows
from prodplan.workbook.values.codes import as_text
from prodplan.workbook.values.numbers import may_be_a_figure, possible_values

_MERGED = Unreadable(
    "merged cells", "one figure is merged over several cells. Unmerge them and fill in each."
)
_NOTES_SKIPPED = "rows with only a note were skipped"
_WORDS_IN_A_NOTE = 5
_OWNERS = {"part": PARTS, "machine": MACHINES}


def tidy(tables: Mapping[Layout, Table], findings: Findings) -> None:
    for table in tables.values():
        _spread_merges(table)
        _drop_rows_without_data(table, findings)
    totals = {layout: total_rows(table) for layout, table in tables.items()}
    real = {key: _real_names(key, tables, totals) for key in _OWNERS}
    for layout, table in tables.items():
        skipped = _totals_to_skip(table, totals[layout], real.get(layout.keys[0], set()))
        _drop(table, skipped, "total rows were skipped", findings)
    for key, layout in _OWNERS.items():
        if kept := [
            quoted(total.label) for total in totals[layout] if total.says_total and total.label in real[key]
        ]:
            findings.notice(f"{tables[layout].name}: read as a {key} and not as a total", *kept)
    lone = {table: _lone_rows(table) for table in tables.values()}
    for table in tables.values():
        _drop(table, _notes(table, lone), _NOTES_SKIPPED, findings)
        _report_hidden(table, findings)
        _report_untitled(table, findings)


def _drop(table: Table, rows: Collection[int], why: str, findings: Findings) -> None:
    if rows:
        table.rows = [row for row in table.rows if row not in rows]
        findings.notice(f"{table.name}: {why}", *map(table.sheet.row_name, sorted(rows)))


def _spread_merges(table: Table) -> None:
    """A merged label speaks for each of its rows. A merged figure could be each cell's or their sum."""
    cells = table.sheet.rows
    labels = {column for name, column in table.columns.items() if name in LABELS}
    figures = set(table.figure_columns)
    for rows, columns in table.sheet.merges:
        top, left = rows[0], columns[0]
        if top <= table.header_row:
            continue
        if left in labels:
            for row in rows:
                cells[row][left] = cells[top][left]
        elif left in figures and (len(rows) > 1 or len(figures.intersection(columns)) > 1):
            cells[top][left] = _MERGED


def _drop_rows_without_data(table: Table, findings: Findings) -> None:
    cells, key = table.sheet.rows, table.key_column
    keys = set(table.cells(key))
    no_key = {cell for cell in keys if isinstance(cell, str) and not as_text(cell)}
    unnamed = [row for row in table.rows if cells[row][key] in no_key] if no_key else []
    blank = {row for row in unnamed if _is_empty(table, row)}
    table.rows = [row for row in table.rows if row not in blank]
    _drop(
        table,
        {row for row in unnamed if row not in blank and _is_remark(table, row)},
        _NOTES_SKIPPED,
        findings,
    )
    if table.header[key] in keys and len(table.columns) + len(table.others) > 1:
        headers = {row for row in table.rows if cells[row] == table.header}
        _drop(table, headers, "repeated headers were skipped", findings)


def _is_empty(table: Table, row: int) -> bool:
    """Blank, but for the zeros that formulas leave when they are filled down beyond the data."""
    return all(is_blank(cell) or cell in (0, "0") for cell in table.sheet.rows[row])


def _is_remark(table: Table, row: int) -> bool:
    """For a row without its first cell: it has no figure, and names one thing at most."""
    cells = table.sheet.rows[row]
    labels = [
        cells[column] for name, column in table.columns.items() if name in LABELS and name != "description"
    ]
    figures = [cells[column] for column in table.figure_columns if not is_blank(cells[column])]
    named = sum(not is_blank(cell) for cell in labels)
    return not any(map(may_be_a_figure, figures)) and (not named or named + len(figures) == 1)


def _real_names(
    key: str, tables: Mapping[Layout, Table], totals: Mapping[Layout, list[TotalRow]]
) -> set[str]:
    """The parts or machines whose names only look like the label of a total."""
    listed = totals[_OWNERS[key]]
    if not listed:
        return set()
    routing = tables[ROUTING]
    routed = set()
    if "machine" in routing.columns:
        names, machines = (routing.cells(routing.columns[name]) for name in (key, "machine"))
        routed = {
            as_text(name) for name, machine in zip(names, machines, strict=True) if not is_blank(machine)
        }
    if key == "part":
        in_use = {
            total.label for layout in (DEMAND, ROUTING) for total in totals[layout] if not total.adds_up
        }
    else:
        in_use = {routing.title(column) for column in routing.others if not adds_up_across(routing, column)}
    return {
        t.label for t in listed if t.label and (t.label in routed or (t.label in in_use and not t.adds_up))
    }


def _totals_to_skip(table: Table, totals: list[TotalRow], real_names: set[str]) -> set[int]:
    skipped, seen = set(), set()
    for total in totals:
        if total.label in real_names:
            closes_the_table = total.adds_up and total.label in seen and total.row == table.rows[-1]
            if total.has_formula or closes_the_table:
                skipped.add(total.row)
            seen.add(total.label)
        elif total.adds_up or total.says_total:
            skipped.add(total.row)
    return skipped


def _lone_rows(table: Table) -> set[int]:
    """The rows with nothing but a first cell."""
    cells, blanks = table.sheet.rows, len(table.header) - 1
    return {
        row
        for row in table.rows
        if cells[row].count(BLANK) == blanks and as_text(cells[row][table.key_column])
    }


def _notes(table: Table, lone: Mapping[Table, set[int]]) -> set[int]:
    """The lone rows that are remarks, and not a part or a machine that has no figures of its own."""
    key = table.layout.keys[0]
    if not lone[table] or key not in _OWNERS:
        return set() if key == "setting" else lone[table]
    texts = {row: as_text(table.sheet.rows[row][table.key_column]) for row in lone[table]}
    if table.layout is not _OWNERS[key]:
        (owner,) = (other for other in lone if other.layout is _OWNERS[key])
        known = {name.casefold() for name in owner.texts(key)}
        return {row for row, text in texts.items() if text.casefold() not in known}
    in_use = {
        name.casefold() for other in lone if other is not table for name in _in_use(key, other, lone[other])
    }
    footer = _footer(table, lone[table])
    return {
        row
        for row, text in texts.items()
        if text.casefold() not in in_use and (row in footer or len(text.split()) >= _WORDS_IN_A_NOTE)
    }


def _in_use(key: str, table: Table, lone: set[int]) -> set[str]:
    """The parts or machines that the table gives some figure for."""
    if key == "machine" and table.layout is ROUTING and table.is_wide:
        return set(map(table.title, table.others))
    return replace(table, rows=[row for row in table.rows if row not in lone]).texts(key)


def _footer(table: Table, lone: set[int]) -> set[int]:
    """The lone rows at the end that a blank row parts from the table."""
    numbers, footer, passed = table.sheet.row_numbers, set(), []
    for row, above in zip(reversed(table.rows), reversed(table.rows[:-1]), strict=False):
        if row not in lone:
            break
        passed.append(row)
        if numbers[row] - numbers[above] > 1:
            footer.update(passed)
            passed.clear()
    return footer


def _report_hidden(table: Table, findings: Findings) -> None:
    sheet = table.sheet
    if rows := sorted(sheet.hidden_rows.intersection(table.rows)):
        findings.notice(f"{table.name}: hidden rows were included", *map(sheet.row_name, rows))
    if columns := sorted(sheet.hidden_columns & {*table.columns.values(), *table.figure_columns}):
        findings.notice(f"{table.name}: hidden columns were included", *map(sheet.column_name, columns))


def _report_untitled(table: Table, findings: Findings) -> None:
    sheet = table.sheet
    titled = {*table.columns.values(), *table.others}
    first, last = (sheet.column_numbers[pick(titled)] for pick in (min, max))
    for column, title in enumerate(table.header):
        if column in titled or not is_blank(title):
            continue
        filled = [row for row in table.rows if not is_blank(sheet.rows[row][column])]
        if not filled:
            continue
        figure = next((row for row in filled if possible_values(sheet.rows[row][column])), None)
        # There, a figure may be a month that has lost its header, or decimals cut off at their comma.
        is_suspect = (table.is_wide or sheet.comma_separated) and first < sheet.column_numbers[
            column
        ] <= last + 1
        if figure is None or not is_suspect or adds_up_across(table, column):
            findings.notice(
                f"{table.name}: columns without a header were not used", sheet.column_name(column)
            )
        else:
            message = "this figure's column has no header. Give it one, or clear the column."
            if sheet.comma_separated:
                message += " A number with a comma needs quotation marks round it."
            findings.fault("missing header", message, sheet.cell_name(figure, column))
