"""What would change the plan and cannot be read for certain has an alert, which the Headers sheet can end."""

import re

import pytest

from prodplan.plant.plausibility import scenario_alerts
from prodplan.plant.scenario import Change, Scenario
from prodplan.report.check import check_summary
from tests.workbook.books import refused, save_xlsx
from tests.workbook.exports import TINY, WEEKLY, all_alerts, export, in_force

LINES = "part|month|qty / CAM|2027-04|40 / CAM|2027-04|5 / ROD|2027-05|20"
SHEETS = TINY | {"Lines": LINES, "Components": "part|component|quantity / CAM|ROD|1 / CAM|ROD|2"}


def with_column(sheet, header, *cells):
    rows = SHEETS[sheet].split(" / ")
    added = [f"{row}|{cell}" for row, cell in zip(rows, [header, *cells, *[""] * 3], strict=False)]
    return {"Demand" if sheet == "Lines" else sheet: " / ".join(added)}


LEFT_OUT = [
    ("Machines", "OEE", 0.5, 0.6),
    ("Machines", "Line efficiency", 0.9, 0.8),
    ("Lines", "Customer forecast", 9, 8),
    ("Machines", "Availability", 0.9, 0.8),
    ("Machines", "Nº turnos", 2, 3),
    ("Machines", "Shift pattern", "3x8", "2x8"),
    ("Machines", "Planned maintenance (h)", 10, 0),
    ("Machines", "Abzug", "15%", "10%"),
    ("Machines", "Training hours", 6, 0),
    ("Machines", "Status", "Running", "Out of service"),
    ("Machines", "Changeover (min)", 30, 45),
    ("Machines", "Unit", "MIN", "MIN"),
    ("Machines", "No. of presses", 2, 1),
    ("Machines", "machine_cont", 2, 2),
    ("Routing", "Scrap %", 2, 3),
    ("Routing", "Cavities", 4, 1, 2),
    ("Routing", "Efficiency", 0.8, 0.9, 1),
    ("Routing", "Lot size", 100, 100, 50),
    ("Routing", "Labour time (h)", 1, 1, 1),
    ("Routing", "Version", "A", "B", "A"),
    ("Routing", "Production version", "A", "B", "A"),
    ("Parts", "Currency", "EUR", "USD"),
    ("Routing", "Plant", 1000, 2000, 1000),
    ("Routing", "Active", "yes", "no", "yes"),
    ("Routing", "Time unit", "MIN", "H", "H"),
    ("Routing", "Setup (h)", "see sheet", 1),
    ("Parts", "Lead time (days)", 2, 1),
    ("Parts", "Lead time", 30, 45),
    ("Parts", "Lead time", "2 weeks", 1),
    ("Parts", "Planned deliv. time", 3, 2),
    ("Parts", "MOQ", "ask", 5),
    ("Parts", "Lot size", "EX", "FX"),
    ("Parts", "Scrap", 12, 40),
    ("Parts", "Safety stock days", 10, 5),
    ("Parts", "Lote econômico", 200, 50),
    ("Parts", "Yield", "good", 1),
    ("Parts", "Reserved", 10, 5),
    ("Parts", "Qty on order", 10, 5),
    ("Parts", "Backorders", 10, 0),
    ("Parts", "Status", "Active", "Obsolete"),
    ("Parts", "Setup time (h)", 2, 1),
    ("Parts", "Cycle time (s)", 20, 10),
    ("Parts", "min_lots", 20, 10),
    ("Demand", "On hand", 5, 0),
    ("Demand", "Unassigned", 5, 7),
    ("Demand", "UoM", "BOX", "EA"),
    ("Lines", "Source", "Forecast", "Order", "Order"),
    ("Lines", "Order type", "OR", "RE", "OR"),
    ("Lines", "Status", "Open", "Quotation", "Open"),
    ("Lines", "Status", "A", "C", "B"),
    ("Lines", "Reason for rejection", "", "Too dear"),
    ("Lines", "Picked qty", 10, 0, 0),
    ("Lines", "Sales unit", "EA", "KG", "EA"),
    ("Lines", "Year", "FY27", "FY28", "FY27"),
    ("Lines", "VRKME", "TH", "PC", "PC"),
    ("Lines", "Version", "V1", "V2", "V1"),
    ("Components", "Component scrap (%)", 5, 0),
    ("Components", "Alternative BOM", 1, 2),
]


@pytest.mark.parametrize("case", LEFT_OUT, ids=lambda case: f"{case[0]} {case[1]}")
def test_a_column_that_matters_has_an_alert_whose_row_of_headers_ends_it(case, read):
    sheets = with_column(*case)
    (alert,) = read(export(**sheets)).alerts
    assert re.match(r"\w+![A-Z]+\d+: ", alert)
    assert f'"{case[1]}"' in alert
    row = alert.rpartition("the row: ")[2].removesuffix(".")
    assert read(export(**sheets, Headers=f"header|means / {row}")).alerts == ()
    assert read(export(**sheets, Headers=f"header|means / {case[1]}|ignore")).alerts == ()


@pytest.mark.parametrize(
    ("sheets", "expected"),
    [
        ({"Machines": "machine|Capacity (units) / Saw|90 / Mill|120"}, "Capacity (units)"),
        ({"Machines": "machine|Capacidad (kg/mes) / Saw|90 / Mill|120"}, "kg/mes"),
        ({"Machines": "machine|Capacity (h/shift) / Saw|90 / Mill|120"}, "h/shift"),
        ({"Machines": "machine|Weekly hours / Saw|90 / Mill|120"}, "4.33 weeks"),
        ({"Machines": "machine|Horas/ano / Saw|900 / Mill|1200"}, "Horas/ano"),
        ({"Machines": "machine|Horas por mês / Saw|90 / Mill|120", "Demand": WEEKLY}, "by the week"),
        ({"Machines": "machine|Available hours / Saw|160 / Mill|160", "Demand": WEEKLY}, "by the week"),
        ({"Machines": "machine|regular_hours / Saw|320 / Mill|120", "Demand": WEEKLY}, "by the week"),
        ({"Machines": "machine|Days|Hours per day / Saw|22|8 / Mill|22|8", "Demand": WEEKLY}, "by the week"),
        ({"Machines": "machine|Capacity|Utilization / Saw|90|0.5 / Mill|120|0.5"}, "not applied"),
        ({"Demand": "part|Week|qty / CAM|202705|4 / CAM|202706|4"}, "by the week"),
        *(({"Demand": f"part|month|Qty ({unit}) / CAM|Apr|4"}, unit) for unit in ("M pcs", "MM", "reels")),
        *(({"Routing": f"part|machine|Time ({unit}) / CAM|Saw|1"}, unit) for unit in ("h/lot", "0.01 h")),
        ({"Demand": "part|month|Amount|Currency / CAM|Apr|4|EUR"}, "may be money"),
        (
            {
                "Demand": "part|Q1|Q2 / CAM|4|4",
                "Machines": "machine|Days|Hours per day / Saw|22|8 / Mill|22|8",
            },
            "by the quarter",
        ),
        ({"Demand": "part|month|Qty (t) / CAM|2027-04|4"}, "tonnes"),
        ({"Demand": "part|month|Qty (boxes of 12) / CAM|2027-04|4"}, "boxes of 12"),
        ({"Demand": "Forecast in thousands / part|Apr|May / CAM|4|5"}, "thousands"),
        ({"Demand": "part|Apr|May / CAM|4|5 / CAM|1|2"}, "several rows"),
        ({"Demand": "part|Key figure|Apr|May / CAM|Forecast|4|5 / CAM|Orders|1|2"}, "Forecast"),
        ({"Demand": "part|Apr forecast|Apr orders|May forecast / CAM|4|5|6"}, "one month"),
        ({"Demand": "part|Due date|Promised date|qty / CAM|2027-04-20|2027-05-20|4"}, "Promised date"),
        ({"Demand": "part|Due date|qty / CAM|2027-01-20|1 / CAM|2027-04-20|4 / CAM|2027-05-02|4"}, "overdue"),
        (with_column("Routing", "Changeover", 1, 2), "taken as hours"),
        ({"Routing": "part|Saw|Mill|setup_hours / CAM|1|0.5|2"}, "which machine"),
        ({"Parts": "part|Plant|unit_cost / CAM|N|20 / CAM|S|22 / ROD|N|5"}, "unit_cost differs"),
        (
            {"Parts": "part|unit_cost|Prioridade / CAM|20|1 / ROD|5|2", "Demand": "part|Apr / CAM|400"},
            "1 is the lowest",
        ),
        (
            {"Parts": "part|unit_cost|max_stock / CAM|20|0 / ROD|5", "Demand": "part|Apr|May / CAM|1|300"},
            "max_stock is 0",
        ),
        ({"Capacity": "machine|Hours / Saw|45"}, 'sheet "Capacity"'),
        ({"Shutdowns": "From|To / 2027-05-03|2027-05-14"}, 'sheet "Shutdowns"'),
        ({"Sheet7": "Resource|Apr|May / Saw|10|10"}, 'sheet "Sheet7"'),
        ({"Inventory": "SKU|Qty / CAM|45"}, "--stock"),
        ({"Open_orders": LINES}, "--demand"),
        ({"BOM": "Parent|Child|Qty / CAM|NUT|2"}, 'BOM!B2: component "NUT" is not in Parts'),
        ({"Components": "part|Supplier|Price / ROD|Acme|4"}, 'sheet "Components"'),
        ({"Settings": "setting|value / Shifts|2"}, 'setting "Shifts"'),
        ({"Settings": "setting|value / Lead time (days)|20"}, "not guessed"),
    ],
)
def test_other_alerts(sheets, expected, read):
    assert expected in " ".join(all_alerts(read(export(**sheets))))


@pytest.mark.parametrize(
    ("sheets", "expected"),
    [
        (with_column("Parts", "lead_time", 1.5), "Parts!C2: 1.5 is not a whole number"),
        (with_column("Parts", "scrap_rate", 1), "Parts!C2: scrap_rate is 1, but must be below 1"),
        (with_column("Routing", "base_quantity", 0), "Routing!D2: base_quantity is 0"),
        (with_column("Routing", "setup_hours|setup_minutes", "1|5"), "Routing!D2 and Routing!E2: the set-up"),
        ({"Components": "part|component|quantity / CAM|NUT|2"}, 'Components!B2: component "NUT" is not'),
        ({"Components": "part|component|quantity / CAM|ROD|0"}, "Components!C2: quantity is 0"),
        ({"Components": "part|component|quantity / CAM|ROD"}, "Components!C2: this row has no quantity"),
        ({"Components": "part|component / CAM|ROD"}, "Components!A1: there is no column quantity"),
        ({"Components": "Parent|Child|Qty / CAM|CAM|1"}, 'Components!B2: part "CAM" goes into itself'),
        ({"Demand": "part|month|qty / CAM|Apr|4 / CAM|Apr|-9"}, "Demand!C3: quantity is -5"),
        ({"Demand": "part|Apr|May / CAM|4|-9"}, "Demand!C2: quantity is -9"),
        ({"Demand": "part|Delivery date|qty / CAM|ASAP|4 / CAM|2027-04-02|1"}, 'Demand!B2: "ASAP" is not'),
        (
            {"Demand": WEEKLY, "Calendar": "month|working_days / 2027-04|20"},
            'Calendar!A2: month "2027-04" is not in Demand. Correct it, add it there, or delete this row. '
            "Demand is by the week",
        ),
        ({"Headers": "header|means / Qty|quantty"}, 'Headers!B2: "quantty" is none of our columns'),
        ({"Headers": "header|means / Qty|quantity / QTY|ignore"}, "Headers!B2 and Headers!B3"),
    ],
)
def test_what_the_planner_asked_for_by_name_is_refused_with_its_cell(sheets, expected, only_fault):
    assert only_fault(export(**sheets)).startswith(expected)


@pytest.mark.parametrize(
    "sheets",
    [
        {
            "Demand": "part|Termin|Qty / CAM|2027-04-02|40 / CAM|2027-06-11|70 / ROD|2027-04-09|10 / "
            "ROD|2027-05-14|20 / ROD|2027-06-30|30"
        },
        {"Routing": "part|Arbeitsplatz|hours_per_unit / CAM|Saw|0.25 / CAM|Mill|0.5 / ROD|Saw|0.1"},
        {"Routing": "part|machine|Vorgabe / CAM|Saw|0.25 / CAM|Mill|0.5 / ROD|Saw|0.1"},
        {"Routing": "part|machine|Run time / CAM|Saw|15 / CAM|Mill|30 / ROD|Saw|6"},
        {"Machines": "machine|Angebot / Saw|90 / Mill|120"},
        {"Parts": "Teil|unit_cost / CAM|20 / ROD|5"},
        {"Parts": "part|Std cost|Unit value / CAM|20|33 / ROD|5|9"},
    ],
)
def test_a_refusal_about_a_header_gives_the_row_that_settles_it(sheets, read, tmp_path):
    message = refused(save_xlsx(export(**sheets), tmp_path / "plant.xlsx")).faults[0].message
    row = re.search(r"the row: (.+? \| \w+)\.", message)[1]
    plant = read(export(**sheets, Headers=f"header|means / {row}"))
    assert (in_force(plant), plant.alerts) == (in_force(read(export())), ())


def test_headers_outranks_a_guess_in_the_sheet_that_it_names(read):
    plant = read(
        export(
            Parts="part|unit_cost|Qty / CAM|20|4 / ROD|5",
            Demand="part|Date|Delivery date|Qty / CAM|2027-04-02|2027-09-02|40",
            Headers="header|means|sheet / date|month / Qty|safety_stock|Parts / Gone|ignore",
        )
    )
    assert (plant.months, plant.demand["CAM"], plant.parts[0].safety_stock) == (("2027-04",), (40,), 4)
    assert plant.alerts == ()
    assert 'Rows of Headers that applied to no header: "Gone".' in plant.notices


def test_headers_can_agree_to_a_conversion_and_name_what_is_past_due(read):
    plant = read(
        export(
            Machines="machine|Weekly hours / Saw|12 / Mill|24",
            Demand="part|Rückstand|Apr|May / CAM|9|1|2",
            Headers="header|means / Weekly hours|regular_hours / Rückstand|past due",
        )
    )
    assert (plant.machines[0].regular_hours, plant.parts[0].opening_stock) == (pytest.approx(52), -9)
    assert plant.alerts == ()


def test_headers_can_ignore_a_sheet(read):
    assert (
        read(export(Capacity="machine|Hours / Saw|45", Headers="header|means / Capacity|ignore")).alerts == ()
    )


@pytest.mark.parametrize(
    ("calendar", "cell"), [("2027-06|20", "Calendar!A1"), ("2027-05||x / 2027-06|20", "Calendar!B3")]
)
def test_one_gap_in_calendar_is_one_fault(calendar, cell, only_fault):
    book = export(
        Machines="machine|hours_per_day / Saw|8 / Mill|8",
        Calendar=f"month|working_days|Note / 2027-04|20 / {calendar}",
    )
    message = only_fault(book)
    assert message.startswith(cell)
    assert "2027-05" in message


def test_check_shows_its_alerts_and_which_column_was_taken_for_what(read):
    summary = check_summary(
        read(export(Demand="Material|Delivery date|Qty / CAM|2027-04-02|4 / CAM|2027-05-09|0"))
    )
    assert (
        'Read from Demand: "Material" as part, "Delivery date" as month, "Qty" as quantity.'
        in summary.findings
    )
    assert [alert[:45] for alert in summary.alerts] == ["The last month, 2027-05, has no demand at all"]
    assert "1 alert" in summary.verdict


@pytest.mark.parametrize(("scale", "alerts"), [(0.1, 1), (0.9, 0), (0, 0), (1.1, 0)])
def test_demand_scaled_to_a_small_share_was_probably_meant_to_grow(scale, alerts):
    found = scenario_alerts([Scenario(name="up", changes=(Change(field="demand", scale=scale),))])
    assert ["a cut of 90%" in alert and "1.1" in alert for alert in found] == [True] * alerts
