"""Exports that are read for certain: each gives the figures of a tidy workbook, and no alert."""

import pytest

from tests.workbook.exports import WEEKLY, all_alerts, export, in_force

ROD = "ROD|2027-04-09|10 / ROD|2027-05-14|20 / ROD|2027-06-30|30"
BILL = {"Components": "part|component|quantity / CAM|ROD|2"}
SETUPS = {
    "Routing": "part|machine|hours_per_unit|setup_hours / CAM|Saw|0.25|1.5 / CAM|Mill|0.5|2 / ROD|Saw|0.1"
}


def column(sheet, typed, tidy=None):
    """Columns added to the two rows of Parts or Machines, as exported and as we would write them."""
    rows = {"Parts": ("part|unit_cost", "CAM|20", "ROD|5"), "Machines": ("machine", "Saw", "Mill")}[sheet]

    def joined(text):
        return {sheet: " / ".join(map("|".join, zip(rows, text.split(" / "), strict=True)))}

    return joined(typed), joined(tidy) if tidy else {}


def times(header, *cells):
    rows = zip(("CAM|Saw", "CAM|Mill", "ROD|Saw"), map(str, cells), strict=True)
    return {"Routing": " / ".join([f"part|machine|{header}", *map("|".join, rows)])}


def demand(text):
    return {"Demand": text}, {}


UNITS = [
    *((times(header, 25, 50, 10), {}) for header in ("Run time (h/100 pcs)", "Hours per 100", "Std hrs/100")),
    *((times(header, 15000, 30000, 6000), {}) for header in ("Tempo (min/1.000 pçs)", "min per 1000 pcs")),
    (times("Tiempo máquina (min/pieza)", 15, 30, 6), {}),
    (times("Cycle (s)", 900, 1800, 360), {}),
    (times("Output (pcs/h)", 4, 2, 10), {}),
    (times("Rate (1000 pcs/h)", 0.004, 0.002, 0.01), {}),
    (times("Run Time|Run Time Unit of Meas. Code", "15|MINUTES", "0.5|HOURS", "360|SEC"), {}),
    (times("Duration", "0:15", "0:30", "0:06"), {}),
    ({"Routing": "part|machine|Run time / ||(min) / CAM|Saw|15 / CAM|Mill|30 / ROD|Saw|6"}, {}),
    *(
        demand(
            f"part|month|{header} / CAM|2027-04|0.04 / CAM|2027-06|0.07 / ROD|Apr-27|0.01 / "
            "ROD|2027-05|0.02 / ROD|2027-06|0.03"
        )
        for header in (
            "Qty (x1000)",
            "Quantity ('000)",
            "Qtde (mil)",
            "Qty in 1000",
            "Demand [kpcs]",
            "Cantidad (miles)",
        )
    ),
    demand("part|Apr-27 (000s)|May-27 (000s)|Jun-27 (000s) / CAM|0.04|0|0.07 / ROD|0.01|0.02|0.03"),
    ({"Parts": "part|Unit cost (per 100) / CAM|2000 / ROD|500"}, {}),
    ({"Parts": "part|Unit cost (k$) / CAM|0.02 / ROD|0.005"}, {}),
    ({"Parts": "Material|Standard price|Price unit / CAM|2000|100 / ROD|5|1"}, {}),
    *(
        column("Parts", f"{header} / 18 / 36", "holding_rate / 0.015 / 0.03")
        for header in (
            "Holding rate (% p.a.)",
            "Annual holding rate %",
            "Taxa de estocagem (% a.a.)",
            "Carrying cost (%/yr)",
        )
    ),
    column("Parts", "Holding cost per unit per year / 6 / 12", "holding_cost / 0.5 / 1"),
    column("Machines", "Capacity (min) / 5400 / 7200"),
    column("Machines", "Capacidade mensal (h) / 90 / 120"),
    column("Machines", "Capacity|Capacity unit / 5400|MIN / 120|H"),
    ({"Demand": WEEKLY, "Machines": "machine|Hours per week / Saw|90 / Mill|120"}, {"Demand": WEEKLY}),
    column("Parts", "On hand (31/03/2027) / 4 / 0", "opening_stock / 4 / 0"),
    column("Parts", "Stock (plant 1000) / 4 / 0", "opening_stock / 4 / 0"),
]
DAYS = "working_days|hours_per_day"
FIGURES = [
    *(
        column(
            "Machines", f"{DAYS}|{header} / 20|8|{a} / 20|8|{b}", f"{DAYS}|utilization / 20|8|0.6 / 20|8|0.85"
        )
        for header, a, b in (("OEE", 60, 85), ("Efficiency %", 60, 85), ("Eficiência", 0.6, 0.85))
    ),
    column("Machines", "Days|Shifts|Hours per shift / 20|2|8 / 20|1|7.5", f"{DAYS} / 20|16 / 20|7.5"),
    *(
        column(
            "Machines", f"{header}|regular_hours / 3|30 / 1|120", "machine_count|regular_hours / 3|30 / 1|120"
        )
        for header in ("# Machines", "Qtde máquinas", "Nº de máquinas", "Machine count", "Qty", "Machines")
    ),
    *(
        (times(f"Hours|{header}", "1|4", "50|100", "0.1|"), {})
        for header in ("Base Qty", "Lote padrão", "Cantidad base")
    ),
    column("Parts", "Yield (%) / 95 / 100", "scrap_rate / 0.05 / 0"),
    column("Parts", "% Refugo / 5 / 0", "scrap_rate / 0.05 / 0"),
    *(
        column("Parts", f"{header} / 50|10|1 / 0|0|0", "min_lot|lot_multiple|lead_time / 50|10|1 / 0|0|0")
        for header in (
            "MOQ|Rounding value|Lead time (months)",
            "Lote mínimo|Lote múltiplo|Lead time",
            "Minimum lot size|Order multiple|Lead Time (periods)",
            "Min. order qty|Múltiplo|Lead time (meses)",
        )
    ),
    *(
        (times(f"hours_per_unit|{header}", f"0.25|{1.5 * scale}", f"0.5|{2 * scale}", 0.1), SETUPS)
        for header, scale in (
            ("Changeover (h)", 1),
            ("Tempo de setup (min)", 60),
            ("Set-up hrs", 1),
            ("Tiempo de preparación (min)", 60),
        )
    ),
    (times("Setup Time|Unit|Machine time|Unit", "90|MIN|15|MIN", "2|H|30|MIN", "||6|MIN"), SETUPS),
    ({"Routing": "part|Saw|Mill|Saw setup (min)|Setup Mill (h) / CAM|0.25|0.5|90|2 / ROD|0.1"}, SETUPS),
    (
        {"Routing": "part|Saw|Mill|setup_hours|setup_cost|base_quantity / CAM|0.25|0.5||30 / ROD|1||2|9|10"},
        times("hours_per_unit|setup_hours|setup_cost", "0.25||30", 0.5, "0.1|2|9"),
    ),
    (
        {
            "Routing": "Material|Production version|Work center|Hours / CAM|A|Saw|0.25 / CAM|B|Mill|0.5 / "
            "ROD|A|Saw|0.1",
            "Headers": "header|means / Production version|route",
        },
        times("hours_per_unit|route", "0.25|A", "0.5|B", 0.1),
    ),
    ({"BOM": "Parent|Child|Qty per / CAM|ROD|2"}, BILL),
    ({"Bill of Materials": "Level|Parent item|Item|Description|Usage / 1|CAM|ROD|Rod|2"}, BILL),
    ({"Estrutura": "Produto|Componente|Quantidade / CAM|ROD|2"}, BILL),
    ({"Lista de materiales": "Código padre|Código hijo|Cantidad / CAM|ROD|2"}, BILL),
    (
        {
            "BOM": "Material|Base quantity|Item|Component|Quantity|UoM / CAM|100|'0010|ROD|150|EA / "
            "||'0020|ROD|50|EA"
        },
        BILL,
    ),
    demand(
        "Item|Ship date|Ordered|Shipped|Line status / CAM|2027-04-02|55|15|Open / CAM|2026-12-02|9|9|Open / "
        "CAM|2027-05-05|99|0|Canceled / CAM|2027-06-11|70|0|Released / ROD|2027-04-09|10 / "
        "ROD|2027-05-14|20 / ROD|2027-06-30|30"
    ),
    demand(
        "Material|Deliv. Date|Open Qty|Order Quantity|Delivered Qty / CAM|2027-01-02|0|8|8 / "
        f"CAM|2027-04-02|40|55|15 / CAM|2027-06-11|70|70|0 / {ROD}"
    ),
]
RIVALS = [
    demand(
        "Type|No.|Shipment Date|Outstanding Quantity|Quantity / Item|CAM|2027-04-02|40|50 / "
        "Item|CAM|2027-06-11|70|70 / " + ROD.replace("ROD", "Item|ROD")
    ),
    (
        {
            "Routing": "Material|Work ctr|Base Qty|Setup|Unit|Machine|Unit / CAM|Saw|100|90|MIN|25|H / "
            "CAM|Mill|1|2|H|30|MIN / ROD|Saw|10|||1|H"
        },
        SETUPS,
    ),
    demand(
        "Produto|Dt. Entrega|Quantidade|Data|Valor total / CAM|02/04/2027|40|15/01/2027|800 / "
        "CAM|21/06/2027|70|15/01/2027|1400 / " + ROD
    ),
    demand(
        "Product|Due date|Qty Ordered|Amount|Date / CAM|2027-04-02|40|800|2027-01-02 / "
        f"CAM|2027-06-11|70|1400|2027-01-09 / {ROD}"
    ),
    demand(
        "ITEMNUMBER|REQUESTEDSHIPDATE|SalesQty|Line number / CAM|2027-04-02|40|1 / CAM|2027-06-11|70|2 / "
        f"{ROD}"
    ),
    demand(
        "Artículo|Fecha de entrega|Cantidad pedida|Item / CAM|2027-04-02|40|10 / CAM|2027-06-11|70|20 / "
        f"{ROD}"
    ),
    ({"Parts": "Item|Material|Plant Code|Part type|unit_cost / 1|CAM|1000|FERT|20 / 2|ROD|1000|HALB|5"}, {}),
    ({"Parts": "Item|Material|unit_cost / CAM|Steel|20 / ROD|Brass|5"}, {}),
    *(
        column("Parts", f"{header} / 4 / 0", "opening_stock / 4 / 0")
        for header in ("Qty on hand", "On-hand quantity", "QtyOnHand", "Stock qty", "Saldo Atual")
    ),
    (
        {
            "Routing": "part|Machine|Work center|hours_per_unit / CAM|A17|Saw|0.25 / CAM|B2|Mill|0.5 / "
            "ROD|A17|Saw|0.1"
        },
        {},
    ),
]
BY_MONTH = {"Machines_by_month": "machine|month|regular_hours / Saw|2027-05|45"}
SHAPES = [
    (
        {"Machines": "Work centre|Apr|May|Jun|Jul|Total / Saw|90|45|90|5|230 / Mill|120|120|120|5|365"},
        BY_MONTH,
    ),
    (
        {
            "Machines": "machine|Month|Hours / Saw|Apr|90 / |May|45 / |Jun|90 / Mill|Apr|120 / |May|120 / "
            "|Jun|120"
        },
        BY_MONTH,
    ),
    ({"Machines_by_month": "machine|2027-04|2027-05 / Saw||45"}, BY_MONTH),
    ({"Capacidade": "Recurso|Mês|Horas / Saw|mai/27|45"}, BY_MONTH),
    demand(
        "Soma de Qtd|Rótulos de Coluna / Rótulos de Linha|abr|mai|jun|Total Geral / CAM|40||70|110 / "
        "ROD|10|20|30|60 / Total Geral|50|20|100|170"
    ),
    demand(
        "Row Labels|Apr|May|Jun|Grand Total / Engine|50|20|100|170 / CAM|40||70|110 / ROD|10|20|30|60 / "
        "(blank) / Grand Total|50|20|100|170"
    ),
    demand(
        "Row Labels|Sum of Qty / CAM|110 / Apr|40 / Jun|70 / ROD|60 / Apr|10 / May|20 / Jun|30 / Grand "
        "Total|170"
    ),
    demand(
        "Row Labels|Sum of Qty / 2027|170 / Qtr2|170 / Apr|50 / CAM|40 / ROD|10 / May|20 / ROD|20 / Jun|100 "
        "/ CAM|70 / ROD|30"
    ),
    demand(
        "Sum of Qty||Month / Material|Customer plant|Apr|May|Jun|Grand Total / CAM|N|30||70|100 / "
        "|S|10|||10 / CAM Total||40||70|110 / ROD|N|10|20|30|60 / Grand Total||50|20|100|170"
    ),
    demand("Material|Customer|Apr|May|Jun / CAM|Acme|30||70 / |Bolt|10 / ROD|Acme|10|20|30"),
    demand("part|Plant|Apr|May|Jun / CAM|1000|45|0|70 / ROD|1000|10|20|30 / CAM|2000|-5"),
    demand("part|month|qty / CAM|Apr|40 / |Jun|70 / ROD / |Apr|10 / |May|20 / |Jun|30"),
    demand(
        "Order Reference|Delivery Date|Status|Order Lines/Product|Order Lines/Quantity / "
        "S01|2027-04-02|Sales Order|CAM|40 / |||ROD|10 / S02|2027-05-03|Cancelled|CAM|7 / |||ROD|7 / "
        "S03|2027-05-20|Sales Order|ROD|20 / S04|2027-06-07|Sales Order|ROD|30 / |||CAM|70"
    ),
    demand(f"part|date|qty / CAM|2027-04-02|52 / CAM|2027-04-20|(12) / CAM|2027-06-11|70 / {ROD}"),
    (
        {"Parts": "part|Warehouse|unit_cost|On hand / CAM|A|20|3 / ROD|A|5|0 / CAM|B|20|3"},
        {"Parts": "part|unit_cost|opening_stock / CAM|20|6 / ROD|5|0"},
    ),
    (
        {
            "Routing": "Product|Operation|Work Center|Duration (min) / CAM|Cut|Saw|15 / |Face|Mill|30 / "
            "ROD|Cut|Saw|6"
        },
        {},
    ),
    ({"Parts": None, "Material master": "part|unit_cost / CAM|20 / ROD|5"}, {}),
]
DESCRIBED = [
    demand("Item|Apr|May|Jun|Kind|Sold in / CAM|40|0|70|Finished good|Units / ROD|10|20|30|Finished good|EA"),
    column("Parts", "Unit price|Price|Stock unit|Pack qty / 31|31|PC|12 / 8|8|KG|50"),
    column(
        "Parts",
        "Buyer|ABC|Net weight (kg)|UoM|Status|EAN|Stock value|Type|Reorder point|Drawing no|List price / "
        "B1|A|2.5|EA|Active|789123|400|Gear|5|4711|33 / B2|C|1|KG|Active|789124|50|Bar|9|4712|8",
    ),
    column(
        "Parts",
        "Supplier|Material group|Lot no.|Length (mm)|Created on|Storage location|MRP "
        "controller|Colour|Revision / X|100|551|120|2020-01-02|'0001|12|red|3 / "
        "Y|200|552|80|2021-01-02|'0002|14|blue|B",
    ),
    column(
        "Machines",
        "regular_hours|Hall|Year|Power (kW)|Cost centre|Hourly rate ($/h)|Last maintenance|Shift "
        "leader|Status|Serial no|Operators / 90|E|1998|15|4100|55|2026-05-01|Team 1|Running|88120|2 / "
        "120|W|2011|22|4200|70|2026-07-01|Team 2|Running|99130|1",
    ),
    column("Machines", "regular_hours|Shifts|Availability|Downtime (h) / 90|1|100%|0 / 120|1|100%|0"),
    (
        times(
            "hours_per_unit|Op|Operation text|Tool no|Plant|Control key|Sequence|Operation type",
            "0.25|10|Cut|7|N|PP01|1|a",
            "0.5|20|Face|8|N|PP03|2|b",
            "0.1|10|Cut|7|N|PP01|1|a",
        ),
        {},
    ),
    demand(
        "part|Due date|Qty|Order no|Customer|Unit price|Net value|Order date|UoM|Sales "
        "rep|Currency|Customer type / CAM|2027-04-02|40|7001|Acme Supply|30|1200|2027-01-02|PC|4|EUR|OEM / "
        f"CAM|2027-06-11|70|7002|Bolt|30|2100|2027-02-02|PC|5|EUR|Dealer / {ROD}"
    ),
    demand(
        "part|Description|Type|Customer no|Apr|May|Jun|Total|Last year|Avg price / "
        "CAM|Cam|Gear|17|40|0|70|110|95|31 / ROD|Rod|Bar|18|10|20|30|60|77|8"
    ),
    (
        {
            "Read_me": "Exported on|2027-03-01",
            "Contacts": "Name|Phone / Stores|5550100",
            "Sales_history": "part|2026-04 / CAM|5",
        },
        {},
    ),
    ({"Suppliers": "part|Supplier|Phone / CAM|Acme|5550100", "Price_list": "part|Price / CAM|31"}, {}),
]
CASES = {"unit": UNITS, "figure": FIGURES, "rival": RIVALS, "shape": SHAPES, "spare": DESCRIBED}


@pytest.mark.parametrize(
    ("typed", "tidy"),
    [
        pytest.param(*case, id=f"{kind} {at}")
        for kind, cases in CASES.items()
        for at, case in enumerate(cases)
    ],
)
def test_an_export_reads_as_the_tidy_workbook(typed, tidy, read):
    plant = read(export(**typed))
    assert all_alerts(plant) == []
    assert in_force(plant) == in_force(read(export(**tidy)))
