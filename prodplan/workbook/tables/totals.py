"""Tells total rows from data, even when a part is named Total."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from prodplan.plant.faults import quoted
from prodplan.workbook import spelling, vocabulary
from prodplan.workbook.findings import Findings
from prodplan.workbook.layout import DEMAND, OWNERS, ROUTING, SheetLayout
from prodplan.workbook.sheet import Cell, is_blank
from prodplan.workbook.tables.sums import adds_up_across, rows_that_add_up
from prodplan.workbook.tables.table import InputTable, names_in_use
from prodplan.workbook.values.codes import as_text

_TOTAL_WORD = re.compile(r"tota[li]|\b(?:sum|soma|suma|average|avg|m[eé]dia|promedio|ytd)\b", re.IGNORECASE)
_TOTAL_STEMS = ("tota", "sum", "soma", "av", "dia", "promedio", "ytd")


@dataclass(frozen=True)
class _Candidate:
    """A row whose label is blank or mentions a total."""

    row: int
    label: str
    says_total: bool  # a cell is just a word such as Total, and not "Total Care 500"
    adds_up: bool


def drop_totals(tables: Mapping[SheetLayout, InputTable], findings: Findings) -> None:
    candidates = {layout: _candidates(table) for layout, table in tables.items()}
    real = {key: _real_names(key, tables[ROUTING], candidates) for key in OWNERS}
    totals = {
        table: {
            *_totals(table, candidates[layout], real.get(layout.keys[0], set())),
            *_sums_under_other_labels(table, tables),
        }
        for layout, table in tables.items()
    }
    for table, rows in totals.items():
        table.drop(rows, "total rows were skipped", findings)
    for key, layout in OWNERS.items():
        for name in sorted(filter(_is_total_word, real[key])):
            findings.notice(f"{tables[layout].name}: read as a {key} and not as a total", quoted(name))


def mentions_total(cell: Cell) -> bool:
    return isinstance(cell, str) and _TOTAL_WORD.search(cell) is not None


def _is_total_word(cell: Cell) -> bool:
    return isinstance(cell, str) and spelling.is_listed(cell, vocabulary.TOTALS)


def _candidates(table: InputTable) -> list[_Candidate]:
    keys = table.cells(table.key_column)
    texts = {cell for cell in keys if isinstance(cell, str)}
    telling = {text for text in texts if not text.strip()}
    # One quick search of them all usually saves a slow one of each.
    if any(map("\n".join(texts).casefold().__contains__, _TOTAL_STEMS)):
        telling.update(filter(mentions_total, texts))
    labels = {row: as_text(cell) for row, cell in zip(table.rows, keys, strict=True) if cell in telling}
    if "month" in table.columns:  # a part's subtotal may have the word in place of a month
        months = table.cells(table.columns["month"])
        words = set(filter(_is_total_word, set(months)))
        labels |= {row: "" for row, cell in zip(table.rows, months, strict=True) if cell in words}
    sums = set(rows_that_add_up(table, {row for row in labels if labels[row] or _names_nothing(table, row)}))
    return [
        _Candidate(
            row, label, any(map(_is_total_word, [label] if label else table.sheet.rows[row])), row in sums
        )
        for row, label in sorted(labels.items())
    ]


def _names_nothing(table: InputTable, row: int) -> bool:
    """A row that names a machine or a month has only lost its part, whatever its figures add up to."""
    columns = (table.columns[name] for name in ("machine", "component", "month") if name in table.columns)
    cells = (table.sheet.rows[row][column] for column in columns)
    return all(is_blank(cell) or mentions_total(cell) for cell in cells)


def _real_names(
    key: str, routing: InputTable, candidates: Mapping[SheetLayout, list[_Candidate]]
) -> set[str]:
    """The parts or machines that are in an operation, or have figures that are no sums in two sheets."""
    listed = [candidate for candidate in candidates[OWNERS[key]] if candidate.label]
    if not listed:
        return set()
    routed = set()
    if "machine" in routing.columns:
        pairs = zip(*(routing.cells(routing.columns[name]) for name in (key, "machine")), strict=True)
        routed = {as_text(name) for name, machine in pairs if not is_blank(machine)}
    if key == "part":
        in_use = {other.label for other in candidates[DEMAND] + candidates[ROUTING] if not other.adds_up}
    else:
        in_use = {routing.title(column) for column in routing.others if not adds_up_across(routing, column)}
    return {row.label for row in listed if row.label in routed or (row.label in in_use and not row.adds_up)}


def _totals(table: InputTable, candidates: list[_Candidate], real_names: set[str]) -> Iterator[int]:
    seen = set()
    for candidate in candidates:
        if candidate.label not in real_names:
            is_total = candidate.adds_up or candidate.says_total
        else:
            closes_the_table = (
                candidate.adds_up and candidate.label in seen and candidate.row == table.rows[-1]
            )
            is_total = closes_the_table or candidate.row in table.sheet.summing_rows
            seen.add(candidate.label)
        if is_total:
            yield candidate.row


def _sums_under_other_labels(table: InputTable, tables: Mapping[SheetLayout, InputTable]) -> set[int]:
    """Such as "All parts". A real part may have such a formula too, but then other sheets give it figures."""
    key, summing = table.layout.keys[0], table.sheet.summing_rows.intersection(table.rows)
    if not summing or key not in OWNERS:
        return set()
    others = {other: other.sheet.summing_rows for other in tables.values() if other is not table}
    in_use = names_in_use(key, others)
    return {row for row in summing if table.label(row) and table.label(row).casefold() not in in_use}
