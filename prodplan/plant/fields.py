"""Every column of the workbook, declared once with its meaning, range and default.

A figure left as None is a blank cell: it falls through to a less specific place, and at last to its
`Fallback`. The reader, the template and the reference tables are all derived from these classes.
"""

import math
from dataclasses import dataclass
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field

TIERS = ("saturday", "night", "sunday")
TIME_COLUMNS = ("hours_per_unit", "minutes_per_unit", "seconds_per_unit", "units_per_hour")
SETUP_COLUMNS = ("setup_hours", "setup_minutes")
HOURS = (
    "regular_hours",
    "setup_hours",
    "overtime_step",
    "total_overtime_limit",
    "hours_per_day",
    "hours_per_unit",
    *(f"{tier}_limit" for tier in (*TIERS, "overtime")),
)
SHARES = ("utilization", "holding_rate", "discount_factor", "scrap_rate")
UNLIMITED = math.inf
LARGEST_FIGURE = 1e12


@dataclass(frozen=True)
class Fallback:
    """What a figure is when no place gives it. NaN stands for "not given" or "not allowed"."""

    value: float
    wording: str | None = None


def _read_unlimited(value: Any) -> Any:
    return UNLIMITED if isinstance(value, str) and value.strip().casefold() == "unlimited" else value


def _require_whole(value: float) -> float:
    if value != round(value):
        raise ValueError(f"{value:g} is not a whole number of periods. Round it up or down")
    return value


Name = Annotated[str, Field(min_length=1)]
Signed = Annotated[float, Field(ge=-LARGEST_FIGURE, le=LARGEST_FIGURE)]
Amount = Annotated[float, Field(ge=0, le=LARGEST_FIGURE)]
Positive = Annotated[float, Field(gt=0, le=LARGEST_FIGURE)]
Share = Annotated[float, Field(ge=0, le=1)]
Limit = Annotated[float, Field(ge=0), BeforeValidator(_read_unlimited)]
Loss = Annotated[float, Field(ge=0, lt=1)]
Periods = Annotated[Amount, AfterValidator(_require_whole)]

ZERO = Fallback(0)
NO_LIMIT = Fallback(UNLIMITED, "unlimited")
NOT_ALLOWED = Fallback(math.nan, "not allowed")
NOT_GIVEN = Fallback(math.nan, "")


def optional(meaning: str) -> Any:
    return Field(default=None, description=meaning)


class Row(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True, ser_json_inf_nan="strings")


class MonthlyPartFigures(Row):
    """The figures of a part that may differ from month to month."""

    holding_rate: Annotated[Amount | None, Fallback(1)] = optional(
        "Share of unit_cost charged for each unit left in stock when a month ends."
    )
    holding_cost: Annotated[Amount | None, Fallback(math.nan, "holding_rate × unit_cost")] = optional(
        "Money charged for each unit left in stock when a month ends."
    )
    production_cost: Annotated[Amount | None, ZERO] = optional("What it costs to make one unit.")
    safety_stock: Annotated[Amount | None, ZERO] = optional("Stock to have on hand when each month ends.")
    max_stock: Annotated[Limit | None, NO_LIMIT] = optional("Largest stock allowed when a month ends.")
    min_production: Annotated[Amount | None, ZERO] = optional(
        "Smallest quantity to make in a month, all routes together. Equal to max_production, it is a "
        "firm order."
    )
    max_production: Annotated[Limit | None, NO_LIMIT] = optional(
        "Largest quantity to make in a month, all routes together."
    )
    late_cost: Annotated[Amount | None, NOT_ALLOWED] = optional(
        "Lets the plan deliver late. Charged for each unit still owed when a month ends."
    )
    lost_sale_cost: Annotated[Amount | None, NOT_ALLOWED] = optional(
        "Lets the plan drop demand. Charged for each unit dropped."
    )
    firm_demand: Annotated[Amount | None, ZERO] = optional(
        "Units of a month's demand that are never dropped."
    )
    receipts: Annotated[Amount | None, ZERO] = optional("Units that arrive in a month and need no machine.")
    fixed_production: Annotated[Amount | None, NOT_GIVEN] = optional(
        "Exactly this quantity is made in a month. It wins over min_production and max_production."
    )
    setup_cost: Annotated[Amount | None, ZERO] = optional(
        "Charged once for each run of the part, on top of any setup_cost in Routing."
    )
    min_lot: Annotated[Amount | None, ZERO] = optional(
        "Smallest quantity of a run. A month may still have no run."
    )


class PartFigures(MonthlyPartFigures):
    unit_cost: Annotated[Amount | None, Fallback(math.nan, "required unless holding_cost is given")] = (
        optional("What one unit is worth.")
    )
    opening_stock: Annotated[Signed | None, ZERO] = optional(
        "Units on hand before the first month. A negative figure is orders that are already late."
    )
    below_safety_cost: Annotated[Amount | None, NOT_ALLOWED] = optional(
        "Lets the plan dip into safety_stock. Charged for each unit missing when a month ends."
    )
    closing_stock: Annotated[Amount | None, ZERO] = optional(
        "Stock to have on hand when the last month ends."
    )
    total_required: Annotated[Amount | None, NOT_GIVEN] = optional(
        "Units needed over all the months. Whatever Demand does not cover is due in the last month."
    )
    priority: Annotated[Positive | None, Fallback(1)] = optional(
        "Counts the part this many times over when something has to go short."
    )
    whole_units: Annotated[bool | None, Fallback(1, "yes")] = optional(
        "Write no for goods made by weight or length."
    )
    lot_multiple: Annotated[Amount | None, Fallback(0, "none")] = optional(
        "Each run makes a multiple of this, such as a full pallet."
    )
    scrap_rate: Annotated[Loss | None, ZERO] = optional("Share of the units started that is lost.")
    lead_time: Annotated[Periods | None, ZERO] = optional(
        "Whole months (or weeks, in a weekly plan) from making or ordering units until they are in stock."
    )
    change_cost: Annotated[Amount | None, ZERO] = optional(
        "With --since, charged for each unit by which a month differs from the earlier plan."
    )


class WorkingTime(Row):
    working_days: Annotated[Amount | None, NOT_GIVEN] = optional(
        "Working days in a month. Needed unless regular_hours is given."
    )
    hours_per_day: Annotated[Amount | None, NOT_GIVEN] = optional(
        "Hours in a working day. Needed unless regular_hours is given."
    )


class PlantWideFigures(Row):
    """The figures of all machines together; each may differ from month to month."""

    total_overtime_limit: Annotated[Limit | None, NO_LIMIT] = optional(
        "Overtime hours allowed in a month over all machines and tiers together."
    )


class MachineFigures(WorkingTime):
    """The figures of a machine; each may differ from month to month."""

    regular_hours: Annotated[
        Amount | None, Fallback(math.nan, "utilization × working_days × hours_per_day")
    ] = optional("Productive hours in a month, without overtime.")
    utilization: Annotated[Share | None, Fallback(0.75)] = optional(
        "Share of the working hours in which the machine produces."
    )
    saturday_limit: Annotated[Limit | None, ZERO] = optional(
        "Productive Saturday hours allowed in a month, or the word unlimited."
    )
    night_limit: Annotated[Limit | None, ZERO] = optional(
        "Productive night hours allowed in a month, or the word unlimited."
    )
    sunday_limit: Annotated[Limit | None, ZERO] = optional(
        "Productive Sunday hours allowed in a month, or the word unlimited."
    )
    saturday_cost: Annotated[Amount | None, Fallback(1.25)] = optional("What one Saturday hour costs.")
    night_cost: Annotated[Amount | None, Fallback(2)] = optional("What one night hour costs.")
    sunday_cost: Annotated[Amount | None, Fallback(2.5)] = optional("What one Sunday hour costs.")
    machine_count: Annotated[Amount | None, Fallback(1)] = optional(
        "Number of identical machines. The hours and overtime limits are those of each one."
    )
    overtime_step: Annotated[Amount | None, Fallback(0, "any amount")] = optional(
        "Overtime is booked and paid in multiples of this many hours, such as a shift of 8."
    )


PartCode = Annotated[Name, Field(description="The part's code, always read as text.")]
MachineName = Annotated[Name, Field(description="The name of the machine or work centre.")]
MonthLabel = Annotated[Name, Field(description="One of the months of Demand.")]
Description = Annotated[str | None, Field(description="Free text, shown in the reports.")]


class Part(PartFigures):
    """A row of Parts."""

    part: PartCode
    description: Description = None


class PartMonth(MonthlyPartFigures):
    """A row of Parts by month."""

    part: PartCode
    month: MonthLabel


class Machine(MachineFigures):
    """A row of Machines."""

    machine: MachineName
    description: Description = None


class MachineMonth(MachineFigures):
    """A row of Machines by month."""

    machine: MachineName
    month: MonthLabel


class CalendarMonth(PlantWideFigures, WorkingTime):
    """A row of Calendar."""

    month: MonthLabel


class Operation(Row):
    """A row of Routing: the time that one unit takes on one machine."""

    part: PartCode
    machine: Name | None = optional("The machine used. Leave it blank for a route that is bought in.")
    hours_per_unit: Amount | None = optional("Hours that one unit takes.")
    minutes_per_unit: Amount | None = optional("Minutes that one unit takes.")
    seconds_per_unit: Amount | None = optional("Seconds that one unit takes.")
    units_per_hour: Positive | None = optional("Units made in one hour.")
    route: Annotated[Name | None, Fallback(math.nan, "main")] = optional(
        "Names one way to make the part. A unit uses every machine of its route; routes are alternatives."
    )
    extra_cost: Annotated[Amount | None, ZERO] = optional(
        "Added to the cost of each unit made on this route."
    )
    base_quantity: Annotated[Positive | None, Fallback(1)] = optional(
        "The row's time is for this many units."
    )
    setup_hours: Annotated[Amount | None, ZERO] = optional("Hours that the machine takes once in each run.")
    setup_minutes: Annotated[Amount | None, ZERO] = optional("The same in minutes.")
    setup_cost: Annotated[Amount | None, ZERO] = optional(
        "Charged once for each run on this route. The rows of a route add up."
    )

    @property
    def hours(self) -> float:
        if self.hours_per_unit is not None:
            return self.hours_per_unit
        if self.minutes_per_unit is not None:
            return self.minutes_per_unit / 60
        if self.seconds_per_unit is not None:
            return self.seconds_per_unit / 3600
        return 0.0 if self.units_per_hour is None else 1 / self.units_per_hour


class Component(Row):
    """A row of Components."""

    part: Annotated[Name, Field(description="The assembly.")]
    component: Annotated[Name, Field(description="A part that goes into it.")]
    quantity: Annotated[
        Positive, Field(description="Units of the component in one unit of the assembly. Rows add up.")
    ]


class Settings(PlantWideFigures, PartFigures, MachineFigures):
    """The Settings sheet: options, and a default for any figure of a part or a machine."""

    discount_factor: Annotated[float, Field(gt=0, le=1)] = Field(
        default=1.0, description="The holding cost of month t is multiplied by this figure to the power t."
    )
    routing_unit: Literal["hours", "minutes", "seconds", "units_per_hour"] | None = optional(
        "What the cells hold when Routing is a matrix: hours, minutes, seconds or units_per_hour."
    )
    routing_machines: Literal["all", "any"] = Field(
        default="all",
        description="all: a unit uses every machine of its route. any: each machine is a route of its own.",
    )
    currency: Name | None = optional("The sign or code that reports show beside money, such as € or BRL.")


def fallbacks(row_type: type[Row]) -> dict[str, Fallback]:
    """The fallback of each column that has one."""
    return {
        name: note
        for name, field in row_type.model_fields.items()
        for note in field.metadata
        if isinstance(note, Fallback)
    }
