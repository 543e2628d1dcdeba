"""The plant: all that a workbook says, before any default is filled in."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from pydantic import ValidationError

from prodplan.plant.checks import plant_faults
from prodplan.plant.faults import PlantError
from prodplan.plant.ranges import faults_of
from prodplan.plant.tables import PlantTables

if TYPE_CHECKING:
    from pandas import DataFrame


class Plant(PlantTables):
    """A factory over a horizon of months. Each attribute mirrors the sheet of the same name.

    Building one checks it, and raises a `PlantError` that lists all its faults.
    """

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
