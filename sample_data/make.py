"""Writes the sample workbooks again: python sample_data/make.py"""

from pathlib import Path
from typing import Any

from prodplan.plant.model import Plant
from prodplan.workbook.example import example_plant
from prodplan.workbook.template import write_example, write_plant

SETUP_MINUTES = {"Lathe": 35, "Mill": 50, "Drill": 15, "Hobber": 60, "Broach": 20, "Grinder": 30}
SETTER_COST_AN_HOUR = 24

# Hours a day, utilization and Saturday hours.
PUMP_MACHINES = {
    "Lathe": (18, 0.82, 40),
    "Mill": (18, 0.82, 32),
    "Assembly": (24, 0.95, 64),
    "Test bay": (8, 0.85, 16),
}
PUMP_COLUMNS = (
    "part",
    "description",
    "unit_cost",
    "opening_stock",
    "safety_stock",
    "scrap_rate",
    "lead_time",
)
# Those columns, and then the minutes on each machine above.
PUMP_PARTS = (
    ("P-32", "Pump 32 mm, 1.5 kW", 520, 25, 10, 0, 0, (0, 0, 40, 20)),
    ("P-32H", "Pump 32 mm, high head", 610, 10, 0, 0, 0, (0, 0, 45, 25)),
    ("P-50", "Pump 50 mm, 4 kW", 790, 15, 8, 0, 0, (0, 0, 55, 25)),
    ("P-50B", "Pump 50 mm, bare shaft", 470, 5, 0, 0, 0, (0, 0, 25, 20)),
    ("P-80", "Pump 80 mm, 7.5 kW", 1240, 6, 0, 0, 0, (0, 0, 80, 35)),
    ("WE-32", "Wet end 32 mm", 165, 10, 0, 0, 0, (0, 0, 18, 0)),
    ("WE-50", "Wet end 50 mm", 235, 8, 0, 0, 0, (0, 0, 22, 0)),
    ("WE-80", "Wet end 80 mm", 390, 0, 0, 0, 0, (0, 0, 30, 0)),
    ("BF-S", "Bearing frame, small", 118, 20, 0, 0, 0, (0, 0, 14, 0)),
    ("BF-L", "Bearing frame, large", 172, 12, 0, 0, 0, (0, 0, 18, 0)),
    ("CAS-32", "Casing 32 mm", 74, 0, 0, 0.04, 0, (0, 26, 0, 0)),
    ("CAS-50", "Casing 50 mm", 112, 0, 0, 0.04, 0, (0, 34, 0, 0)),
    ("CAS-80", "Casing 80 mm", 185, 0, 0, 0.06, 0, (0, 52, 0, 0)),
    ("IMP-32", "Impeller 32 mm", 46, 30, 0, 0.05, 0, (14, 6, 0, 0)),
    ("IMP-50", "Impeller 50 mm", 71, 20, 0, 0.05, 0, (18, 8, 0, 0)),
    ("IMP-80", "Impeller 80 mm", 118, 0, 0, 0.08, 0, (27, 12, 0, 0)),
    ("HSG-S", "Bearing housing, small", 48, 0, 0, 0, 0, (12, 9, 0, 0)),
    ("HSG-L", "Bearing housing, large", 69, 0, 0, 0, 0, (16, 12, 0, 0)),
    # Shafts go out for hardening, which takes a month.
    ("SHF-S", "Shaft, small, hardened", 33, 170, 0, 0.02, 1, (16, 0, 0, 0)),
    ("SHF-L", "Shaft, large, hardened", 52, 160, 0, 0.02, 1, (22, 0, 0, 0)),
    ("MOT-15", "Motor 1.5 kW, bought", 130, 140, 0, 0, 2, (0, 0, 0, 0)),
    ("MOT-40", "Motor 4 kW, bought", 215, 150, 0, 0, 2, (0, 0, 0, 0)),
    ("MOT-75", "Motor 7.5 kW, bought", 380, 40, 0, 0, 2, (0, 0, 0, 0)),
    ("SEAL", "Mechanical seal, bought", 28, 520, 60, 0, 1, (0, 0, 0, 0)),
    ("BRG", "Ball bearing, bought", 9, 950, 100, 0, 1, (0, 0, 0, 0)),
    ("BASE", "Base plate, bought", 36, 60, 0, 0, 0, (0, 0, 0, 0)),
)
PUMP_BILL = {
    "P-32": {"WE-32": 1, "BF-S": 1, "MOT-15": 1, "BASE": 1},
    "P-32H": {"WE-32": 1, "BF-S": 1, "MOT-40": 1, "BASE": 1},
    "P-50": {"WE-50": 1, "BF-L": 1, "MOT-40": 1, "BASE": 1},
    "P-50B": {"WE-50": 1, "BF-L": 1},
    "P-80": {"WE-80": 1, "BF-L": 1, "MOT-75": 1, "BASE": 1},
    "WE-32": {"CAS-32": 1, "IMP-32": 1, "SEAL": 1},
    "WE-50": {"CAS-50": 1, "IMP-50": 1, "SEAL": 1},
    "WE-80": {"CAS-80": 1, "IMP-80": 1, "SEAL": 2},
    "BF-S": {"HSG-S": 1, "SHF-S": 1, "BRG": 2},
    "BF-L": {"HSG-L": 1, "SHF-L": 1, "BRG": 3},
}
PUMP_DEMAND = {
    "P-32": (105, 120, 150, 195, 170, 115),
    "P-32H": (35, 40, 55, 70, 60, 40),
    "P-50": (70, 80, 105, 140, 120, 75),
    "P-50B": (20, 25, 30, 40, 35, 25),
    "P-80": (24, 28, 36, 50, 42, 26),
    # Spares, sold as they are.
    "IMP-32": (12, 12, 15, 20, 20, 15),
    "IMP-50": (8, 8, 10, 14, 14, 10),
    "SEAL": (40, 40, 50, 60, 60, 50),
}


def dissertation_plant() -> Plant:
    """Twelve invented parts, described only by the kinds of data that Periotto's model has.

    That leaves the defaults in force: stock at its full value, 75% utilization, and overtime weights.
    """
    shop = example_plant()
    machines = ("Lathe", "Hobber", "Grinder")
    parts = shop.parts[:12]
    codes = {row.part for row in parts}
    return Plant(
        months=shop.months,
        parts=[
            # The dissertation's objective relies on unit costs above 1,000.
            {
                "part": row.part,
                "unit_cost": 40 * row.unit_cost,
                "total_required": sum(shop.demand[row.part]) + 20,
            }
            for row in parts
        ],
        machines=[
            {"machine": name, "saturday_limit": 24, "night_limit": 36, "sunday_limit": 12}
            for name in machines
        ],
        routing=[
            {"part": row.part, "machine": row.machine, "hours_per_unit": round(row.hours, 2)}
            for row in shop.routing
            if row.part in codes and row.machine in machines
        ],
        demand={row.part: shop.demand[row.part] for row in parts},
        calendar=[
            {"month": row.month, "working_days": row.working_days, "hours_per_day": 12}
            for row in shop.calendar
        ],
        settings={"discount_factor": 0.98},
    )


def plant_with_lots() -> Plant:
    """The example's machine shop as it is really run: with set-ups, least lots, full boxes and shifts."""
    shop = example_plant()
    lots = {
        "GR": {"min_lot": 30},
        "HS": {"min_lot": 20},
        "BU": {"lot_multiple": 10},
    }

    def with_setup(row: dict[str, Any]) -> dict[str, Any]:
        minutes = SETUP_MINUTES.get(row.get("machine", ""))
        return row | (
            {"setup_minutes": minutes, "setup_cost": minutes * SETTER_COST_AN_HOUR / 60} if minutes else {}
        )

    tables = shop.model_dump(exclude_defaults=True)
    tables["parts"] = [row | lots.get(row["part"][:2], {}) for row in tables["parts"]]
    tables["routing"] = list(map(with_setup, tables["routing"]))
    # The example's utilization allows for the set-ups, which are now counted.
    tables["machines"] = [
        row | {"utilization": round(row.get("utilization", 0.75) + 0.06, 2), "overtime_step": 4}
        for row in tables["machines"]
    ]
    return Plant(**tables)


def assembly_plant() -> Plant:
    """An invented maker of irrigation pumps, in three levels: pumps, sub-assemblies, and single parts."""
    months = [f"2027-{month:02}" for month in range(3, 9)]
    on_order = {"MOT-15": 130, "MOT-40": 135, "MOT-75": 30}
    return Plant(
        months=months,
        parts=[
            {name: value for name, value in zip(PUMP_COLUMNS, row, strict=True) if value}
            for *row, _ in PUMP_PARTS
        ],
        machines=[
            {"machine": name, "hours_per_day": hours, "utilization": share, "saturday_limit": saturday}
            for name, (hours, share, saturday) in PUMP_MACHINES.items()
        ],
        routing=[
            {"part": code, "machine": machine, "minutes_per_unit": minutes}
            for code, *_, times in PUMP_PARTS
            for machine, minutes in zip(PUMP_MACHINES, times, strict=True)
            if minutes
        ],
        components=[
            {"part": code, "component": component, "quantity": quantity}
            for code, components in PUMP_BILL.items()
            for component, quantity in components.items()
        ],
        demand=PUMP_DEMAND,
        calendar=[
            {"month": month, "working_days": days}
            for month, days in zip(months, (22, 21, 20, 22, 22, 17), strict=True)
        ],
        parts_by_month=[
            {"part": code, "month": months[1], "receipts": units} for code, units in on_order.items()
        ],
        settings={
            "holding_rate": 0.025,
            "saturday_cost": 38,
            "night_limit": 24,
            "night_cost": 52,
            "currency": "€",
        },
    )


def write_samples(folder: Path) -> None:
    write_example(folder / "plant.xlsx")
    write_plant(plant_with_lots(), folder / "plant-lots.xlsx", with_guide=True)
    write_plant(assembly_plant(), folder / "pumps.xlsx", with_guide=True)
    write_plant(dissertation_plant(), folder / "dissertation.xlsx")


if __name__ == "__main__":
    write_samples(Path(__file__).parent)
