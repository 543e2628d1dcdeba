"""Writes the reference tables of the docs from the declarations: python docs/make_tables.py"""

import re
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

from prodplan.plant.fields import MachineFigures, MonthlyPartFigures, PartFigures, Settings
from prodplan.plant.limits import MOST
from prodplan.workbook import layout, loose_names, vocabulary

BY_MONTH = MonthlyPartFigures.model_fields | MachineFigures.model_fields
MARKED_TABLE = re.compile(r"(<!-- table: (.+?) -->\n).*?(<!-- end -->)", re.DOTALL)


def table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    return "".join(f"| {' | '.join(row)} |\n" for row in [header, ["---"] * len(header), *rows])


def columns(sheet: layout.SheetLayout) -> str:
    header = ["column", "meaning", "default"] + ["by month"] * (sheet in (layout.PARTS, layout.MACHINES))
    rows = [
        [f"`{name}`", field.description or "", layout.default_in_words(field), "yes" * (name in BY_MONTH)]
        for name, field in sheet.columns.items()
    ]
    return table(header, (row[: len(header)] for row in rows))


def options() -> str:
    figures = PartFigures.model_fields | MachineFigures.model_fields
    rows = [
        [f"`{name}`", field.description or "", layout.default_in_words(field)]
        for name, field in Settings.model_fields.items()
        if name not in figures
    ]
    return table(["setting", "meaning", "default"], rows)


def synonyms(kind: str, names: Mapping[str, str]) -> str:
    rows = [[f"`{name}`", *map(str.strip, others.partition("|")[::2])] for name, others in names.items()]
    return table([kind, "also", "if nothing better is there"], rows)


def with_tables(page: str) -> str:
    tables = {sheet.title: columns(sheet) for sheet in (*layout.LAYOUTS, layout.HEADERS)} | {
        "options": options(),
        "limits": table(["limit on", "at most"], ([what, f"{most:,}"] for what, most in MOST.items())),
        "sheet names": synonyms("sheet", vocabulary.SHEETS),
        "loose sheet names": synonyms("sheet", loose_names.SHEETS),
        "loose column names": synonyms("column", loose_names.COLUMNS),
        "preferred names": table(
            ["column", "wins over our own name"],
            ([f"`{name}`", others] for name, others in loose_names.PREFERRED.items()),
        ),
        "column names": synonyms("column", vocabulary.COLUMNS),
    }
    return MARKED_TABLE.sub(lambda match: match[1] + tables[match[2]] + match[3], page)


if __name__ == "__main__":
    for name in ("workbook.md", "reading.md", "names.md"):
        path = Path(__file__).with_name(name)
        path.write_text(with_tables(path.read_text(encoding="utf-8")), encoding="utf-8")
