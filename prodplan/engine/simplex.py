"""One LP with its basis: the arrays that the kernels work on, and their upkeep."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import pairwise
from typing import ParamSpec, TypeVar

import numpy as np

from prodplan.engine.arrays import Codes, Floats, Index, Indices, spans, sum_of_products
from prodplan.engine.compiler import call, is_compiled, prepare
from prodplan.engine.kernels.blocks import settle_blocks, settle_loose
from prodplan.engine.kernels.columns import Rows, transpose
from prodplan.engine.kernels.factorise import ROUNDS, factorise_blocks, insert_nonkeys
from prodplan.engine.kernels.state import (
    AT_LOWER,
    BATCH_DONE,
    KEY,
    NONKEY,
    Factors,
    Layout,
    Scratch,
    State,
)
from prodplan.engine.kernels.values import (
    change_statuses,
    compute_reduced_costs,
    compute_values,
    correct_values,
    place_nonbasics,
)
from prodplan.engine.kernels.working import MOST_HELD
from prodplan.engine.options import Method
from prodplan.engine.result import Status
from prodplan.engine.run import Run, Stopped

P = ParamSpec("P")
R = TypeVar("R")

TOLERANCE, LOOSEST_TOLERANCE = 1e-8, 1e-6
COST_NOISE = 1e-14  # share of the largest cost below which no reduced cost can be trusted
ITERATIONS_PER_REFRESH = 100
# Entries that one kernel call may touch, for about a tenth of a second. No result depends on them.
COMPILED_EFFORT, INTERPRETED_EFFORT = 50_000_000, 1_000_000
# What a cold solve takes interpreted, by column and by entry of the largest inverse.
SECONDS_PER_COLUMN, SECONDS_PER_ENTRY = 1e-4, 2e-4
LARGEST_SETTLED_BLOCK = 400  # rows; larger blocks need the safeguards of the main iteration
HOPELESS_ITERATIONS_PER_COLUMN = 1_000


class Simplex:
    """The methods may shift the state's costs and bounds; `restore` brings the true ones back."""

    def __init__(
        self, layout: Layout, rows: int, cost: Floats, lower: Floats, upper: Floats, run: Run
    ) -> None:
        """`rows` counts the coupling rows. The vectors are taken over, not copied."""
        self.layout, self.rows, self.run = layout, rows, run
        self.pins = slice(len(cost) - rows, len(cost))
        self.loose = slice(int(layout.first_column[-2]), len(cost))
        self.state = _allocate(layout, rows, cost, lower, upper)
        self.outside = 0  # basics out of bounds, at the last refresh
        self.wrong = 0  # reduced costs of the wrong sign, at the last refresh
        self.updates = 0  # since the last factorisation
        self.iterations = 0
        self.certificate: Floats | None = None  # by column: the row or the ray behind a verdict
        self._true: tuple[Floats, Floats, Floats] | None = None
        self.set_cost(cost)
        prepare(
            SECONDS_PER_COLUMN * len(cost) + SECONDS_PER_ENTRY * max(rows, self.largest_block) ** 2,
            run.check_in,
        )

    def call(self, kernel: Callable[P, R], *arguments: P.args, **keywords: P.kwargs) -> R:
        """Before each kernel the callback may have its turn, and compiled code may take over."""
        self.run.check_in()
        prepare(0.0)
        return call(kernel, *arguments, **keywords)

    @property
    def block_count(self) -> int:
        return len(self.layout.first_row) - 2

    @property
    def largest_block(self) -> int:
        return len(self.state.scratch.local_column)

    @property
    def can_settle(self) -> bool:
        return 0 < self.largest_block <= LARGEST_SETTLED_BLOCK

    @property
    def objective(self) -> float:
        """A pin at rest does not count: its cost follows the prices, and its fixed value need not be zero."""
        s = self.state
        return sum_of_products(s.cost, s.x) - sum_of_products(s.cost[self.pins], s.lower[self.pins])

    def set_cost(self, cost: Floats) -> None:
        noise = COST_NOISE * float(max(cost.max(initial=0), -cost.min(initial=0)))
        self.state = replace(self.state, cost=cost, dual_tolerance=max(TOLERANCE, noise))

    def start_from_logicals(self) -> None:
        sizes = np.diff(self.layout.first_row)
        status = np.full(len(self.state.x), AT_LOWER, np.int8)
        status[spans(self.layout.first_column[1:] - sizes, sizes)] = KEY
        status[self.pins.start - self.rows : self.pins.start] = NONKEY
        self.start(status, np.zeros(self.rows))

    def start(self, status: Codes, prices: Floats) -> None:
        """Coupling rows that the status leaves without a basic column are pinned at the prices."""
        self.state.factors.stale[:] = True
        self.state.status[:] = status
        self.set_prices(prices)
        self.place_nonbasics()
        self.factorise()
        self.refresh()

    def change_status(self, columns: Indices, status: Codes, prices: Floats) -> None:
        """Takes over a part of another basis, and its prices. `settle` must follow."""
        self.call(change_statuses, self.state, columns, status)
        self.set_prices(prices)

    def set_prices(self, prices: Floats) -> None:
        self.state.prices[:] = self.state.cost[self.pins] = prices

    def place_nonbasics(self) -> None:
        self.call(place_nonbasics, self.state)

    def factorise(self) -> None:
        tries = ROUNDS * len(self.state.scratch.local_row)
        at_once = max(1, _batch_effort() // (self.largest_block**2 + 1))
        for first, last in self._block_batches():
            for at in range(0, tries, at_once):
                self.call(factorise_blocks, self.state, first, last, at, at + at_once)
                if not self.state.factors.stale[first:last].any():
                    break
        self._factorise_working_basis()

    def _factorise_working_basis(self) -> int:
        """Returns how many columns depended on the others, and so were put at a bound."""
        s, factors = self.state, self.state.factors
        pins = np.arange(self.pins.start, self.pins.stop)
        spare = pins[s.status[self.pins] != NONKEY]
        for cost in (s.cost, *(self._true or ())[:1]):
            cost[spare] = s.prices[spare - self.pins.start]
        factors.nonkey[:], factors.slot[pins] = pins, np.arange(self.rows)
        factors.working[:], factors.weight[:] = 0.0, 1.0
        factors.held[0] = factors.held_row[:] = factors.held_weight[:] = 0
        factors.working[:: self.rows + 1] = 1.0

        # Sparse columns go first: they fill the inverse in least.
        columns = np.flatnonzero(s.status[: self.pins.start] == NONKEY).astype(Index)
        entries = sum(
            part.stop[columns] - part.start[columns] for part in (s.layout.local, s.layout.coupling)
        )
        columns = columns[np.argsort(entries, kind="stable")]
        batch = max(1, _batch_effort() // (self.rows**2 + 1))
        dropped = sum(
            self.call(insert_nonkeys, s, columns[at : at + batch]) for at in range(0, len(columns), batch)
        )
        s.status[factors.nonkey] = NONKEY
        if dropped:
            self.place_nonbasics()
        self.updates = 0
        return dropped

    def refresh(self) -> None:
        self.refresh_values()
        self.refresh_reduced_costs()

    def refresh_values(self) -> None:
        self.outside = self.call(compute_values, self.state)
        self._require_finite(self.state.x[self.state.factors.nonkey])

    def refresh_reduced_costs(self) -> None:
        self.wrong = self.call(compute_reduced_costs, self.state)
        self._require_finite(self.state.prices)

    def settle(self) -> int:
        """Lets each block find its own optimum at the current prices, which stay as they are.

        Returns how many of their reduced costs were wrong.
        """
        s, (wrong, unsettled) = self.state, self.settle_blocks()
        self.wrong = unsettled + self.call(settle_loose, s)
        dropped = self._factorise_working_basis()
        self.outside = self.call(compute_values if dropped else correct_values, s)
        return wrong

    def settle_blocks(self, afresh: bool = True) -> tuple[int, int]:
        """The blocks' part of `settle`. Also returns how many blocks have no optimum."""
        counts = [
            self.call(settle_blocks, self.state, first, last, afresh) for first, last in self._block_batches()
        ]
        return sum(wrong for wrong, _ in counts), sum(unsettled for _, unsettled in counts)

    def iterate(self, method: Method, batch: Callable[[int], tuple[int, int, int]]) -> tuple[int, int, int]:
        """Runs batches until a refresh is due. Returns as the kernels do."""
        effort = 20 * len(self.state.x) + self.rows**2 + self.largest_block**2 + 1
        if not (len(self.state.scratch.coupled) or len(self.state.scratch.by_row.start)):
            self._index_coupling_rows()
        stop, total, total_stalled = BATCH_DONE, 0, 0
        while stop == BATCH_DONE and total < ITERATIONS_PER_REFRESH:
            wanted = min(max(1, _batch_effort() // effort), ITERATIONS_PER_REFRESH - total)
            stop, done, stalled = batch(self.run.allowance(wanted))
            total, total_stalled = total + done, total_stalled + stalled
            self.updates += done
            self.iterations += done
            self.run.count(method, done)
        if self.iterations > HOPELESS_ITERATIONS_PER_COLUMN * len(self.state.x):
            raise Stopped(Status.NUMERICAL_TROUBLE)
        return stop, total, total_stalled

    def maintain(self, stop: int) -> None:
        """After `iterate`. Whatever ended it early calls for fresh inverses, and so do many updates."""
        if stop != BATCH_DONE or self.updates >= ITERATIONS_PER_REFRESH + 2 * self.rows:
            self.factorise()
        self.refresh()

    def remember(self) -> tuple[Floats, Floats, Floats]:
        """Call before shifting anything. Returns the true costs, lower and upper bounds."""
        s = self.state
        if self._true is None:
            self._true = s.cost.copy(), s.lower.copy(), s.upper.copy()
        return self._true

    def restore(self) -> None:
        if self._true is None:
            return
        s, (cost, lower, upper), self._true = self.state, self._true, None
        if not (np.array_equal(lower, s.lower) and np.array_equal(upper, s.upper)):
            s.lower[:], s.upper[:] = lower, upper
            self.place_nonbasics()
            self.refresh_values()
        if not np.array_equal(cost, s.cost):
            s.cost[:] = cost
            self.refresh_reduced_costs()

    def abandon(self) -> None:
        """Leaves the values of the last basis for the true costs and bounds, finite or not."""
        with suppress(Stopped):
            self.restore()
            self.refresh()

    def loosen(self, which: str) -> None:
        """Gives up a digit of the primal or the dual tolerance, when rounding errors are as large."""
        name = f"{which}_tolerance"
        self.state = replace(self.state, **{name: 10 * getattr(self.state, name)})
        if self.state.primal_tolerance > 2 * LOOSEST_TOLERANCE:
            raise Stopped(Status.NUMERICAL_TROUBLE)
        self.refresh()

    def _index_coupling_rows(self) -> None:
        """A pivot row is found quicker by rows, but no copy is made that would undo compact storage."""
        coupling, scratch = self.layout.coupling, self.state.scratch
        lengths = coupling.stop - coupling.start
        if (entries := int(lengths.sum())) <= len(coupling.value) + len(lengths):
            by_row = Rows(np.zeros(self.rows + 2, Index), np.empty(entries, Index), np.empty(entries))
            self.call(transpose, coupling, by_row)
            scratch = replace(scratch, by_row=by_row)
        else:
            order = np.argsort(np.minimum(lengths, 255).astype(np.uint8), kind="stable")
            scratch = replace(scratch, coupled=order[len(order) - np.count_nonzero(lengths) :].astype(Index))
        self.state = replace(self.state, scratch=scratch)

    def _block_batches(self) -> Iterator[tuple[int, int]]:
        layout = self.layout
        if layout.first_entry[-1] * self.largest_block + 50 * len(self.state.x) < _batch_effort():
            return iter([(0, self.block_count)])
        effort = layout.first_entry * self.largest_block + 50 * layout.first_column
        cuts = np.searchsorted(effort, np.arange(0, effort[-1], _batch_effort()))
        return pairwise(sorted({0, *np.minimum(cuts, self.block_count).tolist(), self.block_count}))

    @staticmethod
    def _require_finite(values: Floats) -> None:
        if not np.isfinite(values).all():
            raise Stopped(Status.NUMERICAL_TROUBLE)


def _batch_effort() -> int:
    return COMPILED_EFFORT if is_compiled() else INTERPRETED_EFFORT


def _allocate(layout: Layout, rows: int, cost: Floats, lower: Floats, upper: Floats) -> State:
    columns, blocks, block_rows = len(cost), len(layout.first_row) - 1, int(layout.first_row[-1])
    tallest = int(np.diff(layout.first_row).max())
    factors = Factors(
        key=np.zeros(block_rows, Index),
        nonkey=np.zeros(rows, Index),
        slot=np.zeros(columns, Index),
        inverse=np.zeros(layout.first_entry[-1]),
        working=np.zeros(rows * rows),
        weight=np.zeros(rows),
        held=np.zeros(1, np.int64),
        held_column=np.zeros(MOST_HELD * rows),
        held_weight=np.zeros(rows),
        held_row=np.zeros(MOST_HELD * rows),
        nonkey_local=np.zeros(rows * tallest),
        stale=np.zeros(blocks, np.bool_),
    )
    scratch = Scratch(
        alpha=np.zeros(columns),
        # Filled at the first iteration, which a screened LP may never see.
        by_row=Rows(np.zeros(0, Index), np.zeros(0, Index), np.zeros(0)),
        coupled=np.zeros(0, Index),
        local_column=np.zeros(tallest),
        local_row=np.zeros(np.diff(layout.first_column).max()),
        local_work=np.zeros(tallest),
        coupling_work=np.zeros(rows),
        working_row=np.zeros(rows),
        nonkey_column=np.zeros(rows),
        displaced=np.zeros(rows),
        key_work=np.zeros(block_rows),
        key_weight=np.zeros(block_rows),
        moving=np.zeros(block_rows + rows, Index),
        moving_rate=np.zeros(block_rows + rows),
    )
    return State(
        layout=layout,
        factors=factors,
        scratch=scratch,
        cost=cost,
        lower=lower,
        upper=upper,
        x=np.zeros(columns),
        reduced=np.zeros(columns),
        status=np.zeros(columns, np.int8),
        prices=np.zeros(rows),
        primal_tolerance=TOLERANCE,
        dual_tolerance=TOLERANCE,
    )
