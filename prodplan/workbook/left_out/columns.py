"""Judges each column that was not used, by its header and by what it holds."""

import re
from collections.abc import Collection
from functools import cached_property

from prodplan.plant.faults import quoted, some_of
from prodplan.plant.fields import TIME_COLUMNS
from prodplan.workbook import spelling, telling_words, vocabulary
from prodplan.workbook.column_names import claims, clear_name
from prodplan.workbook.concepts import concept_in
from prodplan.workbook.findings import Findings, headers_row, or_ignore
from prodplan.workbook.layout import (
    CALENDAR,
    COMPONENTS,
    DEMAND,
    MACHINES,
    MACHINES_BY_MONTH,
    PARTS,
    ROUTING,
    STOCK,
)
from prodplan.workbook.left_out.row_kinds import why_rows_differ
from prodplan.workbook.loose_spelling import mentions, plain_words
from prodplan.workbook.rows.order_lines import gives_open_quantity
from prodplan.workbook.rows.time_units import gives_time_units
from prodplan.workbook.sheet import is_blank
from prodplan.workbook.spelling import VAGUE
from prodplan.workbook.tables.table import LABELS, InputTable
from prodplan.workbook.values.codes import as_text
from prodplan.workbook.values.numbers import may_be_a_figure, possible_values
from prodplan.workbook.values.periods import read_period
from prodplan.workbook.values.units import time_unit_named, unit_in

_HARMLESS_ELSEWHERE = (*LABELS, "year", "priority", "price_unit")
_OF_MACHINES = (MACHINES, MACHINES_BY_MONTH, CALENDAR, ROUTING)


def report_spare_columns(tables: Collection[InputTable], findings: Findings) -> None:
    given = {name for table in tables if table.layout is not DEMAND for name in table.columns}
    for table in tables:
        for column in sorted(set(table.spare)):
            title = table.title(column)
            if why := _SpareColumn(table, column, given).why_it_matters():
                message = f"column {quoted(title)} was not used, but may change the plan. {why}"
                findings.alert(table.header_cell(column), f"{message} {or_ignore(title)}")
            else:
                findings.notice(f"{table.name}: columns that were not used", quoted(title))


class _SpareColumn:
    def __init__(self, table: InputTable, column: int, given: Collection[str]) -> None:
        self.table, self.column, self.given = table, column, given
        self.layout, self.title = table.layout, table.title(column)
        self.cells = [cell for cell in dict.fromkeys(table.cells(column)) if not is_blank(cell)]

    def why_it_matters(self) -> str | None:
        if not self.cells:
            return None
        describes = self._describes()
        why = why_rows_differ(self.table, self.column, self.cells, describes or self._names_a_customer())
        why = why or self._other_time_unit() or self._other_date()
        if why or describes:
            return why
        if concept := concept_in(self.title, self.layout.title, self.cells):
            return None if self._repeats_ours() or self._is_given_elsewhere() else concept.mend
        if self._counts_machines():
            return "Give the number of identical machines as machine_count in Machines."
        if not self._has_figures or self._repeats_ours() or self._is_given_elsewhere():
            return None
        return self._nearly_ours() or self._belongs_elsewhere() or self._by_its_shape()

    @cached_property
    def _has_figures(self) -> bool:
        return any(
            may_be_a_figure(cell) and possible_values(cell) not in ([0], [0, 0]) for cell in self.cells
        )

    @cached_property
    def _home(self) -> tuple[str, str] | None:
        """The figure of another sheet that the header names, and that sheet."""
        for layout in (PARTS, MACHINES, ROUTING):
            name = clear_name(self.title, (name for name in layout.names if name not in _HARMLESS_ELSEWHERE))
            if name and name not in self.layout.names:
                return name, layout.title
        return None

    def _is_given_elsewhere(self) -> bool:
        """As a look-up that a planner keeps beside Demand is."""
        is_stock = self.layout is DEMAND and "opening_stock" in claims(self.title, PARTS.names)
        name = "opening_stock" if is_stock else self._home and self._home[0]
        return name in self.given and self.layout in (DEMAND, STOCK, COMPONENTS) and name != "scrap_rate"

    def _describes(self) -> bool:
        title, rival = self.title, self.table.rivals.get(self.column)
        if self._counts_machines():
            return False
        if rival in (*LABELS, "unit_cost", "year", "status") or self.table.is_site(self.column):
            return True
        if mentions(title, telling_words.DESCRIBING) or spelling.is_listed(title, vocabulary.DESCRIPTIVE):
            claim = claims(title, [rival], self.layout.title).get(rival) if rival else None
            return claim is None or claim.closeness >= VAGUE
        if rival and re.search(r"\b(?:19|20)\d\d\b", title):  # another year's figure
            return True
        is_a_figure = mentions(title, "quantity, shift, cavities, cavidades")
        return mentions(title, telling_words.IDENTIFYING) and not is_a_figure

    def _names_a_customer(self) -> bool:
        return mentions(self.title, "customer, cliente")

    def _counts_machines(self) -> bool:
        """Number of presses, or Units."""
        if self.layout not in _OF_MACHINES or mentions(self.title, telling_words.NOT_MACHINES):
            return False
        words = spelling.words(self.title)
        is_number_of = plain_words(self.title)[:1] == ("number",) and words[1:2] in (["of"], ["de"])
        is_counted = is_number_of or (
            self.layout is MACHINES and words in (["units"], ["unidades"], ["number"])
        )
        return is_counted and any(1 < value < 100 for cell in self.cells for value in possible_values(cell))

    def _other_time_unit(self) -> str | None:
        table = self.table
        if self.layout not in _OF_MACHINES or not mentions(self.title, telling_words.UNIT_HEADERS):
            return None
        times = [c for name, c in table.columns.items() if name in (*TIME_COLUMNS, "regular_hours")]
        if gives_time_units(table, self.column):
            stated = {unit_in(table.title(column)).time or "hours" for column in times} or {"hours"}
            others = set(map(time_unit_named, self.cells)) - stated
            differs = bool(others) and not mentions(self.title, "setup")
        else:
            units = [unit_in(as_text(cell)) for cell in self.cells]
            counts_pieces = self.layout is not ROUTING and any(unit.measure or unit.per for unit in units)
            differs = counts_pieces or any(unit.time or unit.span for unit in units)
        if not differs:
            return None
        texts = some_of([quoted(as_text(cell)) for cell in self.cells])
        return f"It says {texts}. Convert the times to the unit that their own header gives."

    def _other_date(self) -> str | None:
        """A second date on which the units may be due, in another month than the first."""
        table = self.table
        claim = claims(self.title, ["month"], self.layout.title).get("month")
        if table.rivals.get(self.column) != "month" or claim is None or table.is_wide:
            return None
        ours = table.columns.get("month")
        is_any_date = claim.closeness >= VAGUE
        if ours is None or is_any_date or ours in table.declared:
            return None
        for first, second in set(zip(table.cells(ours), table.cells(self.column), strict=True)):
            months = [
                {read_period(cell, day_first).month for day_first in (True, False)} - {None}
                for cell in (first, second)
            ]
            if all(months) and months[0].isdisjoint(months[1]):
                return (
                    f"Its dates are not all in the month of {quoted(table.title(ours))}, which was used. "
                    f"To use it instead, {headers_row(self.title, 'month')}"
                )
        return None

    def _repeats_ours(self) -> bool:
        table, rival = self.table, self.table.rivals.get(self.column)
        ours = table.columns.get(rival or "")
        if self.layout is DEMAND and gives_open_quantity(table):
            return rival == "quantity"
        return ours is not None and (ours in table.declared or table.cells(ours) == table.cells(self.column))

    def _nearly_ours(self) -> str | None:
        table = self.table
        figures = [name for name in self.layout.columns if name not in LABELS]
        name = table.rivals.get(self.column) or spelling.nearly_column(self.title, figures)
        if name not in figures:
            return None
        mend = f"To use this one for {name}, {headers_row(self.title, name)}"
        if name not in table.columns:
            return mend
        return f"{quoted(table.title(table.columns[name]))} was used for {name}. {mend}"

    def _belongs_elsewhere(self) -> str | None:
        if self._home is None or (self._home[0] == "unit_cost" and self.layout is not PARTS):
            return None
        name, sheet = self._home
        return f"It belongs in {sheet}, as {'hours_per_unit' if name == 'time' else name}."

    def _is_a_share(self) -> bool:
        has_signs = any(as_text(cell).endswith("%") for cell in self.cells)
        are_whole = all({1, 100}.intersection(possible_values(cell)) for cell in self.cells)
        return (has_signs or unit_in(self.title).percent) and not are_whole

    def _is_timed(self) -> bool:
        unit, period = unit_in(self.title), read_period(self.table.header[self.column])
        has_a_unit = unit.time or unit.per or unit.span in ("day", "week")
        return bool(has_a_unit or period.month or mentions(self.title, "time, capacity"))

    def _by_its_shape(self) -> str | None:
        """Under any name, a time or a share matters beside machines, and a quantity beside orders."""
        if unit_in(self.title).money or mentions(self.title, "cost"):
            return None
        if self.layout in _OF_MACHINES and (self._is_a_share() or self._is_timed()):
            return "If it takes or gives machine time, count it in the hours or the times."
        if self.layout is DEMAND and self.table.is_wide and self.column > self.table.key_column:
            return 'If it is demand, give it under a month, or name it "Past due".'
        if self.layout is PARTS and mentions(self.title, "quantity"):
            return "If it is stock, a lot or demand, give it under our name for that."
        if self.layout in (DEMAND, STOCK) and mentions(self.title, telling_words.QUANTITIES):
            return "If it adds to the quantity or takes from it, give the net figure in one column."
        return None
