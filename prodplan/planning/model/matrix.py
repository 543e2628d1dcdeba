"""Numbers the rows that the rules declare, and lays their entries out for a solver.

A *line* is one owner's rows of one family, over all the months. Those of a part lie side by side, in the
part's block. Those of the machines and of shared components follow, month after month. So a column is one
pattern among the first and one among the second, and a later month only shifts the two.
"""

from collections.abc import Iterator, Mapping
from functools import cached_property
from typing import NamedTuple

import numpy as np

from prodplan.arrays import Flags, Floats, Ints
from prodplan.engine.compact import COUPLING, Patterns, Structure, from_patterns, power_of_two
from prodplan.planning.groups import NONE
from prodplan.planning.model.blocks import Partition
from prodplan.planning.model.families import ColumnFamily, Owner, RowFamily
from prodplan.planning.model.program import Nonzeros
from prodplan.plant.figures import Figures

# Parts are measured in units of about an hour's work, but never so large that a piece could get lost
# in the engine's tolerance.
LARGEST_UNIT = 1024.0


class _Placed(NamedTuple):
    """Entries of a family of columns, with the lines that they are in."""

    owner: Ints
    line: Ints
    lag: Ints
    value: Floats

    def only(self, chosen: Flags | slice) -> "_Placed":
        if not isinstance(chosen, slice) and chosen.all():
            return self
        return _Placed(self.owner[chosen], self.line[chosen], self.lag[chosen], self.value[chosen])

    def is_same_for_all(self, owners: int) -> bool:
        """Whether each owner has one entry, and they are all alike."""
        if len(self.owner) != owners or any((table != table[0]).any() for table in self[1:]):
            return False
        return bool((self.owner == np.arange(owners)).all())


class PlanMatrix:
    def __init__(
        self,
        figures: Figures,
        rows: Mapping[str, RowFamily],
        columns: Mapping[str, ColumnFamily],
        partition: Partition,
    ) -> None:
        self._figures, self._partition, self._months = figures, partition, len(figures.months)
        self.row_owners = {name: family.owner for name, family in rows.items()}
        # Only the entries are kept: the bounds and costs belong to the program.
        self._families = {
            name: family._replace(upper=0, aims={}, lower=0) for name, family in columns.items()
        }
        self.cells: dict[str, Flags] = {
            name: np.broadcast_to(family.cells, (len(self.part_of(family.owner)), self._months))
            for name, family in columns.items()
        }
        ends = np.cumsum([0, *map(np.count_nonzero, self.cells.values())]).tolist()
        self.columns = {name: slice(ends[at], ends[at + 1]) for at, name in enumerate(columns)}
        self.column_count = ends[-1]
        self._number_lines(rows)

    def part_of(self, owner: Owner) -> Ints:
        """By owner; NONE for a machine or the plant."""
        figures = self._figures
        if owner in (Owner.PART, Owner.ROUTE):
            return figures.routes.part if owner is Owner.ROUTE else np.arange(len(figures.parts))
        return np.full(len(figures.machines) if owner is Owner.MACHINE else 1, NONE)

    def owner_of(self, columns: str) -> Owner:
        return self._families[columns].owner

    def rows(self, family: str) -> Ints:
        """By owner and month; NONE where there is no row."""
        line = self.lines[family][:, None]
        return np.where(line == NONE, NONE, self._row(line, np.arange(self._months)))

    @cached_property
    def row_block(self) -> Ints:
        months, by_month = self._months, self._partition.by_month
        in_parts = np.full(self._part_lines, COUPLING) if by_month else self._block_of_line
        in_months = np.arange(months) if by_month else np.full(months, COUPLING)
        return np.concatenate([np.repeat(in_parts, months), np.repeat(in_months, self._month_lines)])

    @cached_property
    def nonzeros(self) -> Nonzeros:
        pieces, months = [], np.arange(self._months)
        for name, cells in self.cells.items():
            number = self.columns[name].start + np.cumsum(cells).reshape(cells.shape) - 1
            for owner, line, lag, value in self._placed(name):
                entry, month = np.nonzero(cells[owner] & (lag[:, None] + months < self._months))
                values = value[entry, month] if value.ndim == 2 else value[entry]
                row = self._row(line[entry], month + lag[entry])
                pieces.append(Nonzeros(row, number[owner[entry], month], values))
        return Nonzeros.joined(*pieces)

    @cached_property
    def structure(self) -> Structure:
        """In compact storage, which needs entries that are the same in every month."""
        months, by_month, family_of = self._months, self._partition.by_month, self._partition.family
        part_unit = np.append(_part_units(self._figures), 1.0)
        line_unit = part_unit[self._part_of_line]
        first_line = np.append(self._first_line[family_of], 0)  # by part
        # By line: the row of its first month within a pattern, and how far on the next month's is.
        own_lines = np.arange(self._part_lines) - first_line[self._part_of_line[: self._part_lines]]
        place = np.concatenate([own_lines * months, np.arange(self._month_lines)])

        of_parts, of_months = _Pool(months, self.column_count), _Pool(months, self.column_count)
        part, month = np.empty((2, self.column_count), np.int32)
        unit_of = np.empty(self.column_count + len(self.row_block))
        for name, family in self._families.items():
            if not len(cells := np.flatnonzero(self.cells[name])):
                continue
            columns, owner, owners_part = self.columns[name], cells // months, self.part_of(family.owner)
            part[columns], month[columns] = owners_part[owner], cells - owner * months
            pieces, unit = list(self._placed(name)), part_unit[owners_part]
            if family.owner is Owner.PLANT:
                unit[:] = power_of_two(1 / np.abs(pieces[0].value).max(initial=1.0, keepdims=True))
            unit_of[columns] = unit[owner]
            for piece in pieces:
                scaled = piece._replace(value=piece.value * unit[piece.owner] / line_unit[piece.line])
                is_own = piece.line < self._part_lines
                of_parts.take(scaled, is_own, place, 1)
                of_months.take(scaled, ~is_own, place, self._month_lines)
            for pool in (of_parts, of_months):
                pool.give_to(columns, owner, month[columns], len(unit))

        unit_of[self.column_count :] = np.concatenate(
            [np.repeat(line_unit[: self._part_lines], months), np.tile(line_unit[self._part_lines :], months)]
        )
        if by_month:
            local = of_months.patterns(np.zeros_like(month))
            coupling, block = of_parts.patterns(first_line[part] * months + month), month
        else:
            local, coupling = of_parts.patterns(month), of_months.patterns(month * self._month_lines)
            block = np.append(self._block_of_line, COUPLING)[first_line][part]
        block = np.where(local.stop > local.start, block, COUPLING)
        return from_patterns(self.row_block, block, local, coupling, unit_of)

    def _number_lines(self, rows: Mapping[str, RowFamily]) -> None:
        family_of, shared = self._partition.family, self._partition.shared
        owners, parts, homes, last = {}, [], [], len(family_of)
        for name, family in rows.items():
            part = self.part_of(family.owner)
            owners[name] = np.broadcast_to(family.present, len(part))
            parts.append(part := part[owners[name]])
            couples = (part == NONE) | (shared[part] & (name == "balance"))
            homes.append(np.where(couples, last, family_of[part]))
        home = np.concatenate(homes)
        order = np.argsort(home, kind="stable")
        number = np.empty_like(order)
        number[order] = np.arange(len(order))

        self.lines: dict[str, Ints] = {}  # for each family of rows, by owner
        end = 0
        for name, present in owners.items():
            self.lines[name] = np.full(len(present), NONE)
            self.lines[name][present] = number[end : (end := end + int(present.sum()))]
        line_counts = np.bincount(home, minlength=last + 1)
        self._month_lines = int(line_counts[-1])
        self._part_lines = len(home) - self._month_lines
        self._part_of_line = np.concatenate(parts)[order]
        self._first_line = np.cumsum(line_counts) - line_counts  # by family
        self._block_of_line = (np.cumsum(line_counts > 0) - 1)[home[order[: self._part_lines]]]

    def _row(self, line: Ints, month: Ints) -> Ints:
        own, months = self._part_lines, self._months
        return np.where(
            line < own, line * months + month, own * (months - 1) + month * self._month_lines + line
        )

    def _placed(self, columns: str) -> Iterator[_Placed]:
        family = self._families[columns]
        for rows, value, lag, owner, row_owner in family.entries:
            if rows not in self.lines:
                continue
            owner = np.arange(len(self.cells[columns])) if owner is None else owner
            if row_owner is None:
                row_owner = (
                    owner if self.row_owners[rows] is family.owner else self.part_of(family.owner)[owner]
                )
            line = self.lines[rows][row_owner]
            lags, values = (np.full(len(line), each) if np.isscalar(each) else each for each in (lag, value))
            placed = _Placed(owner, line, np.asarray(lags), np.asarray(values))
            yield placed.only(line != NONE)


class _Pool:
    """Patterns, and the stretch of one that each column has."""

    def __init__(self, months: int, columns: int) -> None:
        self._months, self._size = months, 0
        self._start, self._stop = np.zeros((2, columns), np.int32)
        self._taken: list[_Placed] = []  # with rows in place of lines
        self._rows, self._values = [np.zeros(0, np.int64)], [np.zeros(0)]

    def take(self, entries: _Placed, chosen: Flags, first_row: Ints, rows_per_month: int) -> None:
        if chosen.any():
            entries = entries.only(chosen)
            self._taken.append(entries._replace(line=first_row[entries.line] + rows_per_month * entries.lag))

    def give_to(self, columns: slice, column_owner: Ints, month: Ints, owners: int) -> None:
        """The entries taken so far. They are sorted by lag, so that a late month can stop short."""
        if not (taken := self._taken):
            return
        if all(piece.is_same_for_all(owners) for piece in taken):
            taken, owners, column_owner = [piece.only(slice(1)) for piece in taken], 1, column_owner[:1] * 0
        owner, row, lag, value = (
            taken[0] if len(taken) == 1 else map(np.concatenate, zip(*taken, strict=True))
        )
        lags = int(lag.max()) + 1
        key = owner * lags + lag
        order = np.argsort(key, kind="stable")
        ends = np.cumsum(np.append(self._size, np.bincount(key, minlength=owners * lags)))
        first = column_owner * lags
        self._start[columns] = ends[first]
        self._stop[columns] = ends[first + np.minimum(self._months - month, lags)]
        self._rows.append(row[order])
        self._values.append(value[order])
        self._size, self._taken = self._size + len(order), []

    def patterns(self, shift: Ints) -> Patterns:
        return Patterns(
            self._start, self._stop, shift, np.concatenate(self._rows), np.concatenate(self._values)
        )


def _part_units(figures: Figures) -> Floats:
    routes = figures.routes
    first_operation = routes.start[routes.first_of_part]
    longest = np.maximum.reduceat(np.append(routes.hours, 0.0), first_operation[:-1])
    longest[np.diff(first_operation) == 0] = 0.0
    unit = 1 / np.where(longest > 0, longest, 1.0)
    if len(figures.bill):  # a trace ingredient is counted in what a month takes of it
        need = figures.bill.gross(figures.demand.max(axis=1, keepdims=True))[:, 0]
        unit = np.where((need > 0) & (need < 1), np.minimum(unit, need), unit)
    return power_of_two(np.clip(unit, 1 / LARGEST_UNIT, LARGEST_UNIT))
