"""The sheets of a workbook and their columns, derived from the plant's field declarations."""

from dataclasses import dataclass
from functools import cached_property
from typing import Annotated

from pydantic import Field
from pydantic.fields import FieldInfo

from prodplan.plant import fields
from prodplan.plant.fields import Amount, Fallback, Name, PartCode, Row
from prodplan.plant.scenario import Change

# Columns of Routing whose header, or routing_unit, has to tell their unit.
TIME, SETUP_TIME = "time", "setup_time"
_LEADING = ("scenario", "field", "part", "machine", "month", "description", "unit_cost", "opening_stock")


class DemandLine(Row):
    part: PartCode
    month: Annotated[Name, Field(description="When the units are due.")]
    quantity: Annotated[Amount, Field(description="Units due. Rows for the same part and month add up.")]


class SettingLine(Row):
    setting: Annotated[
        Name, Field(description="An option, or a column of Parts or Machines to give a default.")
    ]
    value: Annotated[str | float, Field(description="Applies wherever a more specific cell is blank.")]


class ScenarioLine(Change):
    scenario: Annotated[Name, Field(description="Rows of the same name make one scenario, applied in order.")]


class HeaderLine(Row):
    header: Annotated[Name, Field(description="A header as your file has it, or the name of a sheet.")]
    means: Annotated[Name, Field(description="One of our columns, or ignore.")]
    sheet: Name | None = fields.optional("The sheet or file to which the row applies. Blank is all.")


class StockLine(Row):
    part: PartCode
    opening_stock: Annotated[fields.Signed, Field(description="Units on hand. The rows of a part add up.")]


@dataclass(frozen=True)
class SheetLayout:
    title: str
    row_type: type[Row]
    keys: tuple[str, ...]  # the columns that a sheet, and each of its rows, cannot do without
    required: bool = False
    qualifiers: tuple[
        str, ...
    ] = ()  # columns of exports that are no field of ours, but change or pick figures

    @property
    def attribute(self) -> str:
        """The sheet's name in a Plant."""
        return self.title.lower().replace(" ", "_")

    @property
    def columns(self) -> dict[str, FieldInfo]:
        declared = self.row_type.model_fields
        return {name: declared[name] for name in _LEADING if name in declared} | declared

    @cached_property
    def names(self) -> tuple[str, ...]:
        """All that a header can mean here."""
        times = (TIME, SETUP_TIME) if self.row_type is fields.Operation else ()
        return (*self.columns, *times, *self.qualifiers)

    @property
    def needed_columns(self) -> list[str]:
        return [name for name, field in self.columns.items() if field.is_required()]

    def declaration(self, figure: str) -> FieldInfo:
        """The field behind one of this sheet's columns, or behind a row of Settings."""
        declared = fields.Operation.model_fields | fields.Settings.model_fields | self.row_type.model_fields
        return declared[figure]


_SHIFTS = ("shifts", "shift_hours")
PARTS = SheetLayout("Parts", fields.Part, ("part",), True, ("price_unit", "yield"))
MACHINES = SheetLayout("Machines", fields.Machine, ("machine",), True, (*_SHIFTS, "month", "year"))
ROUTING = SheetLayout("Routing", fields.Operation, ("part",), True, ("scrap_rate",))
DEMAND = SheetLayout("Demand", DemandLine, ("part",), True, ("year", "status", "delivered"))
CALENDAR = SheetLayout("Calendar", fields.CalendarMonth, ("month",), False, (*_SHIFTS, "year"))
PARTS_BY_MONTH = SheetLayout("Parts by month", fields.PartMonth, ("part", "month"), False, ("year",))
MACHINES_BY_MONTH = SheetLayout(
    "Machines by month", fields.MachineMonth, ("machine", "month"), False, (*_SHIFTS, "year")
)
SETTINGS = SheetLayout("Settings", SettingLine, ("setting",))
SCENARIOS = SheetLayout("Scenarios", ScenarioLine, ("scenario", "field"))
COMPONENTS = SheetLayout("Components", fields.Component, ("part", "component"), False, ("base_quantity",))
LAYOUTS = (
    PARTS,
    MACHINES,
    ROUTING,
    DEMAND,
    COMPONENTS,
    CALENDAR,
    PARTS_BY_MONTH,
    MACHINES_BY_MONTH,
    SETTINGS,
    SCENARIOS,
)
# These say how to read a plant, or come in a file of their own, so they are no part of one.
HEADERS = SheetLayout("Headers", HeaderLine, ("header", "means"))
STOCK = SheetLayout("Stock", StockLine, ("part",))
# The sheets that list the names which the others refer to.
OWNERS = {"part": PARTS, "machine": MACHINES}


def default_in_words(field: FieldInfo) -> str:
    """What a blank cell stands for; empty where it stands for nothing."""
    if field.is_required():
        return "required"
    fallback = next((note for note in field.metadata if isinstance(note, Fallback)), None)
    if fallback is not None:
        return f"{fallback.value:g}" if fallback.wording is None else fallback.wording
    return "" if field.default is None else str(field.default).removesuffix(".0")
