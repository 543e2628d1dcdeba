"""Decides runs and shifts a few at a time, and solves the LP again after each few.

The largest go first, so that the error of each rounding is taken up by the smaller ones that are left.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from prodplan.arrays import Flags, Floats, Ints
from prodplan.engine import Basis
from prodplan.engine.compact import COUPLING
from prodplan.planning.groups import NONE
from prodplan.planning.lots.integer_program import NO_HOURS, IntegerProgram, Point, point_of
from prodplan.planning.model.program import Program
from prodplan.planning.model.schedule import is_lower
from prodplan.plant.fields import TIERS

FRACTIONAL = 1e-6
SHARE_AT_ONCE, CAREFUL_SHARE = 0.3, 0.12  # of the parts that are undecided
ROUND_UP_FROM = 0.4
MONTHS_APART = 12
# When its steps would not last for this many more rounds, a dive goes on without its largest settled parts.
ROUNDS_AHEAD, KEPT_SHARE = 18, 0.6


def sizes_of(model: IntegerProgram) -> Floats:
    """By column: about how many hours hang on its decision."""
    formulation, figures = model.formulation, model.terms.figures
    every_hour = np.ones_like(figures.regular_hours)
    need, routes = figures.bill.gross(figures.demand), figures.routes
    lot = np.maximum(np.maximum(need, need.mean(axis=1, keepdims=True) / 2), model.terms.min_lot)
    hours = routes.price(every_hour) * lot[routes.part] + routes.setup_price(every_hour)
    sizes = formulation.vector(0.0, run=hours + 1e-9, **dict.fromkeys(TIERS, figures.overtime_step))
    return np.pad(sizes, (0, len(model.step) - len(sizes)))


@dataclass
class Dive:
    model: IntegerProgram
    sizes: Floats
    steps: float  # that it may take, about
    round_up_from: float = ROUND_UP_FROM
    indifference: float = 0.1  # the more, the less a decision that is nearly made goes before a larger one
    looks_ahead: bool = False  # it takes fewer at a time, and tries the most doubtful of them both ways

    def run(self, program: Program, start: Point, rival: Point | None = None) -> Point | None:
        """From the optimum of the program's LP. None at a dead end, or once it cannot beat the `rival`."""
        model, budget = self.model, self.model.budget
        x, active, point = start.x.copy(), np.arange(len(start.x)), start
        last_step, round_steps = budget.spent + self.steps, 0.0
        while len(undecided := self._undecided(active, point.x)):
            budget.report()
            is_out_of_time = budget.is_out_of_time()
            if rival is not None and (is_out_of_time or not is_lower(point.aims, rival.aims)):
                return None
            if is_out_of_time or budget.spent + ROUNDS_AHEAD * round_steps > last_step:
                kept = self._still_to_move(active, undecided, 0.0 if is_out_of_time else KEPT_SHARE)
                if not kept.all():
                    x[active], round_steps = point.x, round_steps * kept.mean()
                    program, point = _restricted(program, point, kept)
                    active = active[kept]
                    continue
            before = budget.spent
            if (found := self._decide(program, point, active, undecided)) is None:
                return None
            (program, point), round_steps = found, budget.spent - before
        x[active] = point.x
        if len(active) == len(x):
            return point
        # The parts that were left behind may still shift quantities between their runs.
        return model.settled(x) or point_of(model.program, x)

    def _undecided(self, active: Ints, x: Floats) -> Ints:
        """Places among the active columns: the weightiest first, and one for each part and year."""
        step = self.model.step[active]
        fraction = (x / np.where(step > 0, step, np.inf)) % 1
        at = np.flatnonzero((fraction > FRACTIONAL) & (fraction < 1 - FRACTIONAL))
        clearness = np.abs(fraction[at] - ROUND_UP_FROM) + self.indifference
        at = at[np.argsort(-self.sizes[active[at]] * clearness, kind="stable")]
        part = self.model.part[active[at]]
        stretch = part * len(step) + self.model.month[active[at]] // MONTHS_APART
        return at[np.sort(np.unique(np.where(part == NONE, NONE - at, stretch), return_index=True)[1])]

    def _decide(
        self, program: Program, point: Point, active: Ints, undecided: Ints
    ) -> tuple[Program, Point] | None:
        """The best rounding tried. The tries end once enough of them have needed no more extra hours."""
        extra, best, wanted = np.flatnonzero(self.model.is_extra[active]), None, 1 + self.looks_ahead
        for trial in self._roundings(program, point.x, self.model.step[active], undecided):
            if (found := self.model.attempt(trial, point.basis)) is None:
                continue
            if best is None or is_lower(found.aims, best[1].aims):
                best = trial, found
            is_harmless = found.x[extra].sum() <= point.x[extra].sum() + NO_HOURS
            wanted -= is_harmless and self._misses_no_more(found, point)
            if not wanted:
                break
        return best

    @staticmethod
    def _misses_no_more(found: Point, before: Point) -> bool:
        return all(old > 0 or new == 0 for new, old in zip(found.aims[:-1], before.aims[:-1], strict=True))

    def _roundings(self, program: Program, x: Floats, step: Floats, undecided: Ints) -> Iterator[Program]:
        chosen = undecided[
            : max(int((CAREFUL_SHARE if self.looks_ahead else SHARE_AT_ONCE) * len(undecided)), 1)
        ]
        whole, fraction = np.divmod(x[chosen] / step[chosen], 1)
        nearest, tried = tuple((fraction > self.round_up_from).tolist()), set()
        doubtful = np.abs(fraction - self.round_up_from).argmin() if self.looks_ahead else NONE
        other = tuple(up != (at == doubtful) for at, up in enumerate(nearest))
        for ups in (nearest, other, (True,) * len(chosen), (True,), (False,)):
            if ups not in tried:
                tried.add(ups)
                at, up, below = chosen[: len(ups)], np.array(ups), (whole * step[chosen])[: len(ups)]
                lower, upper = program.lower.copy(), program.upper.copy()
                lower[at[up]], upper[at[~up]] = np.minimum(below + step[at], upper[at])[up], below[~up]
                yield replace(program, lower=lower, upper=upper)

    def _still_to_move(self, active: Ints, undecided: Ints, share: float) -> Flags:
        """By active column: those of the machines, of undecided parts, and of the smallest other parts."""
        part = self.model.part[active]
        size = np.zeros(len(self.model.terms.weight))
        np.maximum.at(size, part[part != NONE], self.sizes[active][part != NONE])
        stays = np.zeros(len(size) + 1, np.bool_)
        others = np.setdiff1d(part[part != NONE], part[undecided])
        stays[others[np.argsort(size[others], kind="stable")[: int(share * len(others))]]] = True
        stays[part[undecided]] = stays[NONE] = True
        return stays[part]


def _restricted(program: Program, point: Point, kept: Flags) -> tuple[Program, Point]:
    smaller, rows = program.restricted(kept, point.x)
    basis, places = point.basis, np.concatenate([kept, rows])
    if basis is not None:
        prices = basis.prices[rows[program.matrix.row_block == COUPLING]]
        basis = Basis(basis.basic[places], basis.at_upper[places], prices)
    return smaller, Point(point.x[kept], point.aims, basis)
