"""A change to a plant as someone types it on the command line."""

from pydantic import ValidationError

from prodplan.plant.checks import scenario_faults
from prodplan.plant.faults import Fault, PlantError
from prodplan.plant.model import Plant
from prodplan.plant.ranges import faults_of
from prodplan.plant.scenario import Change, Scenario


def understand_change(
    plant: Plant,
    *,
    field: str,
    machine: str | None = None,
    part: str | None = None,
    month: str | None = None,
    set: str | float | None = None,
    add: str | float | None = None,
    scale: str | float | None = None,
) -> Change:
    """The change meant by names, months and numbers spelled in any way that a workbook may spell them.

    Raises a `PlantError` if it cannot be applied to the plant.
    """
    typed = {"field": field, "machine": machine, "part": part, "month": month}
    try:
        change = Change.model_validate(typed | {"set": set, "add": add, "scale": scale})
        faults = scenario_faults(plant, [Scenario(name="typed", changes=(change,))])
    except ValidationError as error:
        faults = faults_of(error)
    if faults:
        raise PlantError(Fault(fault.kind, fault.message) for fault in faults)
    return change
