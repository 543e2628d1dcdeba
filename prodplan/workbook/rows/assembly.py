"""Reads the tables in the order in which they depend on each other, and checks the plant that they make."""

from collections.abc import Mapping
from typing import Any

from prodplan.plant.checks import NO_TIME, plant_faults
from prodplan.plant.faults import Address, Fault, PlantError
from prodplan.plant.fields import TIME_COLUMNS, Settings
from prodplan.plant.figure_checks import MISSING_FIGURE
from prodplan.plant.look_up import FORMULAS
from prodplan.plant.model import Plant
from prodplan.plant.period_labels import period_word
from prodplan.plant.scenario import Scenario
from prodplan.workbook import layout as sheets
from prodplan.workbook.findings import Findings
from prodplan.workbook.layout import SheetLayout
from prodplan.workbook.rows.columns import ColumnReader, Context, Rows
from prodplan.workbook.rows.demand import Demand, read_demand
from prodplan.workbook.rows.routing import read_routing
from prodplan.workbook.rows.scenarios import read_scenarios
from prodplan.workbook.rows.settings import read_settings
from prodplan.workbook.tables.table import InputTable
from prodplan.workbook.values.codes import Names

_FORMULA_FIELDS = {*FORMULAS, *(factor for factors in FORMULAS.values() for factor in factors)}


def assemble(tables: Mapping[SheetLayout, InputTable], name: str, findings: Findings) -> Plant:
    assembly = _Assembly(tables, findings)
    assembly.read_all()
    if assembly.demand.months:
        plant = assembly.plant(name)
        assembly.report(plant_faults(plant))
        if not findings.faults:
            return plant
    raise PlantError(findings.faults)


class _Assembly:
    def __init__(self, tables: Mapping[SheetLayout, InputTable], findings: Findings) -> None:
        self.tables, self.findings = tables, findings
        self.rows: dict[str, Rows] = {}
        self.demand = Demand()
        self.settings = Settings()
        self.setting_rows: dict[str, int] = {}
        self.scenarios: tuple[Scenario, ...] = ()
        self.scenario_rows: list[list[int]] = []

    def read_all(self) -> None:
        tables = self.tables
        context = Context(self.findings, list(tables.values()))
        for layout in (sheets.PARTS, sheets.MACHINES):
            self.rows[layout.attribute] = rows = ColumnReader(tables[layout], context).rows()
            key = layout.keys[0]
            context.names[key] = Names((getattr(row, key) for row in rows.values), self.findings)
        context.names["component"] = context.names["part"]
        if not tables[sheets.PARTS].rows:
            message = "there are no parts. Give each one a row below the header."
            self.findings.fault("no parts", message, tables[sheets.PARTS].name)
            return
        if sheets.SETTINGS in tables:
            self.settings, self.setting_rows = read_settings(tables[sheets.SETTINGS], context)
        self.rows["routing"] = read_routing(tables[sheets.ROUTING], self.settings, context)
        self.demand = read_demand(tables[sheets.DEMAND], context)
        context.months = self.demand.months
        if not context.months:
            return
        for layout in (sheets.COMPONENTS, sheets.CALENDAR, sheets.PARTS_BY_MONTH, sheets.MACHINES_BY_MONTH):
            if layout in tables:
                self.rows[layout.attribute] = ColumnReader(tables[layout], context).rows()
        if sheets.SCENARIOS in tables:
            self.scenarios, self.scenario_rows = read_scenarios(tables[sheets.SCENARIOS], context)

    def plant(self, name: str) -> Plant:
        """Each value has been validated, and the checks that follow must see a faulty plant too."""
        tables: dict[str, Any] = {attribute: rows.values for attribute, rows in self.rows.items()}
        return Plant.model_construct(
            months=self.demand.months,
            demand=self.demand.quantities,
            settings=self.settings,
            scenarios=self.scenarios,
            name=name,
            period=period_word(self.demand.months),
            notices=self.findings.notices,
            **tables,
        )

    def report(self, faults: list[Fault]) -> None:
        for fault in faults:
            if not self._follows_from_another(fault):
                self.findings.fault(fault.kind, fault.message, *map(self._cell_name, fault.addresses))

    def _follows_from_another(self, fault: Fault) -> bool:
        """A figure that could not be read is not missing as well."""
        if fault.kind == NO_TIME:
            row = fault.addresses[0][:-1]
            return any(self.findings.is_faulty(self._cell_name((*row, column))) for column in TIME_COLUMNS)
        return fault.kind == MISSING_FIGURE and bool(self.findings.faulty_fields & _FORMULA_FIELDS)

    def _cell_name(self, address: Address) -> str:
        match address:
            case ("demand", str(part)):
                return self.tables[sheets.DEMAND].cell_name(self.demand.first_rows[part], "part")
            case ("settings", str(name)):
                return self.tables[sheets.SETTINGS].cell_name(self.setting_rows[name], "value")
            case ("scenarios", int(number), "changes", int(step), str(column)):
                return self.tables[sheets.SCENARIOS].cell_name(self.scenario_rows[number][step], column)
            case (str(table), int(index), str(column)):
                present = self.rows[table].table.columns
                if column in TIME_COLUMNS and column not in present:
                    column = next((name for name in TIME_COLUMNS if name in present), column)
                return self.rows[table].cell_name(index, column)
        raise AssertionError(f"no cell is known for {address}")
