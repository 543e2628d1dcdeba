"""The sheets of a workbook and their columns, derived from the plant's field declarations."""

from dataclasses import dataclass
from typing import Annotated

from pydantic import Field
from pydantic.fields import FieldInfo

from prodplan.plant import fields
from prodplan.plant.fields import Amount, Fallback, Name, PartCode, Row
from prodplan.plant.scenario import Change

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


@dataclass(frozen=True)
class SheetLayout:
    title: str
    row_type: type[Row]
    keys: tuple[str, ...]  # the columns that a sheet, and each of its rows, cannot do without
    required: bool = False

    @property
    def attribute(self) -> str:
        """The sheet's name in a Plant."""
        return self.title.lower().replace(" ", "_")

    @property
    def columns(self) -> dict[str, FieldInfo]:
        declared = self.row_type.model_fields
        return {name: declared[name] for name in _LEADING if name in declared} | declared

    @property
    def needed_columns(self) -> list[str]:
        return [name for name, field in self.columns.items() if field.is_required()]

    def declaration(self, figure: str) -> FieldInfo:
        """The field behind one of this sheet's columns, or behind a row of Settings."""
        return self.row_type.model_fields.get(figure) or fields.Settings.model_fields[figure]


PARTS = SheetLayout("Parts", fields.Part, ("part",), required=True)
MACHINES = SheetLayout("Machines", fields.Machine, ("machine",), required=True)
ROUTING = SheetLayout("Routing", fields.Operation, ("part",), required=True)
DEMAND = SheetLayout("Demand", DemandLine, ("part",), required=True)
CALENDAR = SheetLayout("Calendar", fields.CalendarMonth, ("month",))
PARTS_BY_MONTH = SheetLayout("Parts by month", fields.PartMonth, ("part", "month"))
MACHINES_BY_MONTH = SheetLayout("Machines by month", fields.MachineMonth, ("machine", "month"))
SETTINGS = SheetLayout("Settings", SettingLine, ("setting",))
SCENARIOS = SheetLayout("Scenarios", ScenarioLine, ("scenario", "field"))
COMPONENTS = SheetLayout("Components", fields.Component, ("part", "component"))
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
Layout = SheetLayout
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
