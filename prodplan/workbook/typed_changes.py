"""A change to a plant as someone types it on the command line."""

from prodplan.plant.checks import scenario_faults
from prodplan.plant.faults import Fault, PlantError, refusal
from prodplan.plant.model import Plant
from prodplan.plant.scenario import Change
from prodplan.workbook.findings import Findings
from prodplan.workbook.layout import SCENARIOS
from prodplan.workbook.rows.columns import Context
from prodplan.workbook.rows.scenarios import read_scenarios
from prodplan.workbook.sheet import BLANK, Cell, Sheet
from prodplan.workbook.tables.table import InputTable
from prodplan.workbook.values.codes import Names, as_text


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
    record = {"scenario": "typed", **typed, "set": set, "add": add, "scale": scale}
    for name, value in record.items():
        # In the sheet a blank means all, but here it is more likely an empty shell variable.
        if value is not None and not as_text(value):
            raise refusal("invalid value", f"{name} is blank. Give it a value.")
    table = _as_table(record)
    findings = Findings()
    names = {
        "part": Names((row.part for row in plant.parts), findings),
        "machine": Names((row.machine for row in plant.machines), findings),
    }
    scenarios, _ = read_scenarios(table, Context(findings, [], names, plant.months))
    if faults := findings.faults + scenario_faults(plant, scenarios):
        raise PlantError(Fault(fault.kind, fault.message) for fault in faults)
    return scenarios[0].changes[0]


def _as_table(record: dict[str, str | float | None]) -> InputTable:
    """A Scenarios sheet of one row. As in a comma-separated file, 1.125 has a decimal point."""
    header: list[Cell] = list(record)
    sheet = Sheet.of_rows(
        SCENARIOS.title, [header, [BLANK if cell is None else cell for cell in record.values()]]
    )
    sheet.comma_separated = True
    return InputTable(SCENARIOS, sheet, 0, header, [1], columns={name: at for at, name in enumerate(record)})
