"""The plant: all that a workbook says, before any default is filled in."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from pydantic import Field, ValidationError

from prodplan.plant.checks import plant_faults
from prodplan.plant.faults import PlantError
from prodplan.plant.fields import (
    Amount,
    CalendarMonth,
    Machine,
    MachineMonth,
    Name,
    Operation,
    Part,
    PartMonth,
    Row,
    Settings,
)
from prodplan.plant.ranges import faults_of
from prodplan.plant.scenario import Scenario

if TYPE_CHECKING:
    from pandas import DataFrame


class Plant(Row):
    """A factory over a horizon of months. Each attribute mirrors the sheet of the same name.

    Building one checks it, and raises a `PlantError` that lists all its faults.
    """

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
    name: str = Field(default="plant", description="Heads the reports.")
    notices: tuple[str, ...] = Field(default=(), description="What the reader skipped or took for granted.")

    @staticmethod
    def from_frames(
        frames: "Mapping[str, DataFrame] | None" = None, /, *, name: str = "plant", **by_keyword: "DataFrame"
    ) -> "Plant":
        """The plant in pandas frames that are named and laid out like the sheets of a workbook.

        Give them as a mapping, as `pandas.read_excel(path, sheet_name=None)` returns, or by keyword:
        `Plant.from_frames(parts=..., machines=..., routing=..., demand=...)`.
        """
        from prodplan.workbook.reader import read_frames

        return read_frames({**(frames or {}), **by_keyword}, name)

    if not TYPE_CHECKING:  # type checkers keep the signature that they derive from the fields

        def __init__(self, /, **tables: Any) -> None:
            try:
                super().__init__(**tables)
            except ValidationError as error:
                raise PlantError(faults_of(error)) from None
            if faults := plant_faults(self):
                raise PlantError(faults)
