"""The model, a rule at a time: each with its equation, its rows, and its columns with their entries."""

from enum import Enum, auto

import numpy as np

from prodplan.arrays import Flags, Floats, ever
from prodplan.planning.groups import spread
from prodplan.planning.model.families import ColumnFamily, Entries, Owner, RowFamily, Rule, Table
from prodplan.planning.model.terms import ABOVE, BELOW, Terms, lead_months
from prodplan.plant.fields import TIERS

STOCK_PIECES = ("low_stock", "middle_stock", "stock")


class Form(Enum):
    STRICT = auto()  # every must is met
    ELASTIC = auto()  # parts may be late or below their targets
    SHARE = auto()  # strict, with one column for a share of all the overtime limits


def floor_of(terms: Terms, form: Form) -> Floats:
    """By part and month: the position when its columns are all zero."""
    return np.zeros_like(terms.target) if form is Form.ELASTIC else terms.target


def balance(terms: Terms, form: Form) -> Rule:
    """Σ make(t - lead time) + lost - Σ quantity × parents' make + position(t - 1) - position(t) = need"""
    need = terms.need + np.diff(floor_of(terms, form), axis=1, prepend=0.0)
    return Rule(rows={"balance": RowFamily(Owner.PART, True, need, need)})


def making(terms: Terms, form: Form) -> Rule:
    """least ≤ Σ make ≤ most, which for a single route is a bound; and lost ≤ the demand that is not firm."""
    figures, routes, bill = terms.figures, terms.figures.routes, terms.figures.bill
    in_rows = np.diff(routes.first_of_part) > 1
    in_rows[in_rows] = ((terms.least[in_rows] > 0) | (terms.most[in_rows] < np.inf)).any(axis=1)
    lower = np.where(in_rows[:, None], 0.0, terms.least).take(routes.part, axis=0)
    upper = np.where(in_rows[:, None], np.inf, terms.most).take(routes.part, axis=0)
    if terms.runs is not None:
        lower = np.maximum(lower, terms.min_lot[routes.part] * terms.runs)
        upper = np.maximum(np.where(terms.needs_setup & ~terms.runs, 0.0, upper), lower)
    route, link = spread(bill.first_of_parent, routes.part)
    entries = [
        Entries("balance", 1.0, lead_months(figures)[routes.part]),
        Entries("balance", -bill.quantity[link], owner=route, row_owner=bill.component[link]),
        Entries("capacity", routes.hours, owner=routes.of_operation, row_owner=routes.machine),
        *(Entries(rows, 1.0) for rows in ("production", "change", "largest_run", "min_lot")),
    ]
    dropping = [Entries("balance", 1.0), Entries("debt", 1.0)]
    return Rule(
        rows={"production": RowFamily(Owner.PART, in_rows, terms.least, terms.most)},
        columns={
            "make": ColumnFamily(Owner.ROUTE, True, entries, upper, {"cost": terms.route_cost}, lower),
            "lost": ColumnFamily(
                Owner.PART, terms.droppable > 0, dropping, terms.droppable, {"cost": figures.lost_sale_cost}
            ),
        },
    )


def positions(terms: Terms, form: Form) -> Rule:
    """position = floor - late + the pieces of stock. Every aim is convex in it, so they fill in order."""
    floor, cap = floor_of(terms, form), terms.cap.copy()
    # Where closing with more stock than is forced cannot pay, saying so bounds the part's block.
    cap[:, -1] = np.where(terms.surplus_may_pay, cap[:, -1], terms.forced_stock[:, -1])
    low, high = np.minimum(terms.target, terms.priced_safety), np.maximum(terms.target, terms.priced_safety)
    carried = [Entries("balance", -1.0), Entries("balance", 1.0, lag=1), Entries("max_stock", 1.0)]
    columns = {}
    for name, bottom, top in zip(STOCK_PIECES, (0 * low, low, high), (low, high, cap), strict=True):
        width = top - np.maximum(bottom, floor)
        if (cells := width > 0).any():
            columns[name] = ColumnFamily(Owner.PART, cells, carried, width, _slopes(terms, form, top))

    owed = [Entries("balance", 1.0), Entries("balance", -1.0, lag=1), *_IN_DEBT]
    may_owe = _may_be_late(terms, form) & (floor == 0)
    if may_owe.any():
        slopes = {aim: -slope for aim, slope in _slopes(terms, form, 0.0).items()}
        columns["late"] = ColumnFamily(Owner.PART, may_owe, owed, np.inf, slopes)
    return Rule(columns=columns)


def components(terms: Terms, form: Form) -> Rule:
    """A parent cannot borrow, so what a component owes grows only by its own demand:

        owed(t) - owed(t - 1) + lost ≤ due        where owed = late + kept

    Units that are kept back for a parent are in stock and owed at once. `lacking` is closed, except to
    find out which components a firm order cannot have.
    """
    is_component = terms.figures.bill.is_component
    if not is_component.any():
        return Rule()
    may_keep = _may_be_late(terms, form) & is_component[:, None]
    has_debts = ever(may_keep)
    prices: dict[str, Table] = {}
    for charge in terms.charges:
        if charge.measure in ("stock", "late"):
            prices[charge.aim] = prices.get(charge.aim, 0.0) + charge.price
    room = terms.cap - floor_of(terms, form)
    return Rule(
        rows={
            "debt": RowFamily(Owner.PART, has_debts, -np.inf, terms.due),
            "max_stock": RowFamily(Owner.PART, has_debts & ever(room < np.inf), -np.inf, room),
        },
        columns={
            "kept": ColumnFamily(
                Owner.PART, may_keep, [*_IN_DEBT, Entries("max_stock", 1.0)], np.inf, prices
            ),
            "lacking": ColumnFamily(
                Owner.PART, is_component[:, None] & (form is Form.ELASTIC), [Entries("balance", 1.0)], 0.0
            ),
        },
    )


def changes(terms: Terms, form: Form) -> Rule:
    """Σ make - raised + lowered = the earlier plan's quantity, where a change has a cost."""
    if not terms.figures.change_cost.any():
        return Rule()
    priced, earlier, cost = terms.change_cost > 0, terms.figures.earlier, {"cost": terms.change_cost}
    bounds = np.where(priced, earlier, -np.inf), np.where(priced, earlier, np.inf)
    return Rule(
        rows={"change": RowFamily(Owner.PART, ever(priced), *bounds)},
        columns={
            "raised": ColumnFamily(Owner.PART, priced, [Entries("change", -1.0)], np.inf, cost),
            "lowered": ColumnFamily(Owner.PART, priced, [Entries("change", 1.0)], earlier, cost),
        },
    )


def capacity(terms: Terms, form: Form) -> Rule:
    """Σ hours × make + Σ set-up hours × run - Σ overtime - extra ≤ regular hours,
    and Σ overtime over all machines ≤ total_overtime_limit.

    `extra` is closed, except to find out how many hours are missing.
    """
    figures, total = terms.figures, terms.figures.total_overtime_limit
    tiers = {
        tier: ColumnFamily(Owner.MACHINE, True, _overtime_entries(terms), limit, {"cost": cost})
        for tier, limit, cost in zip(TIERS, figures.tier_limit, figures.tier_cost, strict=True)
    }
    return Rule(
        rows={
            "capacity": RowFamily(Owner.MACHINE, True, -np.inf, terms.hours),
            "total_overtime": RowFamily(Owner.PLANT, bool((total < np.inf).any()), -np.inf, total),
        },
        columns={**tiers, "extra": ColumnFamily(Owner.MACHINE, True, [Entries("capacity", -1.0)], 0.0)},
    )


def share_of_limits(terms: Terms, form: Form) -> Rule:
    """One column adds its share of every finite overtime limit to that machine's hours.

    Under a total_overtime_limit, what counts is the part that is worked:  worked - share × limits ≤ 0.
    """
    if form is not Form.SHARE:
        return Rule()
    figures, limit = terms.figures, terms.figures.tier_limit
    hours = np.where(np.isfinite(limit), limit, 0.0).sum(axis=0)
    machine, month = np.nonzero(hours)
    is_pooled = bool((figures.total_overtime_limit < np.inf).any())
    added = Entries("share" if is_pooled else "capacity", -hours[machine, month], month, 0 * month, machine)
    worked = [*_overtime_entries(terms), Entries("share", 1.0)]
    return Rule(
        rows={"share": RowFamily(Owner.MACHINE, is_pooled, -np.inf, 0.0)},
        columns={
            "worked": ColumnFamily(Owner.MACHINE, is_pooled, worked, np.inf),
            "share": ColumnFamily(Owner.PLANT, np.arange(hours.shape[1]) == 0, [added], np.inf),
        },
    )


def setups(terms: Terms, largest_run: Floats) -> Rule:
    """min_lot × run ≤ make ≤ the largest useful run × run, where run is 0 or 1."""
    routes, decided = terms.figures.routes, terms.needs_setup
    min_lot = terms.min_lot[routes.part]
    entries = [
        Entries("largest_run", -largest_run),
        Entries("min_lot", -min_lot),
        Entries("capacity", routes.setup_hours, owner=routes.of_operation, row_owner=routes.machine),
    ]
    possible = np.where((largest_run > 0) & (largest_run >= min_lot), 1.0, 0.0)
    return Rule(
        rows={
            "largest_run": RowFamily(Owner.ROUTE, ever(decided), -np.inf, np.where(decided, 0, np.inf)),
            "min_lot": RowFamily(Owner.ROUTE, ever(min_lot), np.where(min_lot > 0, 0, -np.inf), np.inf),
        },
        columns={"run": ColumnFamily(Owner.ROUTE, decided, entries, possible, {"cost": terms.run_cost})},
    )


LINEAR_RULES = (balance, making, positions, components, changes, capacity, share_of_limits)
_IN_DEBT = (Entries("debt", 1.0), Entries("debt", -1.0, lag=1))


def _overtime_entries(terms: Terms) -> list[Entries]:
    plant = np.zeros(len(terms.figures.machines), np.int64)
    return [Entries("capacity", -1.0), Entries("total_overtime", 1.0, row_owner=plant)]


def _may_be_late(terms: Terms, form: Form) -> Flags:
    """By part and month. A component owes nothing until its own customers have asked for some."""
    allowed, is_component = (form is Form.ELASTIC) | ~terms.late_is_short, terms.figures.bill.is_component
    if is_component.any():
        allowed &= ~is_component[:, None] | (np.cumsum(terms.due, axis=1) > 0)
    return allowed


def _slopes(terms: Terms, form: Form, top: Table) -> dict[str, Table]:
    """By aim: what a unit more of position adds, just under `top`."""
    slopes: dict[str, Table] = {}
    for charge in terms.charges:
        if charge.aim == "cost" or form is Form.ELASTIC:
            applies = {ABOVE: np.greater, BELOW: np.less_equal}[charge.side](top, charge.level)
            slopes[charge.aim] = slopes.get(charge.aim, 0.0) + charge.side * charge.price * applies
    return slopes
