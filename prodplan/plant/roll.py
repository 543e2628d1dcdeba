"""A plant as it will stand a month later, if its first month goes to plan."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import Any

import numpy as np

from prodplan.arrays import Floats
from prodplan.plant.faults import PlantError
from prodplan.plant.figures import Figures
from prodplan.plant.given_schedule import GivenSchedule
from prodplan.plant.model import Plant
from prodplan.plant.next_period import next_label

Record = dict[str, Any]

DECIMALS = 9
# For each table by month, the column that names the owner of a row.
BY_MONTH = {"calendar": None, "parts_by_month": "part", "machines_by_month": "machine"}
_OF_THE_FILE = {"notices", "alerts", "source", "columns_taken", "stale_scenarios"}
# Orders and deliveries belong to their month, and say nothing of the next.
_EVENTS = {"receipts", "firm_demand", "min_production", "fixed_production"}


@dataclass(frozen=True, eq=False)
class Roll:
    before: Plant
    after: Plant
    plan: GivenSchedule
    unplanned: tuple[str, ...]  # parts that the plan does not have
    overdrawn: tuple[str, ...]  # components of which it uses more than there are
    owing: tuple[str, ...]  # parts whose opening stock is below zero
    owing_as_demand: tuple[str, ...]  # components that are owed while their stock is kept for parents
    under_way: tuple[str, ...]  # parts with a run that became a receipt
    beyond_horizon: tuple[str, ...]  # parts with a run that arrives after even the new last month
    totals_spent: tuple[str, ...]  # parts whose total_required went into their demand
    repeated: tuple[str, ...]  # the tables in which the new month repeats the last


def roll_forward(
    plant: Plant, figures: Figures, plan: GivenSchedule, stock: Floats, late: Floats, lacking: Floats
) -> Roll:
    """`stock`, `late` and `lacking` are what the plan's first month leaves, by part."""
    make = np.nan_to_num(plan.make[:, 0])
    months = (*plant.months[1:], next_label(plant.months))
    # An opening position is one figure. A component may have both stock for its parents and debts.
    kept_back = (stock > 0) & (late > 0)
    opening = np.where(kept_back, stock, stock - late).round(DECIMALS) + 0.0
    demand = np.column_stack([figures.demand[:, 1:], np.zeros(len(make))])
    demand[:, 0] += (late * kept_back).round(DECIMALS)
    arrival = figures.lead_time.astype(np.int64) - 1
    under_way = (arrival >= 0) & (make > 0)

    tables = plant.model_dump(exclude_defaults=True, exclude=_OF_THE_FILE)
    tables["months"] = months
    tables["demand"] = {
        part: row for part, row in zip(figures.parts, demand.tolist(), strict=True)
        if part in plant.demand or any(row)
    }  # fmt: skip
    # total_required is the need of the old months, so what it added stays due when it was.
    for row in (*tables["parts"], tables.get("settings", {})):
        row.pop("total_required", None)
    for row, units in zip(tables["parts"], opening.tolist(), strict=True):
        if units or "opening_stock" in row or plant.settings.opening_stock:
            row["opening_stock"] = units
    tables["scenarios"] = [
        scenario | {"changes": changes}
        for scenario in tables.get("scenarios", ())
        if (changes := [change for change in scenario["changes"] if change.get("month") != plant.months[0]])
    ]
    receipts = np.column_stack([figures.receipts[:, 1:], _standing_receipts(plant)])
    arrivals = {
        (figures.parts[part], months[arrival[part]]): round(
            receipts[part, arrival[part]] + make[part], DECIMALS
        )
        for part in np.flatnonzero(under_way & (arrival < len(months)))
    }

    def rolled(only_if_always_given: bool) -> Roll:
        new_rows = {
            name: list(_repeats(tables.get(name, ()), owner, plant.months, months[-1], only_if_always_given))
            for name, owner in BY_MONTH.items()
        }
        by_month = {
            name: [*(row for row in tables.get(name, ()) if row["month"] != plant.months[0]), *rows]
            for name, rows in new_rows.items()
        }
        by_month["parts_by_month"] = _with_receipts(by_month["parts_by_month"], arrivals)

        def named(flags: np.ndarray) -> tuple[str, ...]:
            return tuple(figures.parts[part] for part in np.flatnonzero(flags))

        return Roll(
            before=plant,
            after=Plant(**tables | by_month),
            plan=plan,
            unplanned=named(~plan.has_part),
            overdrawn=named(lacking > 0),
            owing=named(opening < 0),
            owing_as_demand=named(kept_back),
            under_way=named(under_way & (arrival < len(months))),
            beyond_horizon=named(under_way & (arrival >= len(months))),
            totals_spent=named(np.isfinite(figures.total_required)),
            repeated=tuple(name for name, rows in new_rows.items() if rows),
        )

    try:
        return rolled(only_if_always_given=True)
    except PlantError:  # the new month lacks a figure that the old ones took from different places
        return rolled(only_if_always_given=False)


def _standing_receipts(plant: Plant) -> list[float]:
    default = plant.settings.receipts or 0.0
    return [default if row.receipts is None else row.receipts for row in plant.parts]


def _repeats(
    rows: Sequence[Record], owner: str | None, months: Sequence[str], new: str, only_if_always_given: bool
) -> Iterator[Record]:
    """The new month's rows. A figure that only some months have, such as a holiday's hours, is no rule."""

    def owner_of(row: Record) -> str:
        return row[owner] if owner else ""

    for _, group in groupby(sorted(rows, key=owner_of), owner_of):
        by_month = {row["month"]: row for row in group}
        last = by_month.get(months[-1], {})
        names = last.keys() - _EVENTS
        if last.get("max_production") == last.get("min_production"):
            names -= {"max_production"}
        if only_if_always_given:
            names = names.intersection(*(by_month.get(month, ()) for month in months))
        if names - {owner, "month"}:
            yield {name: value for name, value in last.items() if name in names} | {"month": new}


def _with_receipts(rows: list[Record], receipts: dict[tuple[str, str], float]) -> list[Record]:
    by_key = {(row["part"], row["month"]): row for row in rows}
    for (part, month), units in receipts.items():
        by_key[part, month] = by_key.get((part, month), {"part": part, "month": month}) | {"receipts": units}
    return list(by_key.values())
