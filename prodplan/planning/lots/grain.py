"""The step that each quantity must be a multiple of, and the plant's terms restated in those steps."""

from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any, Self

import numpy as np

from prodplan.arrays import Flags, Floats, ever, rounded_down, rounded_up
from prodplan.planning.model.schedule import ROUNDING_NOISE, SMALLEST_QUANTITY
from prodplan.planning.model.terms import Terms, arrivals, forced_stock, least_from_here_on

FINEST_MULTIPLE = 10_000  # a lot_multiple is read as a fraction with a denominator up to this


@dataclass(frozen=True, eq=False)
class Grain:
    step: Floats  # by part: 1, the lot_multiple, or 0 for any quantity
    exempt: Flags  # by part and month: firm quantities that cannot keep to the step

    @classmethod
    def of(cls, terms: Terms, fractional: bool) -> Self:
        figures = terms.figures
        multiple, whole = figures.lot_multiple * (not fractional), figures.whole_units & (not fractional)
        step = np.where(multiple > 0, multiple, 1.0 * whole)
        for odd in np.unique(step[whole & (step % 1 > 0)]).tolist():  # whole lots of 2.5 come in fives
            step[whole & (step == odd)] = Fraction(odd).limit_denominator(FINEST_MULTIPLE).numerator or 1
        if not terms.least.any():
            return cls(step, np.zeros(terms.least.shape, np.bool_))

        firm = np.where(terms.least > 0, np.maximum(terms.least, terms.min_lot), 0.0)
        least = up(firm, step[:, None])
        too_many = least > down(terms.most, step[:, None])
        stock = np.cumsum(arrivals(figures, np.where(too_many, firm, least)) - terms.need, axis=1)
        overflows = ever(stock > terms.cap + SMALLEST_QUANTITY) & ~figures.bill.is_component
        return cls(step, (too_many | (overflows[:, None] & (least > firm))) & (step[:, None] > 0))

    @property
    def table(self) -> Floats:
        """By part and month."""
        return self.step[:, None] * ~self.exempt

    def off_step(self, terms: Terms, by_route: Floats) -> Flags:
        """By part and month."""
        routes = terms.figures.routes
        step = self.step[routes.part, None]
        return routes.sum_by_part(np.abs(by_route - nearest(by_route, step))) > SMALLEST_QUANTITY


def restated(terms: Terms, grain: Grain) -> Terms:
    """With every figure of a part a multiple of its step. The very same terms, if they already were.

    Whole supply that covers a running need of 10.2 covers 11, and whole supply under a cap of 10.8 is under
    10. So the LP of these terms has few fractions left, and they round either way within the part's limits.
    A component's need depends on its parents, and stays as it is.
    """
    figures, cells = terms.figures, grain.table
    step = (grain.step * ~figures.bill.is_component)[:, None]
    least = up(terms.least, cells)
    odd = np.cumsum(arrivals(figures, least * grain.exempt), axis=1)
    needed, made_anyway = np.cumsum(terms.need, axis=1), np.cumsum(arrivals(figures, least), axis=1)
    # The most supply up to each month, leaving room for what min_production adds later.
    ceiling = odd + down(needed + terms.cap - odd, step)
    room = made_anyway + least_from_here_on(ceiling - made_anyway)
    covered = np.minimum(odd + up(needed - odd, step), room)

    def whole_stock(stock: Floats) -> Floats:
        return np.where(stock > 0, np.minimum(odd + up(needed + stock - odd, step), room) - covered, 0.0)

    changed: dict[str, Any] = {
        "least": least,
        "most": down(terms.most, cells),
        "min_lot": up(terms.min_lot, cells),
    }
    on_step = {
        "need": np.diff(covered, axis=1, prepend=0),
        "target": whole_stock(terms.target),
        "priced_safety": whole_stock(terms.priced_safety),
        "cap": ceiling - covered,
        "droppable": down(terms.droppable, step),
    }
    changed |= {name: np.where(step > 0, table, getattr(terms, name)) for name, table in on_step.items()}
    if all(np.array_equal(table, getattr(terms, name)) for name, table in changed.items()):
        return terms
    levels = np.maximum(changed["target"], changed["priced_safety"])
    forced = forced_stock(arrivals(figures, least) - changed["need"], levels)
    return replace(terms, **changed, forced_stock=np.minimum(forced, changed["cap"]))


def up(quantity: Floats, step: Floats) -> Floats:
    return rounded_up(quantity - _noise(quantity) * (step > 0), step, 0.0)


def down(quantity: Floats, step: Floats) -> Floats:
    """The multiple at or below, taking the noise of the arithmetic for none."""
    return rounded_down(quantity + _noise(quantity) * (step > 0), step, 0.0)


def nearest(quantity: Floats, step: Floats) -> Floats:
    """Not quite from a half, which fractions often add up to, so that noise never decides."""
    return rounded_down(quantity, step, 0.4871269)


def _noise(quantity: Floats) -> Floats:
    return SMALLEST_QUANTITY / 2 + np.minimum(ROUNDING_NOISE * np.abs(quantity), 1e-3)
