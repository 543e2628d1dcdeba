"""Monthly production plans from an Excel workbook.

The names here and those of `prodplan.engine` are the public interface. Each is imported when first
used, so that the command line starts at once.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from prodplan.api.calls import init, plan, review, roll, whatif
    from prodplan.api.results import Comparison, Plan, Review
    from prodplan.errors import PlanningError
    from prodplan.plant.faults import PlantError
    from prodplan.plant.fields import (
        CalendarMonth,
        Component,
        Machine,
        MachineMonth,
        Operation,
        Part,
        PartMonth,
        Settings,
    )
    from prodplan.plant.model import Plant
    from prodplan.plant.scenario import Change, Scenario
    from prodplan.workbook.reader import read_plant

__version__ = "0.1.0"

__all__ = [
    "CalendarMonth",
    "Change",
    "Comparison",
    "Component",
    "Machine",
    "MachineMonth",
    "Operation",
    "Part",
    "PartMonth",
    "Plan",
    "PlanningError",
    "Plant",
    "PlantError",
    "Review",
    "Scenario",
    "Settings",
    "init",
    "plan",
    "read_plant",
    "review",
    "roll",
    "whatif",
]

# The quickest to import come first.
_HOMES = (
    "errors",
    "plant.faults",
    "plant.fields",
    "plant.scenario",
    "plant.model",
    "workbook.reader",
    "api.results",
    "api.calls",
)


def __getattr__(name: str) -> Any:
    if name in __all__:
        for home in _HOMES:
            if hasattr(module := import_module(f"{__name__}.{home}"), name):
                return getattr(module, name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted([*__all__, "__version__"])
