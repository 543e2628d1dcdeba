"""Reads the tables in the order in which they depend on each other, and checks the plant that they make."""

from collections.abc import Mapping
from typing import Any

from prodplan.plant.checks import NO_TIME, plant_faults, scenario_faults
from prodplan.plant.faults import Address, Fault, PlantError, quoted, some_of
from prodplan.plant.fields import TIME_COLUMNS, Settings
from prodplan.plant.figure_checks import MISSING_FIGURE
from prodplan.plant.look_up import FORMULAS, look_up
from prodplan.plant.model import Plant
from prodplan.plant.period_labels import period_word
from prodplan.plant.plausibility import has_priorities_like_ranks, looks_overloaded
from prodplan.plant.scenario import Scenario
from prodplan.workbook import layout as sheets
from prodplan.workbook.findings import headers_row
from prodplan.workbook.layout import SheetLayout
from prodplan.workbook.rows.columns import ColumnReader, Context, Rows
from prodplan.workbook.rows.components import read_components
from prodplan.workbook.rows.demand import Demand, read_demand
from prodplan.workbook.rows.machines import (
    joined,
    read_machines,
    read_machines_by_month,
    read_working_time,
    report_overridden,
)
from prodplan.workbook.rows.parts import read_parts, read_stock, with_opening_stock
from prodplan.workbook.rows.routing import read_routing, with_scrap_from_routing
from prodplan.workbook.rows.scenarios import read_scenarios
from prodplan.workbook.rows.settings import read_settings
from prodplan.workbook.rows.wide import holds_figures
from prodplan.workbook.tables.table import InputTable
from prodplan.workbook.values.codes import Names

_FORMULA_FIELDS = {*FORMULAS, *(factor for factors in FORMULAS.values() for factor in factors)}
_VANISHED = ("unknown part", "unknown machine", "unknown month")


def assemble(tables: Mapping[SheetLayout, InputTable], context: Context) -> Plant:
    assembly = _Assembly(tables, context)
    assembly.read_all()
    if assembly.demand.months:
        plant = assembly.without_stale_scenarios(assembly.plant())
        assembly.report(plant_faults(plant), plant)
        if not context.findings.faults:
            assembly.report_surprises(plant)
            return plant
    raise PlantError(context.findings.faults)


class _Assembly:
    def __init__(self, tables: Mapping[SheetLayout, InputTable], context: Context) -> None:
        self.tables, self.context, self.findings = tables, context, context.findings
        self.rows: dict[str, Rows] = {}
        self.demand = Demand()
        self.settings = Settings()
        self.setting_rows: dict[str, int] = {}
        self.scenarios: tuple[Scenario, ...] = ()
        self.scenario_rows: list[list[int]] = []

    def read_all(self) -> None:
        """Demand comes before all figures, since their units depend on how long a period is."""
        tables, context = self.tables, self.context
        names = {
            key: ColumnReader(tables[owner], context).column(key) for key, owner in sheets.OWNERS.items()
        }
        context.names = {key: Names(filter(None, listed), self.findings) for key, listed in names.items()}
        context.names["component"] = context.names["part"]
        if not tables[sheets.PARTS].rows:
            message = "there are no parts. Give each one a row below the header."
            self.findings.fault("no parts", message, tables[sheets.PARTS].name)
            return
        self.demand = read_demand(tables[sheets.DEMAND], context)
        context.months = self.demand.months
        if sheets.SETTINGS in tables:
            self.settings, self.setting_rows = read_settings(tables[sheets.SETTINGS], context)
        parts = read_parts(tables[sheets.PARTS], context)
        self.rows["machines"], hours_by_month = read_machines(tables[sheets.MACHINES], context)
        self.rows["routing"] = read_routing(tables[sheets.ROUTING], self.settings, context)
        parts = with_scrap_from_routing(parts, tables[sheets.ROUTING], context)
        on_hand = read_stock(tables[sheets.STOCK], context) if sheets.STOCK in tables else {}
        self.rows["parts"] = with_opening_stock(parts, self.settings, on_hand, self.demand.past_due)
        if sheets.COMPONENTS in tables:
            self.rows["components"] = read_components(tables[sheets.COMPONENTS], context)
        if context.months:
            self._read_by_month(hours_by_month)

    def _read_by_month(self, hours_by_month: Rows | None) -> None:
        tables, context = self.tables, self.context
        if sheets.CALENDAR in tables:
            self.rows["calendar"] = read_working_time(tables[sheets.CALENDAR], context)
        if sheets.PARTS_BY_MONTH in tables:
            self.rows["parts_by_month"] = ColumnReader(tables[sheets.PARTS_BY_MONTH], context).rows()
        if sheets.MACHINES_BY_MONTH in tables:
            hours_by_month = joined(
                read_machines_by_month(tables[sheets.MACHINES_BY_MONTH], context), hours_by_month
            )
        if hours_by_month:
            self.rows["machines_by_month"] = hours_by_month
        if sheets.SCENARIOS in tables:
            self.scenarios, self.scenario_rows = read_scenarios(tables[sheets.SCENARIOS], context)

    def plant(self) -> Plant:
        """Each value has been validated, and the checks that follow must see a faulty plant too."""
        tables: dict[str, Any] = {attribute: rows.values for attribute, rows in self.rows.items()}
        is_stated = self.context.period in ("day", "week", "month", "quarter")
        return Plant.model_construct(
            months=self.demand.months,
            period=str(self.context.period) if is_stated else period_word(self.demand.months),
            demand=self.demand.quantities,
            settings=self.settings,
            scenarios=self.scenarios,
            **tables,
        )

    def without_stale_scenarios(self, plant: Plant) -> Plant:
        """A scenario for a month that has passed, or a part that has gone, stops `whatif` alone."""
        stale = [fault for fault in scenario_faults(plant, self.scenarios) if fault.kind in _VANISHED]
        if not stale:
            return plant
        faults = tuple(
            Fault(f.kind, f.message, cells=tuple(map(self._cell_name, f.addresses))) for f in stale
        )
        numbers = {fault.addresses[0][1] for fault in stale}
        names = [quoted(scenario.name) for at, scenario in enumerate(self.scenarios) if at in numbers]
        self.findings.notice(
            f"whatif cannot run {some_of(names)} until this is mended: {faults[0]}".removesuffix(".")
        )
        self.scenarios = tuple(scenario for at, scenario in enumerate(self.scenarios) if at not in numbers)
        self.scenario_rows = [rows for at, rows in enumerate(self.scenario_rows) if at not in numbers]
        return plant.model_copy(update={"scenarios": self.scenarios, "stale_scenarios": faults})

    def report(self, faults: list[Fault], plant: Plant) -> None:
        for fault in faults:
            if self._follows_from_another(fault) or self._reported_on_calendar(fault, plant):
                continue
            message = fault.message + self._unread_figure(fault) + self._other_period(fault, plant)
            self.findings.fault(fault.kind, message, *map(self._cell_name, fault.addresses))

    def report_surprises(self, plant: Plant) -> None:
        findings, parts = self.findings, self.tables[sheets.PARTS]
        report_overridden(self.rows["machines"], self.settings, self.context)
        if self.demand.past_due:
            findings.notice("What is past due was taken off the opening stock of", *self.demand.past_due)
        if self.tables[sheets.DEMAND].is_wide:
            wanted = plant.demand.keys() | {row.component for row in plant.components}
            if absent := [row.part for row in plant.parts if row.part not in wanted]:
                findings.notice("Parts with no row in Demand were taken to have none", *absent)
        # In an ERP system, 1 is the most urgent. Whoever types our own header has read what it means.
        column = parts.columns.get("priority")
        if column is not None and column not in parts.declared and parts.title(column) != "priority":
            figures, title = look_up(plant), parts.title(column)
            if has_priorities_like_ranks(figures) and looks_overloaded(figures):
                findings.alert(
                    parts.header_cell(column),
                    f"{quoted(title)} is read as a weight, so a priority of 1 is the lowest and goes short "
                    "first. If 1 is your most urgent, turn the figures round. If not, "
                    f"{headers_row(title, 'priority')}",
                )

    def _follows_from_another(self, fault: Fault) -> bool:
        """A figure that could not be read is not missing as well."""
        if fault.kind == NO_TIME:
            row = fault.addresses[0][:-1]
            return any(self.findings.is_faulty(self._cell_name((*row, column))) for column in TIME_COLUMNS)
        return fault.kind == MISSING_FIGURE and bool(self.findings.faulty_fields & _FORMULA_FIELDS)

    def _reported_on_calendar(self, fault: Fault, plant: Plant) -> bool:
        """A gap in Calendar leaves every machine without hours, and is mended in one place."""
        if fault.kind != MISSING_FIGURE or "calendar" not in self.rows:
            return False
        calendar, name = self.rows["calendar"], str(fault.addresses[0][-1])
        row_of = {row.month: at for at, row in enumerate(calendar.values)}
        given = {row.month for row in calendar.values if getattr(row, name, None) is not None}
        if name not in calendar.table.columns or len(given) >= len(plant.months):
            return False
        lacking = [month for month in plant.months if month not in given]
        for month in (month for month in lacking if month in row_of):
            self.findings.fault(
                MISSING_FIGURE, f"{month} has no {name}. Fill it in.", calendar.cell_name(row_of[month], name)
            )
        if absent := [month for month in lacking if month not in row_of]:
            message = f"there is no row for {some_of(absent)}, which Demand has. Add one with its {name}."
            self.findings.fault(
                MISSING_FIGURE, message, calendar.table.header_cell(calendar.table.key_column)
            )
        return True

    def _other_period(self, fault: Fault, plant: Plant) -> str:
        """For a sheet that goes by the month, in a plan that does not."""
        lacks_hours = fault.kind == MISSING_FIGURE and self.tables[sheets.MACHINES].is_wide
        if plant.period in ("week", "day", "quarter") and (fault.kind == "unknown month" or lacks_hours):
            return f" Demand is by the {plant.period}, so this sheet has to be too."
        return ""

    def _unread_figure(self, fault: Fault) -> str:
        """The Headers row for a missing figure that may be there under a name we do not know."""
        if fault.kind != MISSING_FIGURE:
            return ""
        table = self.rows[str(fault.addresses[0][0])].table
        name = "unit_cost" if table.layout is sheets.PARTS else "regular_hours"
        titles = [table.title(column) for column in table.spare if holds_figures(table, column)]
        if not titles or name in table.columns:
            return ""
        return f" If {quoted(titles[-1])} is the {name}, {headers_row(titles[-1], name)}"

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
