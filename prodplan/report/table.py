"""What a report says, apart from its looks. The workbook, the page and the terminal all draw these."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import Enum, auto
from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from prodplan.arrays import Flags, Floats, Ints

UNLIMITED = "unlimited"
NOTHING = "–"
WHOLE_AMOUNTS_FROM = 100_000

Rows = slice | Ints


class Kind(Enum):
    QUANTITY = auto()
    HOURS = auto()
    AMOUNT = auto()  # money, or points of a score
    RATE = auto()  # an amount for one unit or one hour
    SHARE = auto()
    LOAD = auto()  # a share of regular hours, so that above 100% is overtime

    @property
    def is_percent(self) -> bool:
        return self in (Kind.SHARE, Kind.LOAD)


@dataclass(frozen=True, eq=False)
class Words:
    header: str
    values: Sequence[str]
    wraps: bool = False
    alarming: Sequence[str] = ()  # the values that are bad news
    minor: bool = False  # left out where room is short

    def __getitem__(self, rows: Rows) -> Self:
        return replace(self, values=self.values[rows] if isinstance(rows, slice) else pick(self.values, rows))


@dataclass(frozen=True, eq=False)
class Numbers:
    """NaN is an empty cell, and infinity reads "unlimited"."""

    header: str
    values: Floats
    kind: Kind
    signed: bool = False  # a difference, shown with its + or -
    alarming: bool = False  # any value above zero is bad news
    minor: bool = False  # left out where room is short
    marked: Flags | None = None  # cells that stand out; the table's caption says why
    beside: "Numbers | None" = None  # the column that it follows, where the order is free

    def __getitem__(self, rows: Rows) -> Self:
        marked = None if self.marked is None else self.marked[rows]
        return replace(self, values=self.values[rows], marked=marked)


Column = Words | Numbers


@dataclass(frozen=True, eq=False)
class Table:
    title: str
    columns: Sequence[Column]
    caption: str = ""
    ends_in_total: bool = False
    subtotals: Flags | None = None  # the rows that add up those above them
    page_starts: Sequence[int] = ()  # the rows that begin a new page in print

    def __len__(self) -> int:
        return len(self.columns[0].values)

    def __getitem__(self, rows: Rows) -> Self:
        subtotals = None if self.subtotals is None else self.subtotals[rows]
        starts = np.flatnonzero(np.isin(np.arange(len(self))[rows], self.page_starts)).tolist()
        columns = [column[rows] for column in self.columns]
        return replace(self, columns=columns, subtotals=subtotals, page_starts=starts)

    def paired(self) -> Self:
        """With each column that belongs beside another moved there."""
        leader = {each: each.beside or each if isinstance(each, Numbers) else each for each in self.columns}
        place = {column: at for at, column in enumerate(self.columns)}
        return replace(
            self, columns=sorted(self.columns, key=lambda each: place.get(leader[each], place[each]))
        )

    def brief(self) -> Self:
        return replace(self, columns=[column for column in self.columns if not column.minor])

    @cached_property
    def totals(self) -> Flags:
        """The rows that add up others."""
        flags = np.zeros(len(self), bool) if self.subtotals is None else self.subtotals.copy()
        flags[-1:] |= self.ends_in_total
        return flags

    @cached_property
    def decimals(self) -> dict[Kind, int]:
        """Figures of one kind get the same decimals throughout a table, so that they line up."""
        found: dict[Kind, list[Floats]] = {}
        for column in self.columns:
            if isinstance(column, Numbers):
                found.setdefault(column.kind, []).append(column.values[np.isfinite(column.values)])
        return {kind: _decimals(kind, np.abs(np.concatenate(values))) for kind, values in found.items()}

    def texts(self, column: Column) -> Sequence[str]:
        """The column as a person reads it."""
        if isinstance(column, Words):
            return column.values
        style = "%" if column.kind.is_percent else "f"
        pattern = f"{'+' if column.signed else ''},.{self.decimals[column.kind]}{style}"
        values, at = np.unique(column.values, return_inverse=True)
        return pick([_text(value, pattern) for value in values.tolist()], at)


def numbers(header: str, values: ArrayLike | Sequence[float | None], kind: Kind, **looks: Any) -> Numbers:
    """A column from any array, read row by row. None is an empty cell."""
    return Numbers(header, np.asarray(values, np.float64).ravel(), kind, **looks)


def across(months: Sequence[str], by_month: Floats, kind: Kind, marked: Flags | None = None) -> list[Numbers]:
    """A column for each month."""
    return [
        Numbers(month, by_month[:, at], kind, marked=None if marked is None else marked[:, at])
        for at, month in enumerate(months)
    ]


def unless_empty(*columns: Column) -> list[Column]:
    """The columns that hold anything but blanks and zeros."""
    return [
        column
        for column in columns
        if (any(column.values) if isinstance(column, Words) else np.nan_to_num(column.values).any())
    ]


def pick(names: Sequence[str], at: Ints) -> list[str]:
    return [names[index] for index in at.tolist()]


def _decimals(kind: Kind, sizes: Floats) -> int:
    largest = sizes.max(initial=0)
    match kind:
        case Kind.QUANTITY:
            return 0 if np.allclose(sizes, sizes.round(), rtol=0, atol=1e-6) else 2
        case Kind.HOURS:
            return 1 if sizes[sizes > 0].min(initial=1) >= 0.1 else 2
        case Kind.AMOUNT:
            return 0 if largest >= WHOLE_AMOUNTS_FROM else 2
        case Kind.RATE:
            return 2 if sizes[sizes > 0].min(initial=1) >= 0.01 and largest >= 1 else 4
        case Kind.SHARE:
            return 1
        case Kind.LOAD:
            return 0


def _text(value: float, pattern: str) -> str:
    if math.isfinite(value):
        return format(value, pattern) if value else NOTHING
    return UNLIMITED if math.isinf(value) else ""
