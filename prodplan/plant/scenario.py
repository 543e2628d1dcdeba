"""A scenario: a named list of changes to a plant's figures."""

from typing import Self

from pydantic import Field, model_validator

from prodplan.plant.fields import (
    Limit,
    MachineFigures,
    MonthlyPartFigures,
    Name,
    Row,
    Settings,
    Signed,
    optional,
)
from prodplan.plant.ranges import range_problems

PART_FIELDS = (*MonthlyPartFigures.model_fields, "demand")
MACHINE_FIELDS = (*MachineFigures.model_fields, "overtime_limit")


class Change(Row):
    """A row of Scenarios, without the scenario's name."""

    field: Name = Field(
        description="The figure to change: any that can be given by month, demand, or overtime_limit "
        "for each of the three tiers."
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
        stand_in = {"demand": "firm_demand", "overtime_limit": "saturday_limit"}.get(self.field, self.field)
        return range_problems(Settings.model_fields[stand_in], self.field, [self.set]).get(0)


class Scenario(Row):
    """Changes that are applied together, in order."""

    name: Name
    changes: tuple[Change, ...]
