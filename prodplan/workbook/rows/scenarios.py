"""Reads the Scenarios sheet."""

from functools import partial

from prodplan.plant.fields import SHARES
from prodplan.plant.ranges import range_problems
from prodplan.plant.scenario import NARROWED_BY, Change, Scenario
from prodplan.workbook import spelling
from prodplan.workbook.rows.columns import ColumnReader, Context
from prodplan.workbook.sheet import is_blank
from prodplan.workbook.tables.table import InputTable
from prodplan.workbook.values.codes import as_text

ACTIONS = ("set", "add", "scale")


def read_scenarios(table: InputTable, context: Context) -> tuple[tuple[Scenario, ...], list[list[int]]]:
    """The scenarios, and the row of each of their changes."""
    reader = ColumnReader(table, context)
    labels = {name: reader.column(name) for name in table.columns if name not in ACTIONS}
    changes: dict[str, dict[int, Change]] = {}
    for at, row in enumerate(table.rows):
        record = {name: values[at] for name, values in labels.items()}
        name, typed_field = record.pop("scenario"), record.pop("field")
        if name is None or typed_field is None:
            continue
        field = spelling.best_column(typed_field, NARROWED_BY, allow_vague=False) or typed_field
        if action := _read_action(reader, row, field):
            changes.setdefault(name, {})[row] = Change(field=field, **record, **action)
    scenarios = tuple(Scenario(name=name, changes=tuple(steps.values())) for name, steps in changes.items())
    return scenarios, [list(steps) for steps in changes.values()]


def _read_action(reader: ColumnReader, row: int, field: str) -> dict[str, float]:
    """The one of set, add and scale that the row fills in; nothing after a fault."""
    table, cells = reader.table, reader.table.sheet.rows[row]
    filled = [name for name in ACTIONS if name in table.columns and not is_blank(cells[table.columns[name]])]
    if len(filled) != 1:
        places = (table.cell_name(row, name) for name in filled or ["set"])
        reader.findings.fault("invalid value", "fill in exactly one of set, add and scale.", *places)
        return {}
    (action,) = filled
    column, place = table.columns[action], table.cell_name(row, action)
    if action == "scale" and (text := as_text(cells[column])).startswith("+") and "%" in text:
        reader.findings.fault("invalid value", "scale is a factor. For 10% more, write 1.1 or 110%.", place)
        return {}
    if action == "add" and field not in SHARES and "%" in as_text(cells[column]):
        reader.findings.fault("invalid value", "add is an amount. For 10% more, use scale with 1.1.", place)
        return {}
    read = partial(reader.numbers.read, field=action if action == "scale" else field)
    (value,) = reader.converted(column, read, [row])
    for problem in range_problems(Change.model_fields[action], action, [value]).values():
        reader.findings.fault("out of range", problem, place)
        return {}
    return {} if value is None else {action: value}
