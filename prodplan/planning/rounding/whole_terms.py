"""The terms of a plant, restated so that a whole part's figures are all whole numbers.

Whole supply that covers a running need of 10.2 covers 11, and whole supply under a cap of 10.8 is under 10.
The fractional optimum of the restated terms therefore has few fractions left, and it rounds either way
without breaking a part's own limits.
"""

from dataclasses import dataclass, replace

import numpy as np

from prodplan.arrays import Flags, Floats
from prodplan.planning.model.schedule import ROUNDING_NOISE, SMALLEST_QUANTITY
from prodplan.planning.model.terms import Terms


@dataclass(frozen=True, eq=False)
class WholeTerms:
    terms: Terms  # the very terms that were given, if they needed no restating
    forfeit: Floats  # by part and month: fractions of a unit that are lost, on top of what `terms` loses


def admits_whole_units(terms: Terms) -> Flags:
    """By part: some whole quantities keep within its production bounds and its cap."""
    least, most = _up(terms.figures.min_production), _down(terms.figures.max_production)
    room = _down(np.cumsum(terms.need, axis=1) + terms.cap)
    return ((least <= most) & (np.cumsum(least, axis=1) <= room)).min(axis=1)


def restate(terms: Terms, whole: Flags, lost: Floats) -> WholeTerms:
    """For the `whole` parts, which must admit whole units. `lost` is that of the fractional plan."""
    figures = terms.figures
    least = _up(figures.min_production)
    forfeit = _forfeits(terms, lost) * whole[:, None]
    needed = np.cumsum(terms.need - forfeit, axis=1)

    # The most supply up to each month, leaving room for what min_production adds later.
    made_anyway = np.cumsum(least, axis=1)
    room = made_anyway + _least_from_here_on(_down(needed + terms.cap) - made_anyway)
    covered = np.minimum(_up(needed), room)
    need = np.diff(covered, axis=1, prepend=0)

    def whole_stock(stock: Floats) -> Floats:
        return np.where(stock > 0, np.minimum(_up(needed + stock), room) - covered, 0.0)

    droppable = _down(terms.droppable - forfeit)
    restated = {
        "need": need,
        "target": whole_stock(terms.target),
        "priced_safety": whole_stock(terms.priced_safety),
        "cap": _down(needed + terms.cap) - covered,
        "droppable": droppable,
        "min_production": least,
        "max_production": _down(figures.max_production),
    }
    given = {name: getattr(terms if hasattr(terms, name) else figures, name) for name in restated}
    new = {name: np.where(whole[:, None], restated[name], given[name]) for name in restated}
    if all(np.array_equal(new[name], given[name]) for name in new):
        return WholeTerms(terms, forfeit)
    figures = figures.changed(
        receipts=figures.receipts + terms.need - new["need"],
        firm_demand=figures.demand - new["droppable"],
        safety_stock=np.where(
            np.isnan(figures.below_safety_cost)[:, None], new["target"], new["priced_safety"]
        ),
        closing_stock=new["target"][:, -1],
        max_stock=new["cap"],
        min_production=new["min_production"],
        max_production=new["max_production"],
    )
    return WholeTerms(replace(Terms.of(figures), need=new["need"], droppable=new["droppable"]), forfeit)


def sell_remainders(terms: Terms, by_route: Floats, lost: Floats) -> Floats:
    """Lost sales, less the fractions that would otherwise stay in stock to the end."""
    position = np.cumsum(terms.figures.routes.sum_by_part(by_route) + lost - terms.need, axis=1)
    spare = _least_from_here_on(position - np.maximum(terms.target, terms.priced_safety))
    lost, sold = lost.copy(), np.zeros(len(lost))
    for month in range(lost.shape[1]):
        sale = np.minimum(spare[:, month] - sold, lost[:, month])
        sale[sale < SMALLEST_QUANTITY] = 0
        lost[:, month] -= sale
        sold += sale
    return lost


def _forfeits(terms: Terms, lost: Floats) -> Floats:
    """A fraction is lost where the fractional plan loses all it may, or the cap has no room to cover it."""
    forfeit = np.zeros_like(lost)
    made_anyway = np.cumsum(_up(terms.figures.min_production), axis=1)
    needed = np.cumsum(terms.need, axis=1)
    headroom = _least_from_here_on(needed + terms.cap - made_anyway)
    forfeited = np.zeros(len(lost))
    for month, droppable in enumerate(terms.droppable.T):
        level = needed[:, month] - forfeited
        wanted = level + terms.target[:, month]
        no_room = _up(wanted) > _down(level + terms.cap[:, month])
        all_lost = lost[:, month] > _down(droppable) + SMALLEST_QUANTITY
        fraction = np.where(no_room, wanted - _down(wanted), (droppable - _down(droppable)) * all_lost)
        possible = fraction <= np.minimum(droppable, headroom[:, month] - forfeited) + SMALLEST_QUANTITY
        forfeit[:, month] = np.where(possible & (droppable > 0), np.clip(fraction, 0, droppable), 0)
        forfeited += forfeit[:, month]
    return forfeit


def _least_from_here_on(by_month: Floats) -> Floats:
    return np.minimum.accumulate(by_month[:, ::-1], axis=1)[:, ::-1]


def _up(quantity: Floats) -> Floats:
    return -_down(-quantity)


def _down(quantity: Floats) -> Floats:
    """The whole number at or below, taking the noise of the arithmetic for none."""
    return np.floor(quantity + SMALLEST_QUANTITY / 2 + np.minimum(ROUNDING_NOISE * np.abs(quantity), 1e-3))
