"""The tables of a plant, each row valid in itself. `Plant` adds the checks across them."""

from pydantic import Field

from prodplan.plant.faults import Fault
from prodplan.plant.fields import (
    Amount,
    CalendarMonth,
    Component,
    Machine,
    MachineMonth,
    Name,
    Operation,
    Part,
    PartMonth,
    Row,
    Settings,
)
from prodplan.plant.scenario import Scenario


class PlantTables(Row):
    months: tuple[Name, ...] = Field(min_length=1)
    parts: tuple[Part, ...] = Field(min_length=1)
    machines: tuple[Machine, ...]
    routing: tuple[Operation, ...]
    demand: dict[Name, tuple[Amount, ...]] = Field(description="For each part, a quantity for each month.")
    parts_by_month: tuple[PartMonth, ...] = ()
    machines_by_month: tuple[MachineMonth, ...] = ()
    calendar: tuple[CalendarMonth, ...] = ()
    settings: Settings = Field(default_factory=Settings)
    scenarios: tuple[Scenario, ...] = ()
    components: tuple[Component, ...] = ()
    name: str = Field(default="plant", description="Heads the reports.")
    notices: tuple[str, ...] = Field(default=(), description="What the reader skipped or took for granted.")
    alerts: tuple[str, ...] = Field(default=(), description="Why a plan may be wrong for what was read.")
    columns_taken: tuple[tuple[str, str, str], ...] = Field(
        default=(), description="The sheet, the header and the meaning of each column that was read."
    )
    stale_scenarios: tuple[Fault, ...] = Field(
        default=(), description="Why some scenarios of the workbook are not among the `scenarios`."
    )
    source: str = Field(default="", description="The name of the file that the plant was read from.")
    period: Name = Field(default="month", description="What reports call one of the `months`, such as week.")
