"""A table as the texts and style classes of its cells."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np

from prodplan.arrays import Flags
from prodplan.report.table import Column, Numbers, Table, Words
from prodplan.report.text import visible

# Browsers lay out long tables slowly, so the other rows wait as data until they are asked for.
ROWS_AT_FIRST = 50
FEWEST_ROWS_TO_SEARCH = 13

Cell = tuple[str, str]  # its text and its classes


@dataclass(frozen=True, eq=False)
class Grid:
    table: Table

    @property
    def header(self) -> list[Cell]:
        return [(column.header, _style(column)) for column in self.table.columns]

    @property
    def is_searchable(self) -> bool:
        return len(self.table) >= FEWEST_ROWS_TO_SEARCH

    @property
    def first_rows(self) -> range:
        return range(min(len(self.table), ROWS_AT_FIRST))

    def rows(self, wanted: Iterable[int] | None = None) -> list[tuple[Cell, ...]]:
        at = np.fromiter(range(len(self.table)) if wanted is None else wanted, np.int64)
        return list(
            zip(
                *(self._cells(column[at], self.table.totals[at]) for column in self.table.columns),
                strict=True,
            )
        )

    def data(self) -> list[dict[str, Any]]:
        """For search.js: each column's distinct cells, and which of them each row has."""
        columns = []
        for column in self.table.columns:
            distinct: dict[Cell, int] = {}
            at = [distinct.setdefault(cell, len(distinct)) for cell in self._cells(column, self.table.totals)]
            cells = [(visible(text), style) for text, style in distinct]
            columns.append({"cells": cells, "at": at, "isText": isinstance(column, Words)})
        return columns

    def _cells(self, column: Column, totals: Flags) -> list[Cell]:
        texts = self.table.texts(column)
        styles = [_style(column)] * len(texts)
        looks: dict[str, Flags | None] = {"total": totals}
        if isinstance(column, Numbers):
            looks |= {"alarm": column.values > 0 if column.alarming else None, "marked": column.marked}
        elif column.alarming:
            looks["alarm"] = np.isin(texts, column.alarming)
        for look, flags in looks.items():
            for row in () if flags is None else np.flatnonzero(flags).tolist():
                styles[row] = f"{styles[row]} {look}".lstrip()
        return list(zip(texts, styles, strict=True))


def _style(column: Column) -> str:
    if isinstance(column, Words):
        return "text prose" if column.wraps else "text"
    return "aside" if column.beside else ""
