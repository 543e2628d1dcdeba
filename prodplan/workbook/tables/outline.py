"""Exports that name a part, or an order's date, only on the first of its lines."""

from itertools import pairwise

from prodplan.workbook.findings import Findings
from prodplan.workbook.layout import DEMAND, MACHINES, OWNERS, STOCK
from prodplan.workbook.sheet import is_blank
from prodplan.workbook.tables.sums import rows_that_add_up
from prodplan.workbook.tables.table import InputTable
from prodplan.workbook.tables.totals import mentions_total
from prodplan.workbook.values.numbers import may_be_a_figure

_WITHIN_A_GROUP = ("machine", "component", "month", "route")


def fill_down(table: InputTable, findings: Findings) -> None:
    key = table.layout.keys[0]
    if key in OWNERS and (table.layout is not OWNERS[key] or table.layout is MACHINES):
        _fill(table, key, findings)
    if table.layout is DEMAND and not table.is_wide:
        _fill(table, "month", findings)


def _fill(table: InputTable, name: str, findings: Findings) -> None:
    column, cells = table.columns[name], table.sheet.rows
    if all(cell.strip() for cell in set(table.cells(column)) if isinstance(cell, str)):
        return
    marks = _marks_of_a_line(table, name)
    heads = [row for row in table.rows if not is_blank(cells[row][column])]
    lines = [
        row
        for row in table.rows
        if heads
        and row > heads[0]
        and is_blank(cells[row][column])
        and any(not is_blank(cells[row][mark]) for mark in marks)
        and any(may_be_a_figure(cells[row][figure]) for figure in table.figure_columns)
        and not any(map(mentions_total, cells[row]))
    ]
    if lines and table.is_wide and not any(map(table.is_site, marks)):
        # Beside a mere comment, a total without its label looks like one more line.
        totals = set(rows_that_add_up(table, set(lines)))
        above = {row: cells[before] for before, row in pairwise(table.rows)}
        lines = [
            row for row in lines if row not in totals and any(cells[row][m] != above[row][m] for m in marks)
        ]
    if not lines or not _is_an_outline(table, name, heads, lines):
        return
    carried = [table.columns.get("route"), *map(table.qualifiers.get, ("status", "base_quantity"))]
    followers = set(lines)
    for each in (column, *(each for each in carried if each is not None)):
        filled, latest = {}, cells[heads[0]][each]
        for row in table.rows:
            if not is_blank(cells[row][column]) or (row in followers and not is_blank(cells[row][each])):
                latest = cells[row][each]
            elif row in followers:
                filled[row] = latest
        table.rewrite(each, filled)
    findings.notice(
        f"{table.name}: rows without a {name} took the one above", *map(table.sheet.row_name, lines)
    )
    ours = [*marks, *table.figure_columns]
    captions = {
        a for a, b in pairwise(table.rows) if b in followers and all(is_blank(cells[a][c]) for c in ours)
    }
    table.rows = [row for row in table.rows if row not in captions]


def _marks_of_a_line(table: InputTable, name: str) -> list[int]:
    """The columns that tell one line of a group from the next, and from a total or a stray figure."""
    if name == "month":
        return [table.key_column]
    named = table.columns | table.qualifiers
    marks = [named[other] for other in _WITHIN_A_GROUP if other in named and other != name]
    if table.layout is STOCK or (table.layout is DEMAND and table.is_wide):
        return [c for c in table.others if table.is_site(c) or not any(map(may_be_a_figure, table.cells(c)))]
    return marks


def _is_an_outline(table: InputTable, name: str, heads: list[int], lines: list[int]) -> bool:
    """Where the other rows repeat their name, a blank is a slip, unless a whole heading is blank with it."""
    cells, column = table.sheet.rows, table.columns[name]
    if name == "month" and any(
        all(is_blank(cells[row][other]) for row in lines)
        and not any(is_blank(cells[row][other]) for row in heads)
        for other in table.spare
    ):
        return True
    if name == "month" and column > table.key_column:
        return False
    named = set(heads)
    return not any(a in named and cells[a][column] == cells[b][column] for a, b in pairwise(table.rows))
