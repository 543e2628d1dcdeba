"""Which scenarios a study runs, and whether they can be run."""

from collections.abc import Sequence

from prodplan.plant.changes import apply_scenario
from prodplan.plant.checks import repeats, scenario_faults
from prodplan.plant.faults import Fault, PlantError, quoted
from prodplan.plant.figures import Figures
from prodplan.plant.scenario import Change, Scenario, standard_scenarios
from prodplan.plant.tables import PlantTables

BASE = "base"


def checked_scenarios(
    plant: PlantTables, figures: Figures, scenarios: Sequence[Scenario] | None
) -> dict[Scenario, tuple[Change, ...]]:
    """The base and then the scenarios, each with its changes that alter nothing. Raises PlantError.

    Without scenarios they are the plant's own, or else the standard set.
    """
    if scenarios is None and plant.stale_scenarios:
        raise PlantError(plant.stale_scenarios)
    asked = plant.scenarios if scenarios is None else scenarios
    faults = scenario_faults(plant, asked) + [
        Fault("given twice", f"Two scenarios are named {quoted(asked[again].name)}. Rename one.")
        for _, again in repeats([scenario.name for scenario in asked])
    ]
    idle = {}
    for scenario in asked if not faults else ():
        try:
            idle[scenario] = tuple(apply_scenario(figures, scenario).idle)
        except PlantError as error:
            faults += error.faults
    if faults:
        raise PlantError(faults)
    if scenarios is None and not asked:
        idle = dict.fromkeys(standard_scenarios(), ())
    name = BASE
    while any(scenario.name == name for scenario in idle):
        name += " plan"
    return {Scenario(name=name, changes=()): (), **idle}
