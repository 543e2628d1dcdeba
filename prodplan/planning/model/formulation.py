"""The plan as a block-angular LP in compact storage.

A part has a balance row for each month, and a machine a capacity row for each month:

    Σ make + lost + position(t-1) - position(t) = need
    Σ hours × make - overtime - extra hours ≤ regular hours

The position is a sum of bounded pieces, split where its cost changes slope: below zero, below the
stock target, below a priced safety stock, and above them all. So targets need no rows, and a part's
block stays a network. Only production bounds over several routes add rows.
"""

from dataclasses import dataclass, replace
from enum import Enum
from typing import Literal, NamedTuple, Self

import numpy as np

from prodplan.arrays import Flags, Floats, Ints
from prodplan.engine import BlockLP, TooLargeError
from prodplan.engine.arrays import Index, offsets_of
from prodplan.engine.kernels.columns import Columns
from prodplan.engine.scaling import power_of_two
from prodplan.engine.structure import COUPLING, Structure, arrange
from prodplan.planning.model.terms import Terms
from prodplan.planning.outcome import PartitionError
from prodplan.plant.figures import Figures

Blocks = Literal["auto", "parts", "months"]

# Parts are measured in units of about an hour's work, but never so large that a piece could get lost
# in the engine's tolerance.
LARGEST_UNIT = 1024.0


class Form(Enum):
    STRICT = "every must is met"
    ELASTIC = "parts may be late or below their targets"
    SHARE = "strict, with one column for a share of all the overtime limits"


class Family(NamedTuple):
    """Columns of one kind. Each belongs to a month and to an owner: a part, a route or a machine."""

    owner: Ints
    month: Ints
    lower: Floats | float
    upper: Floats | float
    cost: Floats | float
    late: Floats | float = 0.0
    below_target: Floats | float = 0.0


@dataclass(frozen=True, eq=False)
class Formulation:
    terms: Terms
    form: Form
    lp: BlockLP  # its cost is the plan's; extra hours are held at zero
    cells: dict[str, Flags]  # for each family, by owner and month: where it has a column
    columns: dict[str, slice]
    aims: dict[str, Floats]  # "late" and "below_target", in the elastic form
    floor: Floats  # by part and month: the position when its columns are all zero
    balance_rows: Ints  # by part and month
    capacity_rows: Ints  # by machine and month

    def values(self, family: str, x: Floats) -> Floats:
        """By owner and month."""
        values = np.zeros(self.cells[family].shape)
        values[self.cells[family]] = x[self.columns[family]]
        return values

    def vector(self, others: Floats | float, **by_family: Floats | float) -> Floats:
        """By column: `others`, but for the families named."""
        vector = np.full(len(self.lp.cost), others)
        for family, values in by_family.items():
            vector[self.columns[family]] = np.ravel(values)
        return vector

    def with_machines(self, terms: Terms) -> Self:
        """For other hours, overtime limits and overtime costs, and the same parts."""
        figures, row_upper = terms.figures, self.lp.row_upper.copy()
        row_upper[self.capacity_rows] = figures.regular_hours
        cost = self.vector(self.lp.cost, overtime=figures.tier_cost)
        upper = self.vector(self.lp.upper, overtime=figures.tier_limit)
        return replace(self, terms=terms, lp=replace(self.lp, cost=cost, upper=upper, row_upper=row_upper))

    def has_shape_of(self, other: Self) -> bool:
        return np.array_equal(self.lp.structure.row_block, other.lp.structure.row_block) and all(
            np.array_equal(cells, other.cells[family]) for family, cells in self.cells.items()
        )


def formulate(terms: Terms, form: Form, blocks: Blocks = "auto") -> Formulation:
    figures, routes = terms.figures, terms.figures.routes
    months = len(figures.months)
    is_bounded = ((figures.min_production > 0) | (figures.max_production < np.inf)).any(axis=1)
    has_bound_rows = is_bounded & (np.diff(routes.first_of_part) > 1)
    first_row = offsets_of(months * (1 + has_bound_rows))
    balance_rows = first_row[:-1, None] + np.arange(months)
    capacity_rows = first_row[-1] + np.arange(figures.regular_hours.size).reshape(months, -1).T

    floor = np.zeros_like(terms.target) if form is Form.ELASTIC else terms.target
    row_lower = np.full(first_row[-1] + capacity_rows.size, -np.inf)
    row_upper = np.empty_like(row_lower)
    row_lower[balance_rows] = row_upper[balance_rows] = terms.need + np.diff(floor, axis=1, prepend=0.0)
    row_lower[balance_rows[has_bound_rows] + months] = figures.min_production[has_bound_rows]
    row_upper[balance_rows[has_bound_rows] + months] = figures.max_production[has_bound_rows]
    row_upper[capacity_rows] = figures.regular_hours

    found = _making(terms, has_bound_rows) | _positions(terms, floor, form) | _hours(figures, form)
    families = {name: family for name, (_, family) in found.items()}
    ends = offsets_of(np.array([len(family.owner) for family in families.values()]))

    def over_columns(field: str) -> Floats:
        return np.concatenate([np.broadcast_to(getattr(f, field), len(f.owner)) for f in families.values()])

    try:
        structure = _matrix(figures, families, first_row, has_bound_rows, blocks)
    except TooLargeError as error:
        advice = "Use --blocks auto." if blocks != "auto" else "Plan fewer months or machines at a time."
        raise PartitionError(f"The plant is too large to solve this way: {error}. {advice}") from None
    return Formulation(
        terms=terms,
        form=form,
        lp=BlockLP(
            structure, over_columns("cost"), row_lower, row_upper, *map(over_columns, ("lower", "upper"))
        ),
        cells={name: cells for name, (cells, _) in found.items()},
        columns={name: slice(ends[index], ends[index + 1]) for index, name in enumerate(found)},
        aims={aim: over_columns(aim) for aim in ("late", "below_target") if form is Form.ELASTIC},
        floor=floor,
        balance_rows=balance_rows,
        capacity_rows=capacity_rows,
    )


Found = dict[str, tuple[Flags, Family]]


def _family(cells: Flags, **tables: Floats | float) -> tuple[Flags, Family]:
    """A column for each of the cells, with its figures picked from tables by owner and month."""
    at = np.flatnonzero(cells)
    owner, month = np.divmod(at, cells.shape[1])
    picked = {
        name: table if np.ndim(table) == 0 else np.broadcast_to(table, cells.shape).take(at)
        for name, table in ({"lower": 0.0} | tables).items()
    }
    return cells, Family(owner, month, **picked)


def _making(terms: Terms, has_bound_rows: Flags) -> Found:
    """min_production ≤ Σ make ≤ max_production, and lost ≤ the demand that is not firm."""
    figures, part = terms.figures, terms.figures.routes.part
    in_rows = has_bound_rows[:, None]
    return {
        "make": _family(
            np.ones(terms.route_cost.shape, np.bool_),
            lower=np.where(in_rows, 0.0, figures.min_production)[part],
            upper=np.where(in_rows, np.inf, figures.max_production)[part],
            cost=terms.route_cost,
        ),
        "lost": _family(terms.droppable > 0, upper=terms.droppable, cost=figures.lost_sale_cost),
    }


def _positions(terms: Terms, floor: Floats, form: Form) -> Found:
    """position = floor - late + the pieces of stock. Every aim is convex in it, so they fill in order."""
    figures, weight = terms.figures, terms.weight[:, None]
    dip_cost = np.where(terms.priced_safety > 0, figures.below_safety_cost[:, None], 0.0)
    # Closing with more stock than is forced never pays, and saying so bounds every block.
    cap = np.column_stack([terms.cap[:, :-1], terms.forced_stock[:, -1]])
    low, high = np.minimum(terms.target, terms.priced_safety), np.maximum(terms.target, terms.priced_safety)

    found = {}
    for name, bottom, top in (("low_stock", 0.0, low), ("middle_stock", low, high), ("stock", high, cap)):
        width = top - np.maximum(bottom, floor)
        found[name] = _family(
            width > 0,
            upper=width,
            cost=terms.holding - dip_cost * (top <= terms.priced_safety),
            below_target=-weight * (top <= terms.target) if form is Form.ELASTIC else 0.0,
        )
    found["late"] = _family(
        (form is Form.ELASTIC) | ~(terms.late_is_short | (terms.target > 0)),
        upper=np.inf,
        cost=np.nan_to_num(figures.late_cost) + dip_cost,
        late=weight * terms.late_is_short,
        below_target=weight * (terms.target > 0),
    )
    return found


def _hours(figures: Figures, form: Form) -> Found:
    """The owners of overtime are the machines, tier after tier."""
    limit, cost = (np.concatenate(by_tier) for by_tier in (figures.tier_limit, figures.tier_cost))
    return {
        "overtime": _family(np.ones(limit.shape, np.bool_), upper=limit, cost=cost),
        "extra": _family(np.ones(figures.regular_hours.shape, np.bool_), upper=0.0, cost=0.0),
        "share": _family(np.full((1, 1), form is Form.SHARE), upper=np.inf, cost=0.0),
    }


def _matrix(
    figures: Figures, families: dict[str, Family], first_row: Ints, has_bound_rows: Flags, blocks: Blocks
) -> Structure:
    """Each column is one pattern in its part's rows and one in its month's machine rows."""
    routes, months, machines = figures.routes, len(figures.months), len(figures.machines)
    part_rows, machine_rows = int(first_row[-1]), machines * months
    first_operation = routes.start[routes.first_of_part]
    longest = np.maximum.reduceat(np.append(routes.hours, 0.0), first_operation[:-1])
    longest[np.diff(first_operation) == 0] = 0.0
    unit = power_of_two(1 / np.clip(np.where(longest > 0, longest, 1.0), 1 / LARGEST_UNIT, LARGEST_UNIT))

    # Entries 0:2 make a unit, 2:4 carry stock into the next month, and 4:6 carry a debt.
    part_pool = np.array([0, months, 0, 1, 0, 1], Index), np.array([1.0, 1.0, -1.0, 1.0, 1.0, -1.0])
    # The times matrix, then the -1 of an added hour, then the hours that a whole share adds.
    added_hour = len(routes.hours)
    limits = np.where(np.isfinite(figures.tier_limit), figures.tier_limit, 0.0).sum(axis=0).T.ravel()
    share_unit = power_of_two(1 / limits.max(initial=1.0))
    machine_pool = (
        np.concatenate([routes.machine, [0], np.arange(machine_rows)]).astype(Index),
        np.concatenate([routes.hours * unit[routes.part[routes.of_operation]], [-1.0], -limits * share_unit]),
    )

    count = sum(len(family.owner) for family in families.values())
    part = np.zeros(count, np.int32)
    month, part_start, part_stop, start, stop, machine = np.zeros((6, count), Index)
    end = 0
    for name, family in families.items():
        at = slice(end, end := end + len(family.owner))
        month[at] = family.month
        if name == "make":
            part[at] = routes.part[family.owner]
            part_stop[at] = 1 + has_bound_rows[part[at]]
            start[at], stop[at] = routes.start[family.owner], routes.start[family.owner + 1]
        elif name == "lost":
            part[at], part_stop[at] = family.owner, 1
        elif name == "share":
            part[at], start[at], stop[at] = COUPLING, added_hour + 1, added_hour + 1 + machine_rows
        elif name in ("overtime", "extra"):
            part[at], start[at], stop[at] = COUPLING, added_hour, added_hour + 1
            machine[at] = family.owner % machines
        else:
            part[at], part_start[at] = family.owner, 4 if name == "late" else 2
            part_stop[at] = part_start[at] + 1 + (family.month < months - 1)

    row_part = np.repeat(np.arange(len(unit), dtype=np.int32), np.diff(first_row))
    units = np.concatenate([np.append(unit, 1.0)[part], unit[row_part], np.ones(machine_rows)])
    units[count - len(families["share"].owner) : count] = share_unit
    if blocks == "parts" or (blocks == "auto" and machine_rows <= part_rows):
        row_block = np.concatenate([row_part, np.full(machine_rows, COUPLING, np.int32)])
        by_part = Columns(part_start, part_stop, month, *part_pool)
        by_month = Columns(start, stop, month * Index(machines) + machine, *machine_pool)
        return arrange(row_block, part, by_part, by_month, units)
    row_month = np.repeat(np.arange(months, dtype=np.int32), machines)
    row_block = np.concatenate([np.full(part_rows, COUPLING, np.int32), row_month])
    by_part = Columns(part_start, part_stop, (first_row[part] + month).astype(Index), *part_pool)
    by_month = Columns(start, stop, machine, *machine_pool)
    return arrange(
        row_block, np.where(stop > start, month.astype(np.int32), COUPLING), by_month, by_part, units
    )
