"""The files that a plant is read from: its workbook, and any that replace its Demand or its stock."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path

from prodplan.plant.faults import quoted, refusal, some_of
from prodplan.workbook.findings import Findings
from prodplan.workbook.formats.opening import SheetLoaders, open_book
from prodplan.workbook.layout import SheetLayout
from prodplan.workbook.sheet import Sheet, is_blank
from prodplan.workbook.tables.declared import Declared
from prodplan.workbook.tables.header import find_table
from prodplan.workbook.tables.sheet_names import sheets_for

SMALL_FILE = 2_000_000  # bytes


@dataclass(frozen=True)
class SideFile:
    path: Path
    book: SheetLoaders

    @classmethod
    def at(cls, path: Path) -> "SideFile":
        return cls(path, open_book(path, may_be_one_sheet=True))

    def sheet_for(self, layout: SheetLayout, declared: Declared, findings: Findings) -> Sheet:
        """The sheet of that name, or else the only one that has the columns."""
        names = [name for name in self.book if not declared.ignores(name)]
        fitting = sheets_for(layout, names)
        if len(fitting) != 1:
            filled = [name for name in fitting or names if not is_empty(self.book[name]())]
            tables = {
                name: find_table(self._named(name), layout, (), Findings(), declared) for name in filled
            }
            fitting = [name for name, table in tables.items() if table] or filled[:1] or names[:1]
        if len(fitting) != 1:
            message = (
                f"it has to be clear which sheet gives the {layout.title.lower()}, and it has "
                f"{some_of([*map(quoted, fitting)]) or 'none'}. Name that sheet {layout.title}."
            )
            raise refusal("given twice", message, str(self.path))
        if len(names) > 1:
            findings.notice(f"Of {self.path.name}, only sheet {quoted(fitting[0])} was read")
        return self._named(fitting[0])

    def _named(self, name: str) -> Sheet:
        """Its cells must not be taken for those of the plant's own sheets."""
        sheet = self.book[name]()
        full_name = name if name == self.path.name else f"[{self.path.name}]{name}"
        return replace(sheet, name=full_name, file=self.path.name)


@dataclass(frozen=True)
class Sources:
    book: SheetLoaders
    name: str
    file_name: str = ""
    is_small: bool = True  # so that looking into every sheet takes no time
    side_files: Mapping[SheetLayout, SideFile] = field(default_factory=dict)

    @classmethod
    def at(cls, path: Path, side_files: Mapping[SheetLayout, Path]) -> "Sources":
        book = open_book(path)
        files = [file for file in path.iterdir() if file.is_file()] if path.is_dir() else [path]
        return cls(
            book,
            path.resolve().name if path.is_dir() else path.stem,
            path.resolve().name,
            sum(file.stat().st_size for file in files) < SMALL_FILE,
            {layout: SideFile.at(side) for layout, side in side_files.items()},
        )


def is_empty(sheet: Sheet) -> bool:
    return all(is_blank(cell) for row in sheet.rows for cell in row)
