"""Judges each column that was not used, by its header and by what it holds."""

import re
from collections import defaultdict
from collections.abc import Collection
from functools import cached_property

from prodplan.plant.faults import quoted, some_of
from prodplan.plant.fields import TIME_COLUMNS
from prodplan.workbook import spelling, telling_words, vocabulary
from prodplan.workbook.column_names import claims, clear_name
from prodplan.workbook.concepts import concept_in, concepts_of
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
from prodplan.workbook.loose_spelling import is_one_of, mentions, plain_words
from prodplan.workbook.rows.order_lines import gives_open_quantity
from prodplan.workbook.rows.time_units import gives_time_units
from prodplan.workbook.sheet import Percent, is_blank
from prodplan.workbook.spelling import VAGUE
from prodplan.workbook.tables.table import LABELS, InputTable
from prodplan.workbook.telling_words import Matters
from prodplan.workbook.values.codes import as_text
from prodplan.workbook.values.numbers import may_be_a_figure, possible_values
from prodplan.workbook.values.periods import read_period
from prodplan.workbook.values.units import time_unit_named, unit_in

_OF_MACHINES = (MACHINES, MACHINES_BY_MONTH, CALENDAR, ROUTING)
_KINDS_LOOKED_AT = 40  # a column with more different texts holds names, not kinds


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
        if (
            why := self._marks_rows()
            or self._tells_rows_apart()
            or self._other_time_unit()
            or self._other_date()
        ):
            return why
        if self._describes():
            return None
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
            name = clear_name(
                self.title,
                [name for name in layout.names if name not in (*LABELS, "year", "priority", "price_unit")],
            )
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

    def _marks_rows(self) -> str | None:
        """A status or a flag by which some rows should not count."""
        texts = [as_text(cell) for cell in self.cells[:_KINDS_LOOKED_AT]]
        marked = []
        if mentions(self.title, telling_words.STATUS_HEADERS):
            marked = [text for text in texts if mentions(text, telling_words.DOUBTFUL)]
            if self.layout in (ROUTING, COMPONENTS) and self._varies_within_a_part():
                marked = marked or texts
        elif mentions(self.title, telling_words.IN_USE_HEADERS):
            marked = [text for text in texts if spelling.is_listed(text, vocabulary.NO)]
        elif mentions(self.title, telling_words.OUT_OF_USE_HEADERS) and not self._has_figures_above_one():
            marked = [text for text in texts if not spelling.is_listed(text, f"{vocabulary.NO}, -")]
        if marked:
            return (
                f"Rows that say {some_of([*map(quoted, marked)])} count like any other. Delete those that "
                "should not."
            )
        if self.layout is DEMAND and 1 < len(self.cells) < _KINDS_LOOKED_AT and not self._describes():
            kinds = [
                text
                for text in texts
                if is_one_of(text, telling_words.OTHER_THAN_DEMAND)
                or (len(text.split()) < 4 and mentions(text, telling_words.KINDS_OF_DEMAND))
            ]
            if kinds and (not self.table.is_wide or self._varies_within_a_part()):
                others = [text for text in texts if text not in kinds]
                return (
                    f"Its rows for {some_of([*map(quoted, kinds + others)])} were all added up, though "
                    "orders may already be part of a forecast. Keep what is to be made, once."
                )
        return None

    def _has_figures_above_one(self) -> bool:
        is_a_reason = mentions(self.title, "reason, rejection, code")
        return not is_a_reason and any(value > 1 for cell in self.cells for value in possible_values(cell))

    def _tells_rows_apart(self) -> str | None:
        if mentions(self.title, "customer, cliente, operation, drawing, line number, item number, quantity"):
            return None
        for concept in concepts_of(self.title, self.layout.title):
            is_mixed = concept.matters is Matters.IF_MIXED and len(self.cells) > 1
            if is_mixed or (
                concept.matters is Matters.IF_A_PART_HAS_SEVERAL and self._varies_within_a_part()
            ):
                return f"It has {some_of([quoted(as_text(cell)) for cell in self.cells])}. {concept.mend}"
        return None

    def _varies_within_a_part(self) -> bool:
        table, seen = self.table, defaultdict(set)
        keys = [table.columns[name] for name in ("part", "route") if name in table.columns]
        for cells in (table.sheet.rows[row] for row in table.rows):
            if not is_blank(cells[self.column]):
                seen[tuple(cells[key] for key in keys)].add(cells[self.column])
        return any(len(values) > 1 for values in seen.values())

    def _other_time_unit(self) -> str | None:
        table = self.table
        if self.layout not in _OF_MACHINES or not mentions(self.title, telling_words.UNIT_HEADERS):
            return None
        times = [c for name, c in table.columns.items() if name in (*TIME_COLUMNS, "regular_hours")]
        if gives_time_units(table, self.column):
            stated = {unit_in(table.title(column)).time or "hours" for column in times} or {"hours"}
            differs = bool(set(map(time_unit_named, self.cells)) - stated) and not mentions(
                self.title, "setup"
            )
        else:
            units = [unit_in(as_text(cell)) for cell in self.cells]
            differs = self.layout is not ROUTING and any(
                unit.measure or unit.span or unit.per for unit in units
            )
            differs |= any(unit.time or unit.span for unit in units)
        texts = some_of([quoted(as_text(cell)) for cell in self.cells])
        return (
            f"It says {texts}. Convert the times to the unit that their own header gives."
            if differs
            else None
        )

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
        instead = (
            f"{quoted(table.title(table.columns[name]))} was used for {name}. "
            if name in table.columns
            else ""
        )
        return f"{instead}To use this one for {name}, {headers_row(self.title, name)}"

    def _belongs_elsewhere(self) -> str | None:
        if self._home is None or (self._home[0] == "unit_cost" and self.layout is not PARTS):
            return None
        name, sheet = self._home
        return f"It belongs in {sheet}, as {'hours_per_unit' if name == 'time' else name}."

    def _by_its_shape(self) -> str | None:
        """Under any name, a time or a share matters beside machines, and a quantity beside orders."""
        unit = unit_in(self.title)
        if unit.money or mentions(self.title, "cost"):
            return None
        if self.layout in _OF_MACHINES:
            is_a_share = unit.percent or any(
                isinstance(c, Percent) or as_text(c).endswith("%") for c in self.cells
            )
            if is_a_share and all({1, 100}.intersection(possible_values(cell)) for cell in self.cells):
                return None
            is_a_period = bool(read_period(self.table.header[self.column]).month)
            is_timed = (
                unit.time
                or unit.per
                or unit.span in ("day", "week")
                or mentions(self.title, "time, capacity")
            )
            if is_a_share or is_timed or is_a_period:
                return "If it takes or gives machine time, count it in the hours or the times."
        elif self.layout is DEMAND and self.table.is_wide and self.column > self.table.key_column:
            return 'If it is demand, give it under a month, or name it "Past due".'
        elif self.layout is PARTS and mentions(self.title, "quantity"):
            return "If it is stock, a lot or demand, give it under our name for that."
        elif self.layout in (DEMAND, STOCK) and mentions(self.title, telling_words.QUANTITIES):
            return "If it adds to the quantity or takes from it, give the net figure in one column."
        return None
