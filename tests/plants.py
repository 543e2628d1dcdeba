"""Plants for tests: seeded random ones, and tiny ones written out by hand."""

from itertools import pairwise

import numpy as np

from prodplan.plant.model import Plant

REGULAR_SHARE = 0.8
OVERTIME_SHARES = {"saturday_limit": 0.09, "night_limit": 0.07, "sunday_limit": 0.04}
MONEY = {"holding_rate": 0.025, "saturday_cost": 42, "night_cost": 60, "sunday_cost": 85}


def random_plant(
    seed, parts=12, machines=3, months=4, *, load=0.9, rich=False, money=True, bill=None, factory=False
):
    """A plant whose demand climbs to a peak, so that it needs overtime and builds ahead.

    `load` is the share of all its hours that each machine needs up to its worst month: above 1 demand does
    not fit. `rich` uses every optional column; its other routes and droppable demand let such a plant fit
    up to a `load` of about 1.5. A `bill` is "families" or "tangled". `factory` adds scrap, lead times,
    machine_count, fixed_production, total_overtime_limit and change_cost.
    """
    rng = np.random.default_rng(seed)
    labels = [f"{2030 + month // 12}-{month % 12 + 1:02}" for month in range(months)]
    codes = [f"part-{number}" for number in range(1, parts + 1)]
    names = [f"machine-{number}" for number in range(1, machines + 1)]

    climb = np.interp(np.arange(months) % 6, [0, 3, 5], [0.65, 1.4, 0.8])
    volume = rng.gamma(1.5, 120, parts) + 10
    demand = rng.poisson(volume[:, None] * climb * rng.uniform(0.5, 1.5, (parts, months))).astype(float)
    demand[rng.random(demand.shape) < 0.08] = 0
    value = (rng.gamma(2, 50, parts) + 8).round(2)
    times = np.array([_random_times(rng, machines) for _ in codes])
    more = np.random.default_rng([seed, 1])  # so that these options leave the other figures as they are
    links = _random_links(more, parts, bill) if bill else {}
    gross = _gross_need(more, demand, links)
    worst_pace = ((times.T @ gross).cumsum(axis=1) / np.arange(1, months + 1)).max(axis=1)

    sheets = {
        "parts": [{"part": code, "unit_cost": cost} for code, cost in zip(codes, value, strict=True)],
        "machines": [
            {"machine": name, "regular_hours": round(REGULAR_SHARE * hours, 2)}
            | {tier: round(share * hours, 2) for tier, share in OVERTIME_SHARES.items()}
            for name, hours in zip(names, np.maximum(worst_pace / load, 1), strict=True)
        ],
        "routing": [
            row for code, hours in zip(codes, times, strict=True) for row in _operations(code, names, hours)
        ],
        "settings": dict(MONEY) if money else {},
    }
    if rich:
        _enrich_parts(rng, sheets, labels, demand, gross)
        _enrich_routing(rng, sheets, names)
        _enrich_machines(rng, sheets, labels, money)
    if links:
        sheets["components"] = [
            {"part": codes[parent], "component": codes[component], "quantity": quantity}
            for (parent, component), quantity in links.items()
        ]
    if factory:
        _add_factory_figures(more, sheets, labels, gross)
    return Plant(months=labels, demand=dict(zip(codes, demand.tolist(), strict=True)), **sheets)


def tiny_plant(demand, *, parts=None, machines=None, times=None, **sheets):
    """A plant over Jan, Feb, ... from each part's demand.

    Unless told otherwise, a part is worth 100, costs 1 a month to hold and takes an hour on a lathe that
    has 100. `parts` and `machines` give columns by name, and `times` gives each part's hours by machine.
    """
    parts, times = parts or {}, times or {}
    machines = machines or {"Lathe": {}}
    month_count = len(next(iter(demand.values())))
    routing = [
        {"part": code, "machine": machine, "hours_per_unit": hours}
        for code in demand
        for machine, hours in times.get(code, {"Lathe": 1}).items()
    ]
    return Plant(
        months=["Jan", "Feb", "Mar", "Apr", "May", "Jun"][:month_count],
        parts=[{"part": code, "unit_cost": 100, "holding_cost": 1} | parts.get(code, {}) for code in demand],
        machines=[{"machine": name, "regular_hours": 100} | columns for name, columns in machines.items()],
        routing=routing + sheets.pop("routing", []),
        demand=demand,
        **sheets,
    )


def _random_times(rng, machine_count):
    times = np.zeros(machine_count)
    visited = rng.permutation(machine_count)[: rng.integers(1, 5)]
    times[visited] = (rng.gamma(2, 0.07, len(visited)) + 0.01).round(3)
    return times


def _operations(code, names, hours, **columns):
    return [
        {"part": code, "machine": names[machine], "hours_per_unit": hours[machine], **columns}
        for machine in np.flatnonzero(hours)
    ]


def _random_links(rng, parts, shape):
    """Quantities by parent and component. A parent comes before its components."""
    if shape == "families":
        common = np.arange(parts - 1 - parts // 200, parts)
        pairs = [(rng.integers(part - part % 6, part), part) for part in range(common[0]) if part % 6]
        pairs += [(product, rng.choice(common)) for product in range(0, common[0], 6)]
    else:
        levels = [level for level in np.array_split(np.arange(parts), 4) if len(level)]
        pairs = [
            (parent, part)
            for above, level in pairwise(levels)
            for part in level
            for parent in rng.choice(above, rng.geometric(0.45))
        ]
    return {(int(parent), int(part)): float(rng.choice([0.5, 1, 1, 2])) for parent, part in sorted(pairs)}


def _gross_need(rng, demand, links):
    """What each part must make. Half the components lose their own demand, and the others most of it."""
    components = sorted({component for _, component in links})
    demand[components] = np.round(demand[components] * rng.choice([0, 0.3], (len(components), 1)))
    gross = demand.copy()
    for (parent, component), quantity in links.items():
        gross[component] += quantity * gross[parent]
    return gross


def _add_factory_figures(rng, sheets, labels, gross):
    by_month = {(row["part"], row["month"]): row for row in sheets.get("parts_by_month", [])}
    for row, need in zip(sheets["parts"], gross, strict=True):
        row |= _some(rng, {"scrap_rate": 0.08, "change_cost": round(0.02 * row["unit_cost"], 2)}, 0.3)
        if rng.random() < 0.25:
            lead_time = row["lead_time"] = int(rng.choice([1, 1, 2]))
            row["opening_stock"] = round(need[:lead_time].sum() * rng.choice([0.5, *[1.4] * 5]))
        if rng.random() < 0.1:
            month = rng.integers(len(labels))
            key = {"part": row["part"], "month": labels[month]}
            by_month.setdefault(tuple(key.values()), key)["fixed_production"] = round(0.9 * need[month])
    sheets["parts_by_month"] = list(by_month.values())
    if rng.random() < 0.5:
        overtime = sum(row[tier] for row in sheets["machines"] for tier in OVERTIME_SHARES)
        sheets["settings"]["total_overtime_limit"] = round(overtime * rng.uniform(0.2, 0.8), 1)
    for row in sheets["machines"]:
        if rng.random() < 0.4:
            hours = row.keys() & {"regular_hours", "hours_per_day", *OVERTIME_SHARES}
            row |= {"machine_count": 2} | {column: row[column] / 2 for column in hours}


def _enrich_parts(rng, sheets, labels, demand, gross):
    sheets["parts_by_month"] = []
    for row, own, quantities in zip(sheets["parts"], demand, gross, strict=True):
        typical, cost = quantities.mean(), row["unit_cost"]
        monthly = {
            "holding_rate": 0.04,
            "holding_cost": round(0.03 * cost, 2),
            "production_cost": round(0.02 * cost, 2),
            "safety_stock": round(0.1 * typical),
            "max_stock": round(1.2 * typical) + 2,
            "min_production": round(0.1 * typical),
            "max_production": round(1.3 * quantities.max()) + 5,
            "late_cost": round(0.08 * cost, 2),
            "lost_sale_cost": round(0.4 * cost, 2),
            "firm_demand": round(0.5 * typical),
            "receipts": round(0.2 * typical),
        }
        fixed = {
            "description": f"Made to drawing {rng.integers(1000, 9999)}",
            "opening_stock": round(rng.uniform(-0.1, 0.7) * typical),
            "below_safety_cost": round(0.05 * cost, 2),
            "closing_stock": round(0.15 * typical),
            "total_required": own.sum() + round(0.1 * typical),
            "priority": int(rng.integers(2, 5)),
            "whole_units": False,
        }
        row |= _some(rng, monthly | fixed, 0.2)
        if changes := _some(rng, monthly, 0.04):
            month = labels[rng.integers(len(labels))]
            sheets["parts_by_month"].append({"part": row["part"], "month": month, **changes})


def _enrich_routing(rng, sheets, names):
    for row in sheets["parts"]:
        code, cost = row["part"], row["unit_cost"]
        if rng.random() < 0.3:
            hours = _random_times(rng, len(names))
            sheets["routing"] += _operations(code, names, hours, route="other", extra_cost=cost / 200)
        if rng.random() < 0.1:
            sheets["routing"].append({"part": code, "route": "supplier", "extra_cost": round(cost / 4, 2)})


def _enrich_machines(rng, sheets, labels, money):
    sheets["calendar"] = [
        {"month": month, "working_days": int(rng.integers(20, 23)), "hours_per_day": 8} for month in labels
    ]
    by_calendar = sheets["machines"][0]
    hours_per_day = round(by_calendar.pop("regular_hours") / (0.8 * 20), 3)
    by_calendar |= {"description": "Follows the calendar", "utilization": 0.8, "hours_per_day": hours_per_day}
    sheets["machines_by_month"] = [
        {"machine": row["machine"], "month": labels[rng.integers(len(labels))], "sunday_limit": 0}
        | ({"night_cost": 35} if money else {})
        for row in sheets["machines"]
        if rng.random() < 0.4
    ]
    sheets["settings"]["discount_factor"] = 0.98


def _some(rng, columns, share):
    return {name: figure for name, figure in columns.items() if rng.random() < share}
