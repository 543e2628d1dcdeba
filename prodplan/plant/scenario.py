"""A scenario: a named list of changes to a plant's figures."""

import math
from typing import Self

from pydantic import Field, model_validator

from prodplan.plant.fields import (
    SETUP_COLUMNS,
    Limit,
    MachineFigures,
    MonthlyPartFigures,
    Name,
    PlantWideFigures,
    Row,
    Settings,
    Signed,
    optional,
)
from prodplan.plant.ranges import range_problems

LASTING_PART_FIELDS = ("lot_multiple", "scrap_rate", "lead_time")
PART_FIELDS = (*MonthlyPartFigures.model_fields, "demand", *LASTING_PART_FIELDS)
MACHINE_FIELDS = (*MachineFigures.model_fields, "overtime_limit")
# Every figure that a scenario can change, and the columns that can narrow the change.
NARROWED_BY: dict[str, tuple[str, ...]] = {
    **dict.fromkeys(PART_FIELDS, ("part", "month")),
    **dict.fromkeys(LASTING_PART_FIELDS, ("part",)),
    **dict.fromkeys(MACHINE_FIELDS, ("machine", "month")),
    **dict.fromkeys(PlantWideFigures.model_fields, ("month",)),
    **dict.fromkeys(SETUP_COLUMNS, ("part", "machine")),
}


class Change(Row):
    """A row of Scenarios, without the scenario's name."""

    field: Name = Field(
        description="The figure to change: any that can be given by month, demand, overtime_limit for "
        "each of the three tiers, setup_hours, setup_minutes, lot_multiple, scrap_rate or lead_time."
    )
    machine: Name | None = optional("Change this machine only. Blank is all.")
    part: Name | None = optional("Change this part only. Blank is all.")
    month: Name | None = optional("Change this month only. Blank is all.")
    set: Limit | None = optional("Replace the figure with this one.")
    add: Signed | None = optional("Add this to the figure; negative takes away.")
    scale: float | None = Field(
        default=None, ge=0, allow_inf_nan=False, description="Multiply the figure by this."
    )

    @model_validator(mode="after")
    def _does_one_thing(self) -> Self:
        if sum(value is not None for value in (self.set, self.add, self.scale)) != 1:
            raise ValueError("fill in exactly one of set, add and scale")
        return self

    def range_problem(self) -> str | None:
        """Why `set` is no valid figure for the field, if it is not."""
        alike = dict.fromkeys(("demand", *SETUP_COLUMNS), "firm_demand") | {"overtime_limit": "night_limit"}
        declared = Settings.model_fields[alike.get(self.field, self.field)]
        return range_problems(declared, self.field, [self.set]).get(0)


class Scenario(Row):
    """Changes that are applied together, in order."""

    name: Name
    changes: tuple[Change, ...]


def standard_scenarios() -> list[Scenario]:
    no_sundays = Change(field="sunday_limit", set=0)
    recipes = {
        "no Sundays": (no_sundays,),
        "Saturdays only": (Change(field="night_limit", set=0), no_sundays),
        "no overtime": (Change(field="overtime_limit", set=0),),
        "half the overtime": (Change(field="overtime_limit", scale=0.5),),
        "1.5 times the overtime": (Change(field="overtime_limit", scale=1.5),),
        "unlimited overtime": (Change(field="overtime_limit", set=math.inf),),
    }
    return [Scenario(name=name, changes=changes) for name, changes in recipes.items()]
