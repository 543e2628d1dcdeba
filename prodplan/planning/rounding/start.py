"""A first whole plan, which keeps every part's own limits but may overload a machine a little."""

import numpy as np

from prodplan.arrays import Flags, Floats
from prodplan.planning.rounding.draft import Quantities
from prodplan.plant.routes import Routes

# The engine's own noise in a quantity that is really whole.
NEARLY_WHOLE = 1e-6
# Near a half, but nothing that a plant's fractions add up to, so that noise never decides a rounding.
ROUND_UP_FROM = 0.5128731


def parts_with_fractions(routes: Routes, by_route: Floats) -> Flags:
    return np.logical_or.reduceat(_is_fractional(by_route).any(axis=1), routes.first_of_part[:-1])


def round_running_totals(routes: Routes, whole: Flags, fractional: Quantities) -> Quantities:
    """Rounds the running total of each whole part's supply: month by month, its routes and then its losses.

    The sum of any run of neighbours then moves to a whole number next to it. That covers each route, each
    month's production and each month's stock, so any whole bound on them still holds.
    """
    table, route_count = np.vstack(fractional), len(routes.part)
    part = np.concatenate([routes.part, np.arange(len(whole))])
    row, month = np.nonzero(_is_fractional(table) & whole[part, None])
    order = np.lexsort((row, month, part[row]))
    row, month = row[order], month[order]
    units, fractions = np.divmod(table[row, month], 1)
    rounded = np.where(whole[part, None], np.abs(table.round()), table)
    rounded[row, month] = units + np.diff(np.floor(np.cumsum(fractions) + 1 - ROUND_UP_FROM), prepend=0)
    return Quantities(rounded[:route_count], rounded[route_count:])


def _is_fractional(quantity: Floats) -> Flags:
    return np.abs(quantity - quantity.round()) > NEARLY_WHOLE
