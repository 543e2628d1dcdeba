"""The vocabulary in which `rules` states the model. Every table is by owner and month, or broadcasts so."""

from collections.abc import Mapping, Sequence
from enum import Enum, auto
from typing import NamedTuple

from prodplan.arrays import Flags, Floats, Ints

Table = Floats | float


class Owner(Enum):
    PART = auto()
    ROUTE = auto()
    MACHINE = auto()
    PLANT = auto()


class RowFamily(NamedTuple):
    """A row in every month for each owner that is `present`."""

    owner: Owner
    present: Flags | bool
    lower: Table
    upper: Table


class Entries(NamedTuple):
    """Coefficients of a family of columns in a family of rows. Those in rows that do not exist are dropped.

    The column of `owner[k]` in month t has `value[k]` in the row of `row_owner[k]` in month t + `lag[k]`.
    By default there is one entry for each owner, in its own row or, for a route, in that of its part.
    A `value` that differs by month has a column for each.
    """

    rows: str
    value: Table
    lag: Ints | int = 0
    owner: Ints | None = None
    row_owner: Ints | None = None


class ColumnFamily(NamedTuple):
    """A column for each of the `cells`."""

    owner: Owner
    cells: Flags | bool
    entries: Sequence[Entries]
    upper: Table
    aims: Mapping[str, Table] = {}
    lower: Table = 0.0


class Rule(NamedTuple):
    rows: Mapping[str, RowFamily] = {}
    columns: Mapping[str, ColumnFamily] = {}
