"""Refuses a table that lacks a column, and offers the row of Headers that would give it."""

from collections.abc import Callable, Collection

from prodplan.plant.faults import quoted, some_of
from prodplan.plant.fields import SETUP_COLUMNS, TIME_COLUMNS
from prodplan.workbook.findings import Findings, headers_row
from prodplan.workbook.layout import ROUTING, TIME
from prodplan.workbook.sheet import Cell, is_blank
from prodplan.workbook.tables.table import LABELS, InputTable
from prodplan.workbook.values.codes import as_text, loose_form
from prodplan.workbook.values.numbers import possible_values
from prodplan.workbook.values.periods import read_period

# For "part" or "machine", the names that other sheets use, in their loose form.
KnownNames = Callable[[str], Collection[str]]

_WANTED = {
    ("Routing", TIME): f"no column for the time, which is one of {some_of(TIME_COLUMNS)}",
    ("Routing", "machine"): "no column machine, nor a column for each machine of Machines",
    ("Demand", "month"): "no column month, nor a column for each month",
    ("Stock", "opening_stock"): "no column for the quantity on hand",
}


def has_needed_columns(table: InputTable, known: KnownNames | None, findings: Findings) -> bool:
    needed = list(table.layout.keys[:1] if table.is_wide else table.layout.needed_columns)
    if table.layout is ROUTING and not table.is_wide:
        has_time = bool(table.columns.keys() & {TIME, *TIME_COLUMNS})
        if has_time or table.others:
            needed.append("machine")
        if "machine" in table.columns and not has_time and not table.columns.keys() & SETUP_COLUMNS:
            needed.append(TIME)
    missing = [name for name in needed if name not in table.columns]
    titles = some_of([quoted(title) for title in map(as_text, table.header) if title], 8)
    first = next((column for column, cell in enumerate(table.header) if not is_blank(cell)), 0)
    for name in missing:
        wanted = _WANTED.get((table.layout.title, name), f"no column {name}")
        message = f"there is {wanted}. The header here has {titles}. Add or rename a column."
        findings.fault("missing column", message + _likeliest(table, name, known), table.header_cell(first))
    if not table.is_wide:
        table.others = [column for column in table.others if column not in table.columns.values()]
    return not missing


def _likeliest(table: InputTable, name: str, known: KnownNames | None) -> str:
    """The Headers row for the column whose cells look most like those that are missing."""

    def fits(cell: Cell) -> bool:
        if name == "month":
            period = read_period(cell)
            return bool(period.month or period.numbered)
        if name in ("part", "machine", "component") and known:
            return loose_form(as_text(cell)) in known("machine" if name == "machine" else "part")
        return bool(possible_values(cell)) != (name in LABELS)

    columns = dict.fromkeys([*table.others, *table.spare])
    scores = {column: sum(map(fits, table.sample(column))) for column in columns}
    if not any(scores.values()):
        return ""
    # Figures usually come last, and names first.
    title = table.title(max(scores if name in LABELS else reversed(scores), key=scores.__getitem__))
    means = "hours_per_unit" if name == TIME else name
    return f" If {quoted(title)} is the one, {headers_row(title, means)}"
