"""Writes the sample workbooks again: python sample_data/make.py"""

from pathlib import Path

from prodplan.plant.model import Plant
from prodplan.workbook.example import example_plant
from prodplan.workbook.template import write_example, write_plant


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


def write_samples(folder: Path) -> None:
    write_example(folder / "plant.xlsx")
    write_plant(dissertation_plant(), folder / "dissertation.xlsx", unused_columns=False)


if __name__ == "__main__":
    write_samples(Path(__file__).parent)
