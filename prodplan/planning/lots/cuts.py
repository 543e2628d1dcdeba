"""The (l, S) inequalities, which give a part's runs the strength of its own lot-sizing problem.

By month l, a part must have started `required(l)` units, or be short by the rest. A month's run can add
no more than it makes, and no more than what is still required. So for any set S of runs up to l:

    Σ make outside S  +  Σ over S of still required × run  +  what comes late  ≥  required(l)

With them the LP of a plant with set-ups alone reaches the Dantzig–Wolfe bound. Where a part may be short,
a further column holds the units of a month's own requirement that are `overdue`. They stay owed until
there is a run, so for any set L of months up to k:

    shortage(k)  ≥  Σ over L of (overdue - that month's requirement × Σ runs after it, up to k)

For a component, `required` and `shortage` include those of its parents.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy import sparse

from prodplan.arrays import Flags, Floats, Ints, ever
from prodplan.engine.compact import power_of_two
from prodplan.planning.groups import NONE, spread
from prodplan.planning.model.formulation import Formulation
from prodplan.planning.model.program import Nonzeros
from prodplan.planning.model.rules import STOCK_PIECES, floor_of
from prodplan.planning.model.terms import lead_months

VIOLATED = 1e-6  # share of the part's largest monthly requirement
MOST_ANCESTOR_TERMS = 40  # in a month's shortage; a component with more gets no cuts
LONGEST_LIKELY_RUN = 12  # months served
FEW_RUNS = 1.3


class Cuts(NamedTuple):
    entries: Nonzeros
    lower: Floats


_Rows = tuple[sparse.csr_array, Floats]


class LotCuts:
    """Cells are parts by the month in which units are started, and sparse matrices map columns to cells."""

    _shortage: sparse.csr_array  # of `required`, but for `_offset`
    _lost: sparse.csr_array  # so far
    _supply: sparse.csr_array  # started or lost so far, but for `_supply_offset`; not for a component

    def __init__(self, formulation: Formulation) -> None:
        self._formulation, terms = formulation, formulation.terms
        figures, shape = terms.figures, terms.need.shape
        self._routes, self._make, self._run = (
            figures.routes,
            formulation.numbers("make"),
            formulation.numbers("run"),
        )
        self._months, self._cell = np.arange(shape[1]), np.arange(terms.need.size).reshape(shape)
        self._arrival = np.minimum(self._months + lead_months(figures)[:, None], shape[1] - 1)
        self.required, self._offset = np.zeros(shape), np.zeros(shape)
        self._add_up_requirements()
        self._step = np.diff(self.required, axis=1, prepend=0)
        self._slack = VIOLATED * self._step.max(axis=1, keepdims=True)
        has_runs = np.bincount(self._routes.part, ever(self._run != NONE)) > 0
        terms_in_shortage = np.diff(self._shortage.indptr).reshape(shape)
        self._ends = (self._step > 0) & (has_runs & ~ever(terms_in_shortage > MOST_ANCESTOR_TERMS))[:, None]

        self._spans_given = np.zeros((min(LONGEST_LIKELY_RUN, shape[1]), *shape), np.bool_)

        # The `overdue` columns follow the formulation's.
        self.overdue_cells = np.flatnonzero(self._ends & ((terms_in_shortage > 0) | (self._offset > 0)))
        size = self._cell.size, formulation.matrix.column_count + len(self.overdue_cells)
        self._overdue = _ones(self.overdue_cells, np.arange(formulation.matrix.column_count, size[1]), size)
        self._shortage, self._lost, self._supply = (
            sparse.csr_array((each.data, each.indices, each.indptr), size)
            for each in (self._shortage, self._lost, self._supply)
        )
        route, month = np.nonzero(self._run != NONE)
        self._runs = _ones(self._cell[self._routes.part[route], month], self._run[route, month], size)
        self._always_runs = np.logical_or.reduceat(self._run == NONE, self._routes.first_of_part[:-1])

    def likely(self) -> Cuts:
        """Those for the runs of consecutive months, over spans that one run might serve."""
        terms, routes, months = self._formulation.terms, self._routes, self._months
        setup = terms.run_cost + routes.setup_price(terms.figures.tier_cost.max(axis=0))
        setup = np.maximum.reduceat(setup.max(axis=1), routes.first_of_part[:-1])[:, None]
        held = np.cumsum(terms.holding, axis=1) - terms.holding
        # The first month that is too dear to serve gets a cut too.
        covering = self._spans(
            lambda first, last: (
                _month_before(self._step)[:, last] * (held[:, last - 1] - held[:, first]) <= setup
            )
        )
        owing, month = np.divmod(self.overdue_cells, len(months))
        return _joined(covering, self._owing(owing, month, months == month[:, None]))

    def nearly_tight(self, x: Floats) -> Cuts:
        """Those for further spans in which `x` has few runs. A dive would soon break them."""
        runs = np.cumsum((self._runs @ x).reshape(self._step.shape) + self._always_runs, axis=1)
        return _joined(
            self._spans(lambda first, last: runs[:, last] - _month_before(runs)[:, first] < FEW_RUNS)
        )

    def completed(self, x: Floats) -> Floats:
        """With the `overdue` columns as the quantities make them."""
        if len(self.overdue_cells):
            made = np.cumsum(self._routes.sum_by_part(x[self._make]), axis=1).ravel()
            overdue = np.clip(self.required.ravel() - made - self._lost @ x, 0, self._step.ravel())
            x[-len(self.overdue_cells) :] = overdue[self.overdue_cells]
        return x

    def _spans(self, is_wanted: Callable[[Ints, Ints], Flags]) -> _Rows:
        """Each is given only once. `is_wanted` tells, by part, from the first and last months of spans."""
        found, months = [], self._months
        for span, given in enumerate(self._spans_given):
            first, last = months[: len(months) - span], months[span:]
            chosen = self._ends[:, span:] & ~given[:, first] & (is_wanted(first, last) | (span < 2))
            given[:, first] |= chosen
            part, month = np.nonzero(chosen)
            found.append((part, month, month + span))
        part, first, last = map(np.concatenate, zip(*found, strict=True))
        cut, route = spread(self._routes.first_of_part, part)
        return self._covering(part, last, (months >= first[cut, None]) & (self._run[route] != NONE))

    def violated(self, x: Floats) -> Cuts:
        """The deepest of each kind, for each part and month."""
        routes, shape, months = self._routes, self.required.shape, self._months
        shortage, overdue, runs = (
            (matrix @ x).reshape(shape) for matrix in (self._shortage, self._overdue, self._runs)
        )
        make, run = x[self._make], np.where(self._run == NONE, np.nan, x[self._run])
        required_before = _month_before(self.required)[routes.part]
        runs = np.cumsum(runs + self._always_runs, axis=1)

        def as_runs(route: Ints | slice, last: Ints | int) -> Floats:
            still = self.required[routes.part[route], last][:, None] - required_before[route]
            return still * run[route]

        def still_owed(part: Ints | slice, last: Ints | int) -> Floats:
            return overdue[part] - self._step[part] * (runs[part, last][:, None] - runs[part])

        found, owed = [], np.zeros(shape)
        for end in months.tolist():
            in_s = (as_runs(slice(None), end) < make) & (months <= end)
            part = np.flatnonzero(
                self._ends[:, end] & np.logical_or.reduceat(ever(in_s), routes.first_of_part[:-1])
            )
            found.append((part, np.full_like(part, end), in_s[spread(routes.first_of_part, part)[1]]))
            owed[:, end] = still_owed(slice(None), end)[:, : end + 1].clip(0).sum(axis=1)
        part, last, in_s = map(np.concatenate, zip(*found, strict=True))
        owing, month = np.nonzero(owed - shortage - self._offset > self._slack)
        in_l = (still_owed(owing, month) > 0) & (months <= month[:, None])
        kinds = []
        for owner, (rows, lower) in (
            (part, self._covering(part, last, in_s)),
            (owing, self._owing(owing, month, in_l)),
        ):
            is_violated = np.flatnonzero(lower - rows @ x > self._slack[owner, 0])
            kinds.append((rows[is_violated], lower[is_violated]))
        return _joined(*kinds)

    def _covering(self, part: Ints, last: Ints, in_s: Flags) -> _Rows:
        """`in_s` is by month, for each route of each part."""
        months, cuts = self._months, np.arange(len(part))
        cut, route = spread(self._routes.first_of_part, part)
        first = last.copy()
        np.minimum.at(first, cut, np.where(in_s, months, len(months)).min(axis=1))
        # The months before all of S add up to a position, which has far fewer entries.
        is_component = self._formulation.terms.figures.bill.is_component[part]
        listed = np.where(is_component | (self._arrival[part, first - 1] == months[-1]), 0, first)
        place, month = np.nonzero((months >= listed[cut, None]) & (months <= last[cut, None]))
        cut, route, in_s = cut[place], route[place], in_s[place, month]

        still = self.required[part[cut], last[cut]] - _month_before(self.required)[part[cut], month]
        column = np.where(in_s, self._run[route, month], self._make[route, month])
        own = sparse.csr_array((np.where(in_s, still, 1.0), (cut, column)), (len(part), self._lost.shape[1]))
        summed, before = self._cells(part, cuts, listed - 1), self._cells(part, cuts, first - 1)
        span = self._marked(part, (months >= first[:, None]) & (months <= last[:, None]))
        rows = own + summed @ self._supply + before @ self._shortage + span @ self._overdue
        rows = rows + (self._cells(part, cuts, last) - summed) @ self._lost
        return rows, self.required[part, last] - before @ self._offset.ravel() - summed @ self._supply_offset

    def _owing(self, part: Ints, last: Ints, in_l: Flags) -> _Rows:
        """`in_l` is by month. Demand that is dropped in the meantime is owed no more."""
        cuts, waiting = np.arange(len(part)), _month_before(np.cumsum(self._step[part] * in_l, axis=1))
        cut, month = np.nonzero(waiting * (self._months <= last[:, None]))
        at_last, runs = self._cells(part, cuts, last), self._cells(part, cut, month, waiting[cut, month])
        dropped = (at_last - self._cells(part, cuts, in_l.argmax(axis=1))) @ self._lost
        rows = (
            at_last @ self._shortage + dropped + runs @ self._runs - self._marked(part, in_l) @ self._overdue
        )
        return rows, -self._offset[part, last] - runs @ self._always_runs.ravel()

    def _cells(self, part: Ints, cut: Ints, month: Ints, factor: Floats | float = 1.0) -> sparse.csr_array:
        """Gives each cut those months of its part. A month before the first is none."""
        kept = month >= 0
        where = cut[kept], self._cell[part[cut[kept]], month[kept]]
        return sparse.csr_array(
            (np.broadcast_to(factor, len(cut))[kept], where), (len(part), self._cell.size)
        )

    def _marked(self, part: Ints, months: Flags) -> sparse.csr_array:
        cut, month = np.nonzero(months)
        return self._cells(part, cut, month)

    def _add_up_requirements(self) -> None:
        """Level by level, from the top of the bill."""
        terms, cell = self._formulation.terms, self._cell
        bill, shape, months = terms.figures.bill, terms.need.shape, self._months
        needed, floor = np.cumsum(terms.need, axis=1), floor_of(terms, self._formulation.form)
        wanted = np.maximum(terms.target, terms.priced_safety)
        low, middle, high = map(self._of, STOCK_PIECES)
        own_shortage = self._of("late") - low - middle
        own_lost = sparse.kron(
            sparse.eye_array(shape[0]), sparse.csr_array(np.tri(shape[1]))
        ).tocsr() @ self._of("lost")
        arriving = _picking(cell, self._arrival, cell.size)
        self._supply, self._supply_offset = (
            arriving @ (high - own_shortage),
            arriving @ (needed + floor).ravel(),
        )

        self._shortage = self._lost = sparse.csr_array(own_lost.shape)
        for depth in range(bill.level.max() + 1):
            parts, links = bill.level == depth, bill.level[bill.component] == depth
            where = cell[bill.component[links]].ravel(), cell[bill.parent[links]].ravel()
            uses = sparse.csr_array((np.repeat(bill.quantity[links], shape[1]), where), (cell.size,) * 2)
            goal = (needed + wanted + (uses @ self.required.ravel()).reshape(shape))[parts]
            highest = np.maximum.accumulate(np.maximum(goal, 0), axis=1)
            self.required[parts] = np.take_along_axis(highest, self._arrival[parts], axis=1)
            # What is required stays so, and so the shortage that counts is that of the month which asked.
            asked_in = np.maximum.accumulate(np.where((goal >= highest) & (goal > 0), months, NONE), axis=1)
            asking = _picking(
                cell[parts], np.take_along_axis(asked_in, self._arrival[parts], axis=1), cell.size
            )
            self._offset += (asking @ ((wanted - floor).ravel() + uses @ self._offset.ravel())).reshape(shape)
            self._shortage = self._shortage + asking @ (own_shortage + uses @ self._shortage)
            arriving = _picking(cell[parts], self._arrival[parts], cell.size)
            self._lost = self._lost + arriving @ (own_lost + uses @ self._lost)

    def _of(self, family: str) -> sparse.csr_array:
        """Each cell's column of a family of parts."""
        matrix = self._formulation.matrix
        shape = self._cell.size, matrix.column_count
        if family not in matrix.cells:
            return sparse.csr_array(shape)
        return _ones(np.flatnonzero(matrix.cells[family]), np.r_[matrix.columns[family]], shape)


def _picking(cells: Ints, month: Ints, size: int) -> sparse.csr_array:
    """Gives each of the cells the figure of that month of its part, or nothing for NONE."""
    picked = month != NONE
    return _ones(cells[picked], (cells[:, :1] + month)[picked], (size, size))


def _ones(rows: Ints, columns: Ints, shape: tuple[int, int]) -> sparse.csr_array:
    return sparse.csr_array((np.ones(len(rows)), (rows, columns)), shape)


def _joined(*kinds: _Rows) -> Cuts:
    rows = sparse.vstack([rows for rows, _ in kinds], format="coo")
    largest = np.ones(rows.shape[0])
    np.maximum.at(largest, rows.row, np.abs(rows.data))
    scale = power_of_two(largest**-0.5)  # halfway between counting units and counting runs
    entries = Nonzeros(rows.row.astype(np.int64), rows.col.astype(np.int64), rows.data * scale[rows.row])
    return Cuts(entries, scale * np.concatenate([lower for _, lower in kinds]))


def _month_before(table: Floats) -> Floats:
    return np.pad(table[:, :-1], ((0, 0), (1, 0)))
