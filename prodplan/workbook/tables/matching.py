"""Decides which of our columns each cell of a header names, choosing between rivals by meaning."""

from collections.abc import Collection

from prodplan.plant.faults import quoted
from prodplan.plant.fields import TIME_COLUMNS, Settings
from prodplan.workbook import spelling, vocabulary
from prodplan.workbook.column_names import Claim, claims
from prodplan.workbook.findings import IGNORE, CellError, Findings, headers_row
from prodplan.workbook.layout import (
    CALENDAR,
    COMPONENTS,
    DEMAND,
    MACHINES,
    MACHINES_BY_MONTH,
    ROUTING,
    TIME,
)
from prodplan.workbook.loose_spelling import PREFERRED, match_loosely
from prodplan.workbook.sheet import Cell, is_blank
from prodplan.workbook.spelling import EXACT, VAGUE
from prodplan.workbook.tables.declared import PAST_DUE_COLUMN, Declared
from prodplan.workbook.tables.needed_columns import KnownNames, has_needed_columns
from prodplan.workbook.tables.period_cells import stated_length_of
from prodplan.workbook.tables.pivots import unfold_nested_rows
from prodplan.workbook.tables.table import LABELS, InputTable
from prodplan.workbook.tables.totals import mentions_total
from prodplan.workbook.values.codes import as_text, loose_form, refuse_errors
from prodplan.workbook.values.horizon import series_of
from prodplan.workbook.values.periods import read_period

DECLARED = Claim(2 * PREFERRED, is_guess=False)
LAST_LINE_NUMBER = 999


def match_columns(
    table: InputTable,
    machines: Collection[str],
    findings: Findings,
    declared: Declared,
    known: KnownNames | None,
) -> bool:
    """Sorts the table's columns into ours and others. False, with a fault, if it lacks one."""
    matching = _Matching(table, machines, findings, known)
    matching.gather(declared)
    for name in table.layout.names:
        matching.settle(name)
    matching.settle_what_is_left()
    if table.layout is DEMAND:
        unfold_nested_rows(table, findings)
    matching.decide_shape()
    matching.report_unusual_names()
    return has_needed_columns(table, known, findings)


class _Matching:
    def __init__(
        self, table: InputTable, machines: Collection[str], findings: Findings, known: KnownNames | None
    ) -> None:
        self.table, self.machines, self.findings, self.known = table, machines, findings, known
        self.layout = table.layout
        self.claims: dict[int, dict[str, Claim]] = {}
        self.won: dict[str, Claim] = {}

    def gather(self, declared: Declared) -> None:
        table = self.table
        for column, cell in enumerate(table.header):
            if not self._is_titled(column, cell):
                continue
            title = table.title(column)
            means = declared.meaning(title, self.layout, table.name)
            if means == IGNORE:
                self.findings.notice(f"{table.name}: columns that Headers ignores", quoted(title))
                continue
            if means == PAST_DUE_COLUMN:
                table.header[column] = f"{title} (past due)"
            table.others.append(column)
            found = {means: DECLARED} if means else claims(title, self.layout.names, self.layout.title)
            if title.casefold() in self.machines:
                found = {name: claim for name, claim in found.items() if claim in (DECLARED, (EXACT, False))}
            self.claims[column] = found
            if means:
                table.declared.add(column)

    def settle(self, name: str) -> None:
        table = self.table
        found = {column: self.claims[column][name] for column in table.others if name in self.claims[column]}
        while found:
            first, *equals = self._best(name, found)
            guesses = [column for column in (first, *equals) if found[column].is_guess]
            if withdrawn := [column for column in guesses if not table.may_guess(column, self.findings)]:
                table.others = [column for column in table.others if column not in withdrawn]
                found = {column: claim for column, claim in found.items() if column not in withdrawn}
                continue
            if equals and name != "description":
                message = f"each of these columns gives {name}. To use the first, "
                cells = map(table.header_cell, (first, *equals))
                self.findings.fault("given twice", message + headers_row(table.title(first), name), *cells)
            table.others = [column for column in table.others if column not in (first, *equals)]
            table.rivals |= {column: name for column in found if column in table.others}
            (table.qualifiers if name in self.layout.qualifiers else table.columns)[name] = first
            self.won[name] = found[first]
            return

    def settle_what_is_left(self) -> None:
        """A column that lost may have a second meaning: Item beside Parent is the component."""
        settled = {*self.won, TIME} if self.won.keys() & TIME_COLUMNS else set(self.won)
        for name in (name for name in self.layout.names if name not in settled):
            for column in self.table.others:
                is_free = self.claims[column] and column not in self.table.declared
                found = is_free and match_loosely(self.table.title(column), name, self.layout.title)
                if found and (not found.words_left_over or name == "component"):
                    self.claims[column][name] = Claim(found.closeness, True)
            self.settle(name)

    def decide_shape(self) -> None:
        table = self.table
        if self.layout in (MACHINES, MACHINES_BY_MONTH):
            periods = [] if "month" in self.won else self._period_columns()
            for column in (column for column in table.others if column not in periods):
                self._explain_other(column)
            table.others, table.is_wide = periods, bool(periods)
            return
        table.is_wide = self._is_wide()
        if not table.is_wide:
            for column in table.others:
                self._explain_other(column)
            return
        for name in {"month", "quantity", "machine", "delivered", TIME, *TIME_COLUMNS} & self.won.keys():
            column = (table.qualifiers if name in table.qualifiers else table.columns).pop(name)
            table.others = sorted([*table.others, column])
        self._take_blank_corner()

    def report_unusual_names(self) -> None:
        table = self.table
        for name, column in table.columns.items():
            claim = self.won.get(name, DECLARED)
            is_unusual = claim.closeness >= VAGUE or (claim.is_guess and claim.closeness != EXACT)
            if is_unusual and name not in ("part", "description"):
                self.findings.notice(f"{table.name}: column {quoted(table.title(column))} was read as {name}")

    def _is_titled(self, column: int, cell: Cell) -> bool:
        try:
            refuse_errors(cell)
        except CellError as error:
            self.findings.fault(error.kind, error.message, self.table.header_cell(column))
            return False
        return bool(as_text(cell))

    def _best(self, name: str, found: dict[int, Claim]) -> list[int]:
        """The column that gives `name`, and any that have just as good a claim."""
        columns = list(found)
        if len(columns) > 1 and DECLARED not in found.values():
            if name in ("part", "machine", "component"):
                columns = self._holding_known_names(name, found)
            # Of a week and its month, the month is what the hours are usually for.
            weekly = [c for c in columns if name == "month" and stated_length_of(self.table.title(c))]
            if any(found[column].closeness <= spelling.SYNONYM for column in set(columns) - set(weekly)):
                columns = [column for column in columns if column not in weekly]
            columns = [column for column in columns if self.table.sample(column)] or columns
        best = min(found[column] for column in columns)
        return [column for column in columns if found[column] == best]

    def _holding_known_names(self, name: str, found: dict[int, Claim]) -> list[int]:
        known = self.known("machine" if name == "machine" else "part") if self.known else ()
        texts = {column: set(map(as_text, self.table.sample(column))) for column in found}
        hits = {column: sum(loose_form(text) in known for text in texts[column]) for column in found}
        shares = {column: hits[column] / max(len(texts[column]), 1) for column in found}
        likely = [column for column in found if 2 * shares[column] >= max(shares.values())]
        # An order's Item is its line number, which may equal a code by chance.
        counted = [c for c in likely if found[c].closeness >= VAGUE and all(map(_is_line_number, texts[c]))]
        if any(column not in counted and "description" not in self.claims[column] for column in likely):
            return [column for column in likely if column not in counted]
        return likely

    def _period_columns(self) -> list[int]:
        headings = {column: read_period(self.table.header[column]) for column in self.table.others}
        periods = [column for column, heading in headings.items() if heading.month or series_of(heading)]
        return periods if len(periods) > 1 or any(headings[column].year for column in periods) else []

    def _is_wide(self) -> bool:
        table = self.table
        sure = {name for name, claim in self.won.items() if not claim.is_guess}
        if self.layout is ROUTING:
            titles = (table.title(column) for column in table.others)
            bare = (form for title in titles for form in (title, spelling.without_brackets(title).strip()))
            return "machine" not in sure and any(title.casefold() in self.machines for title in bare)
        if self.layout is not DEMAND or {"month", "quantity"} <= sure:
            return False
        of_a_list = [table.title(table.columns[n]) for n in ("month", "quantity") if n in table.columns]
        # With just one of a list's two columns, it is a list that lacks the other unless it has periods.
        if len(of_a_list) == 2:
            headings = (read_period(table.header[column]) for column in table.others)
            return sum(bool(heading.month or heading.numbered) for heading in headings) > 1
        if of_a_list and not mentions_total(of_a_list[0]):
            return len(self._period_columns()) > 1
        return bool(table.others)

    def _take_blank_corner(self) -> None:
        """A cross table often leaves the cell above its row labels empty."""
        table = self.table
        if "part" in table.columns or not table.others:
            return
        corner = min([*table.others, *table.columns.values(), *table.qualifiers.values()]) - 1
        if corner >= 0 and is_blank(table.header[corner]) and not all(map(is_blank, table.cells(corner))):
            table.columns["part"] = corner
            self.findings.notice(f"{table.name}: column {table.sheet.column_name(corner)} was read as part")

    def _explain_other(self, column: int) -> None:
        """A header that is nearly one of our long-standing names is a fault. The rest are judged later."""
        table, title = self.table, self.table.title(column)
        names = [name for name in self.layout.columns if name != "description" and name in vocabulary.COLUMNS]
        near = None if self.claims[column] else spelling.nearly_column(title, names)
        # Beside a column that is filled in, Plant code or Unit cost 2025 is something else.
        stands_beside = near in LABELS or (near is not None and spelling.adds_words_to(title, near))
        if near is not None and not (stands_beside and self._is_in_use(near)):
            self.findings.misspelling(title, near, table.header_cell(column), is_header=True)
            # Reading it as what was meant saves a string of faults that would only follow from this one.
            table.columns.setdefault(near, column)
            return
        if near is not None:
            table.rivals[column] = near
        elsewhere = spelling.best_column(title, Settings.model_fields, allow_vague=False)
        is_by_month = self.layout is CALENDAR or (len(self.layout.keys) > 1 and self.layout is not COMPONENTS)
        if elsewhere in vocabulary.COLUMNS and elsewhere not in table.columns and is_by_month:
            message = f"{elsewhere} cannot be given in {self.layout.title}. Move the column, or "
            self.findings.fault(
                "misplaced column", message + headers_row(title, IGNORE), table.header_cell(column)
            )
        else:
            table.spare.append(column)

    def _is_in_use(self, name: str) -> bool:
        column = self.table.columns.get(name)
        return column is not None and not all(map(is_blank, self.table.cells(column)))


def _is_line_number(text: str) -> bool:
    return text.isascii() and text.isdigit() and len(text) < 9 and int(text) <= LAST_LINE_NUMBER
