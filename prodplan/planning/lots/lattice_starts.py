"""Fresh starts for the search, each made of many moves at once.

Between the fractional plan's own sources, moves are free at its prices, in either direction. What a whole
plan loses is then the worth of the hours that it leaves idle on the full machines. The free moves span a
lattice of loads, and a point of it just inside all those limits is a good plan, though it may lie too many
moves away for the search to reach.
"""

from collections.abc import Iterator

import numpy as np

from prodplan.arrays import Flags, Floats
from prodplan.planning.lots.gauges import Gauges, Moves, Surcharges
from prodplan.planning.lots.lattice import Lattice
from prodplan.planning.lots.score import Score
from prodplan.planning.lots.shortlist import Shortlister, at_lp_prices
from prodplan.planning.model.schedule import Quantities

# How far inside each limit to aim, in spacings of the lattice: nearer wastes less, but fits less often.
MARGINS = (0.55, 0.45, 0.7, 0.4, 0.62, 0.85, 0.5, 1.0)
MOST_FULL_SLOTS = 300
FEWEST_MOVES, MOVES_PER_FULL_SLOT = 200, 4
PAID_MOVES = 150
WIDEST_BEAM, BEAM_WORK = 2000, 20_000_000  # the work is the width times the square of the full slots
FREE = 1e-4  # a move's price, as a share of the worth of the hours that it shifts
OVERLOAD_FINE = 5.0
LONGEST_RUN = 100  # of one move


def lattice_starts(score: Score, start: Quantities, involved: Flags, full: Flags) -> Iterator[Quantities]:
    """Plans that keep every part's limits, and that fill the `full` machine-months closely."""
    slots = np.flatnonzero(full & (score.hour_price > 0))
    if not 0 < len(slots) <= MOST_FULL_SLOTS:
        return
    gauges = Gauges(score, start, 1.0, Surcharges())
    parts, count = np.argsort(~involved, kind="stable"), FEWEST_MOVES + MOVES_PER_FULL_SLOT * len(slots)
    moves, undoing = Shortlister(gauges, score.hour_price).choose(gauges, parts, score.step, count)
    move, gauge, change = gauges.effects(moves)
    is_load, hours = gauge < full.size, np.zeros((len(moves), full.size))
    hours[move[is_load], gauge[is_load]] = change[is_load]
    price = at_lp_prices(gauges, moves, score.hour_price)
    worth = score.hour_worth.ravel()[slots]
    shift, excess = hours[:, slots] * worth, (gauges.value[slots] - score.limit.ravel()[slots]) * worth

    size = np.linalg.norm(shift, axis=1)
    is_free = np.maximum(np.abs(price), np.abs(price[undoing])) < FREE * size
    free = np.flatnonzero(is_free & (moves.taken < moves.given))
    if not len(free):
        return
    # A free move can be repeated until one of its two sources is empty.
    reach = np.minimum(gauges.quantity[moves.taken[free]], gauges.quantity[moves.given[free]])
    lattice = Lattice(shift[free], np.minimum(reach / moves.amount[free], LONGEST_RUN))
    width = min(BEAM_WORK // len(slots) ** 2, WIDEST_BEAM)

    # The beam opens with up to two moves that are not free, which shift the whole lattice.
    paid = np.flatnonzero(~is_free & (size > 0) & np.isfinite(price))
    paid = paid[np.argsort(price[paid], kind="stable")[:PAID_MOVES]]
    openings = _cheapest_pairs(price[paid], width)
    offsets, opening_price = excess + openings @ shift[paid], openings @ price[paid]

    for margin in np.multiply(MARGINS, lattice.spacing):
        # At a distance of one margin, the square grows by two margins for each point of score.
        opening, multiples = lattice.cancel(offsets + margin, 2 * margin * opening_price, width)
        over = offsets[opening] + multiples @ lattice.basis
        best = (opening_price[opening] + (OVERLOAD_FINE * np.maximum(over, 0) - over).sum(axis=1)).argmin()
        times = np.zeros(len(moves))
        times[paid], times[free[lattice.chosen]] = openings[opening[best]], multiples[best]
        times = np.maximum(times - times[undoing], 0)
        yield _after(
            Gauges(score, start, 1.0, Surcharges()),
            moves[times > 0],
            times[times > 0],
            2 * score.dearest_step,
        )


def _cheapest_pairs(price: Floats, count: int) -> Floats:
    """Ways to make at most two of the moves: in each row, how often each is made."""
    first, second = np.triu_indices(len(price) + 1)
    price, choices = np.append(price, 0), np.eye(len(price) + 1, len(price))
    kept = np.argsort(price[first] + price[second], kind="stable")[:count]
    return choices[first[kept]] + choices[second[kept]]


def _after(gauges: Gauges, moves: Moves, times: Floats, most_harm: float) -> Quantities:
    """Makes each move that many times, or as often as its part's limits allow."""
    move, gauge, change = gauges.effects(moves)
    is_own = gauge >= gauges.first_position
    move, gauge, change = move[is_own], gauge[is_own], change[is_own]
    for _ in range(LONGEST_RUN * gauges.months):
        harm = gauges.own_price(moves) + np.bincount(move, gauges.price(gauge, change), len(moves))
        if not len(due := np.flatnonzero((times > 0) & (harm < most_harm))):
            break
        due = due[np.unique(moves.part[due], return_index=True)[1]]
        made = np.isin(move, due)
        gauges.apply(moves[due], gauge[made], change[made])
        times[due] -= 1
    return gauges.quantities()
