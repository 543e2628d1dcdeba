"""The Headers sheet, where the planner says what a file's own headers mean."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import PurePath

from prodplan.plant.faults import offer, quoted
from prodplan.workbook import spelling
from prodplan.workbook.column_names import clear_name
from prodplan.workbook.findings import IGNORE, Findings
from prodplan.workbook.layout import DEMAND, LAYOUTS, STOCK, SheetLayout
from prodplan.workbook.tables.table import InputTable
from prodplan.workbook.values.codes import as_text

_IGNORE_WORDS = "ignore, ignored, skip, ignorar, ignora"
PAST_DUE_COLUMN = "past_due"
_MEANINGS = [*dict.fromkeys(name for layout in LAYOUTS for name in layout.names), PAST_DUE_COLUMN]


@dataclass(frozen=True)
class _Row:
    header: str
    means: str
    sheet: str
    cell: str


@dataclass
class Declared:
    rows: list[_Row] = field(default_factory=list)
    used: set[_Row] = field(default_factory=set)

    def meaning(self, header: str, layout: SheetLayout, sheet: str) -> str | None:
        """One of the layout's names, or IGNORE. A row for this very sheet wins over one for all."""
        for row in sorted(self._about(header, (layout.title, sheet)), key=lambda row: not row.sheet):
            means = "opening_stock" if (layout, row.means) == (STOCK, "quantity") else row.means
            if means == IGNORE or means in layout.names or (layout, means) == (DEMAND, PAST_DUE_COLUMN):
                self.used.add(row)
                return means
        return None

    def ignores(self, name: str, sheet: str = "") -> bool:
        """For the name of a sheet, or of a setting in its sheet."""
        rows = [row for row in self._about(name, (sheet or name,)) if row.means == IGNORE]
        self.used.update(rows)
        return bool(rows)

    def setting(self, name: str, sheet: str) -> str | None:
        rows = self._about(name, ("Settings", sheet))
        self.used.update(rows)
        return rows[0].means if rows else None

    def report_unused(self, tables: Iterable[InputTable], findings: Findings) -> None:
        for row in (row for row in self.rows if row not in self.used):
            places = [
                table
                for table in tables
                if any(
                    row in self._about(as_text(cell), (table.layout.title, table.name))
                    for cell in table.header
                )
            ]
            if places and not any(self.meaning(row.header, table.layout, table.name) for table in places):
                message = (
                    f"{row.means} is not a column of {places[0].layout.title}, where {quoted(row.header)} is."
                )
                findings.alert(row.cell, f"{message} Correct the row, or move the column to its own sheet.")
            else:
                findings.notice("Rows of Headers that applied to no header", quoted(row.header))

    def _about(self, header: str, sheet_names: Iterable[str]) -> list[_Row]:
        if not self.rows or not header:
            return []
        here = {form for name in sheet_names for form in _forms(name)}
        rows = [row for row in self.rows if not row.sheet or _spelled(row.sheet) in here]
        return [row for row in rows if _spelled(row.header) == _spelled(header)] or [
            row for row in rows if _spelled(row.header) == _spelled(spelling.without_brackets(header))
        ]


def read_declared(table: InputTable, findings: Findings) -> Declared:
    declared, seen = Declared(), dict[tuple[str, str], _Row]()
    for at in table.rows:
        header, typed, sheet = (
            as_text(table.sheet.rows[at][table.columns[name]]) if name in table.columns else ""
            for name in ("header", "means", "sheet")
        )
        if not header or not typed:
            continue
        cell = table.cell_name(at, "means")
        means = IGNORE if spelling.is_listed(typed, _IGNORE_WORDS) else clear_name(typed, _MEANINGS)
        if spelling.is_listed(typed, PAST_DUE_COLUMN):
            means = PAST_DUE_COLUMN
        if means is None:
            message = f"{quoted(typed)} is none of our columns. Write one of them, or {IGNORE}."
            findings.fault("invalid value", message + offer(typed, [*_MEANINGS, IGNORE]), cell)
            continue
        row = _Row(header, means, sheet, cell)
        if (first := seen.setdefault((_spelled(header), _spelled(sheet)), row)).means != means:
            message = f"{quoted(header)} is given two meanings. Keep one, or name the sheet of each."
            findings.fault("given twice", message, first.cell, cell)
        elif first is row:
            declared.rows.append(row)
    return declared


def _spelled(text: str) -> str:
    return "".join(spelling.words(text)) or text.strip()


def _forms(sheet: str) -> set[str]:
    """A sheet of another file, [orders.xlsx]Sheet1, goes by either name, with or without the suffix."""
    names = sheet.removeprefix("[").split("]")
    return {_spelled(form) for name in names for form in (name, PurePath(name).stem)}
