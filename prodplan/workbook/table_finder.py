"""Finds the table of each of our sheets in the files of a plant."""

import re
from collections.abc import Callable, Collection
from functools import cache

from prodplan.plant.faults import PlantError, quoted
from prodplan.workbook.findings import Findings, Guess
from prodplan.workbook.layout import (
    COMPONENTS,
    DEMAND,
    HEADERS,
    LAYOUTS,
    MACHINES,
    OWNERS,
    PARTS,
    ROUTING,
    STOCK,
    SheetLayout,
)
from prodplan.workbook.sheet import Sheet
from prodplan.workbook.sources import Sources, is_empty
from prodplan.workbook.tables.declared import Declared, read_declared
from prodplan.workbook.tables.header import find_table
from prodplan.workbook.tables.sheet_names import (
    choose_sheets,
    is_a_guess,
    is_vague,
    report_unusual_name,
    sheets_for,
)
from prodplan.workbook.tables.table import InputTable, names_in_use
from prodplan.workbook.values.codes import as_text, loose_form

# `init` and `roll` write these for people to read.
_OUR_NOTES = ("Guide", "To check")


class TableFinder:
    """Raises a `PlantError` if a table that the plant needs cannot be found."""

    def __init__(self, sources: Sources, findings: Findings) -> None:
        self._sources, self._findings = sources, findings
        self._names = [name for name in sources.book if name not in _OUR_NOTES]
        self.declared = self._read_headers()
        self.tables: dict[SheetLayout, InputTable] = {}
        # The sheets that were not used, with what loads them.
        self.spare: dict[str, Callable[[], Sheet]] = {}
        self._sheets = self._pick_sheets()
        self._known = cache(self._known_names)
        for layout, sheet in self._sheets.items():
            self._find(layout, sheet)
        needed = [layout for layout in LAYOUTS if layout.required] + list(sources.side_files)
        if any(layout not in self.tables for layout in needed):
            raise PlantError(findings.faults)

    def _read_headers(self) -> Declared:
        for name in sheets_for(HEADERS, self._names)[:1]:
            # A workbook may have a sheet of this name for some purpose of its own.
            if table := find_table(self._sources.book[name](), HEADERS, (), Findings()):
                self._names.remove(name)
                return read_declared(table, self._findings)
        return Declared()

    def _pick_sheets(self) -> dict[SheetLayout, Sheet]:
        sources, findings = self._sources, self._findings
        if ignored := [name for name in self._names if self.declared.ignores(name)]:
            findings.notice("Sheets that Headers ignores", *map(quoted, ignored))
        names = [name for name in self._names if name not in ignored]
        chosen = choose_sheets(names, findings, sources.side_files)
        sheets, taken = {}, set()
        for layout in (*LAYOUTS, STOCK):
            if side := sources.side_files.get(layout):
                sheets[layout] = side.sheet_for(layout, self.declared, findings)
                replaced = sheets_for(layout, names)
                what = "every opening_stock" if layout is STOCK else "the Demand of the workbook"
                findings.notice(f"{side.path.name} was read in place of {what}")
                taken.update(replaced)
            elif (name := chosen.get(layout)) and self._is_used(sources.book[name](), layout):
                taken.add(name)
                guess = Guess(name, f"sheet {quoted(name)}", rf"{re.escape(name)}(![A-Z]+\d+)?", name)
                if layout.required or not is_a_guess(name, layout) or findings.allows(guess):
                    sheets[layout] = sources.book[name]()
                    report_unusual_name(name, names, layout, findings)
        self.spare = {name: sources.book[name] for name in names if name not in taken}
        return sheets

    def _is_used(self, sheet: Sheet, layout: SheetLayout) -> bool:
        """An optional sheet is not if it is empty, or if it has a vague name and not our columns."""
        if layout.required:
            return True
        if is_empty(sheet):
            return False
        if layout is not COMPONENTS and not is_vague(sheet.name, layout):
            return True
        trial = Findings()
        if find_table(sheet, layout, (), trial, self.declared) is not None:
            return True
        # Without its quantities it is still a bill, and not a list of bought parts.
        return layout is COMPONENTS and all("no column quantity" in fault.message for fault in trial.faults)

    def _find(self, layout: SheetLayout, sheet: Sheet) -> None:
        for notice in sheet.notices:
            self._findings.notice(f"{sheet.name}: {notice}")
        machines: Collection[str] = ()
        if layout is ROUTING and MACHINES in self.tables:
            machines = names_in_use("machine", {self.tables[MACHINES]: ()})

        def known(key: str) -> set[str]:
            return self._known(key, layout is OWNERS[key])

        if table := find_table(sheet, layout, machines, self._findings, self.declared, known):
            self.tables[layout] = table

    def _known_names(self, key: str, for_their_own_sheet: bool) -> set[str]:
        """The parts or machines; or, to find these in the first place, all that other sheets say."""
        if for_their_own_sheet:
            users = (ROUTING, DEMAND, COMPONENTS) if OWNERS[key] is PARTS else (ROUTING,)
            sheets = (self._sheets[layout] for layout in users if layout in self._sheets)
            cells = {cell for sheet in sheets for row in sheet.rows for cell in row}
        else:
            owner = self.tables.get(OWNERS[key])
            cells = set(owner.cells(owner.key_column)) if owner else set()
        return {loose_form(as_text(cell)) for cell in cells} - {""}
