"""Spare columns that show a table's rows to be of several kinds, which should not all count alike."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from prodplan.plant.faults import quoted, some_of
from prodplan.workbook import spelling, telling_words, vocabulary
from prodplan.workbook.concepts import concepts_of
from prodplan.workbook.layout import COMPONENTS, DEMAND, ROUTING
from prodplan.workbook.loose_spelling import is_one_of, mentions
from prodplan.workbook.sheet import Cell, is_blank
from prodplan.workbook.tables.table import InputTable
from prodplan.workbook.telling_words import Matters
from prodplan.workbook.values.codes import as_text
from prodplan.workbook.values.numbers import possible_values

MOST_KINDS = 40  # a column with more different texts holds names
LONGEST_KIND = 3  # words


def why_rows_differ(table: InputTable, column: int, cells: Sequence[Cell], describes: bool) -> str | None:
    """`cells` are the column's different values."""
    texts = [as_text(cell) for cell in cells[:MOST_KINDS]]
    if marked := _out_of_use(table, column, texts):
        return f"Rows that say {_listed(marked)} count like any other. Delete those that should not."
    if table.layout is DEMAND and not describes and _mixes_kinds_of_demand(table, column, texts):
        return (
            f"Its rows for {_listed(sorted(texts, key=_is_a_kind_of_demand, reverse=True))} were all added "
            "up, though orders may already be part of a forecast. Keep what is to be made, once."
        )
    title = table.title(column)
    for concept in (
        [] if mentions(title, telling_words.NO_KIND_OF_ROW) else concepts_of(title, table.layout.title)
    ):
        if (concept.matters is Matters.IF_MIXED and len(texts) > 1) or (
            concept.matters is Matters.IF_A_PART_HAS_SEVERAL and _varies_within_a_part(table, column)
        ):
            return f"It has {_listed(texts)}. {concept.mend}"
    return None


def _out_of_use(table: InputTable, column: int, texts: list[str]) -> list[str]:
    """The values of a status or a flag that say that a row should not count."""
    title = table.title(column)
    if mentions(title, telling_words.STATUS_HEADERS):
        marked = [text for text in texts if mentions(text, telling_words.DOUBTFUL)]
        splits_a_part = table.layout in (ROUTING, COMPONENTS) and _varies_within_a_part(table, column)
        return marked or (texts if splits_a_part else [])
    if mentions(title, telling_words.IN_USE_HEADERS):
        return [text for text in texts if spelling.is_listed(text, vocabulary.NO)]
    if mentions(title, telling_words.OUT_OF_USE_HEADERS):
        has_quantities = any(value > 1 for text in texts for value in possible_values(text))
        if mentions(title, "reason, rejection, code") or not has_quantities:
            return [text for text in texts if not spelling.is_listed(text, f"{vocabulary.NO}, -")]
    return []


def _mixes_kinds_of_demand(table: InputTable, column: int, texts: list[str]) -> bool:
    if not 1 < len(texts) < MOST_KINDS or not any(map(_is_a_kind_of_demand, texts)):
        return False
    return not table.is_wide or _varies_within_a_part(table, column)


def _is_a_kind_of_demand(text: str) -> bool:
    is_short = len(text.split()) <= LONGEST_KIND
    return is_one_of(text, telling_words.OTHER_THAN_DEMAND) or (
        is_short and mentions(text, telling_words.KINDS_OF_DEMAND)
    )


def _varies_within_a_part(table: InputTable, column: int) -> bool:
    seen = defaultdict(set)
    keys = [table.columns[name] for name in ("part", "route") if name in table.columns]
    for cells in (table.sheet.rows[row] for row in table.rows):
        if not is_blank(cells[column]):
            seen[tuple(cells[key] for key in keys)].add(cells[column])
    return any(len(values) > 1 for values in seen.values())


def _listed(texts: Iterable[str]) -> str:
    return some_of([*map(quoted, texts)])
