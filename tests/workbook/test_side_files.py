"""The files that replace Demand and the opening stock."""

import csv
import io
import random
from datetime import date

import pytest

from prodplan.plant.faults import PlantError
from prodplan.workbook.reader import read_plant
from tests.workbook.books import save_csv, save_ods, save_xls, save_xlsx
from tests.workbook.exports import export, rows_of

ORDERS = [("CAM", date(2027, 4, 2), 1234.5), ("ROD", date(2027, 4, 19), 10), ("CAM", date(2027, 5, 28), 70)]
EXPECTED = {"CAM": (1234.5, 70), "ROD": (10, 0)}
LIST = "Material|Delivery date|Qty / " + " / ".join("|".join(map(str, line)) for line in ORDERS)


@pytest.fixture
def plant_file(tmp_path):
    return lambda **sheets: save_xlsx(export(**sheets), tmp_path / "plant.xlsx")


def saved_somehow(rng, folder):
    """The orders as one CSV file, with the habits of some program and locale."""
    decimal, thousands = rng.choice([".,", ",.", ", ", (".", ""), (",", "")])
    day_form = rng.choice(
        ["%Y-%m-%d", "%d/%m/%Y", "%m/%d/%y", "%d.%m.%Y", "%Y%m%d", "%d-%b-%y", "%Y-%m-%d %H:%M:%S"]
    )
    header = rng.choice(
        [
            ["part", "month", "quantity"],
            ["Produto", "Dt. Entrega", "Qtde"],
            ["Artículo", "Fecha de entrega", "Cantidad"],
        ]
    )
    marks = {ord("."): decimal, ord(","): thousands}
    rows = [[*header, "Note"]] + [
        [
            rng.choice([part, f" {part} ", f'="{part}"']),
            day.strftime(day_form),
            f"{quantity:,.2f}".translate(marks),
            note,
        ]
        for (part, day, quantity), note in zip(
            ORDERS, ["São Paulo; urgent", 'two\nlines, "as agreed"', ""], strict=True
        )
    ]
    rows = (
        rng.choice([[], [["Open orders"], []]])
        + rows
        + rng.choice([[], [[]], [["", "", "", ""]], [["Total", "", "1314"]]])
    )
    delimiter, ending, text = rng.choice(",;\t|"), rng.choice(["\r\n", "\n", "\r"]), io.StringIO()
    quoting = rng.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
    csv.writer(text, delimiter=delimiter, quoting=quoting).writerows(rows)
    lines = rng.choice(["", "", f"sep={delimiter}\r\n"]) + text.getvalue()
    path = folder / f"orders.{rng.choice(['csv', 'CSV', 'txt', 'tsv', 'xls'])}"
    encoding = rng.choice(["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252", "mac-roman"])
    path.write_bytes(lines.replace("\r\n", ending).encode(encoding))
    return path


def test_one_csv_file_in_every_way_that_it_is_saved(plant_file, tmp_path):
    path = plant_file(Demand=None)
    for seed in range(120):
        plant = read_plant(path, demand=saved_somehow(random.Random(seed), tmp_path))
        assert (plant.months, plant.demand, plant.alerts) == (("2027-04", "2027-05"), EXPECTED, ()), seed


@pytest.mark.parametrize("save", [save_xlsx, save_xls, save_ods, save_csv])
@pytest.mark.parametrize("name", ["Sheet1", "Sales orders"])
def test_demand_from_a_file_of_any_kind_replaces_the_sheet(save, name, plant_file, tmp_path):
    file = save({"Info": [["Exported today"]], name: rows_of(LIST)}, tmp_path / "orders")
    plant = read_plant(plant_file(), demand=file)
    assert (plant.demand, plant.alerts) == (EXPECTED, ())


def test_a_fault_names_the_file_and_its_cell(plant_file, tmp_path):
    file = save_xlsx({"Demand": rows_of(LIST.replace("ROD", "NUT"))}, tmp_path / "orders.xlsx")
    with pytest.raises(PlantError, match=r'^\[orders.xlsx\]Demand!A3: part "NUT" is not in Parts'):
        read_plant(plant_file(), demand=file)


def test_two_sheets_that_could_be_the_demand_are_refused(plant_file, tmp_path):
    file = save_xlsx({"North": rows_of(LIST), "South": rows_of(LIST)}, tmp_path / "orders.xlsx")
    with pytest.raises(PlantError, match='"North" and "South"'):
        read_plant(plant_file(), demand=file)


@pytest.mark.parametrize(
    ("header", "headers"),
    [
        ("part;Warehouse;quantity", None),
        ("Material;SLoc;Unrestricted", None),
        ("Produto;Armazém;Saldo Atual", None),
        ("Item number;Site;Quantity On Hand", None),
        ("Teil;Lager;Frei", "header|means|sheet / Teil|part / Frei|quantity|stock.csv"),
        ("Teil;Lager;Frei", "header|means|sheet / Teil|part|Stock / Frei|opening_stock"),
    ],
)
def test_stock_adds_up_and_replaces_every_opening_stock(header, headers, plant_file, tmp_path):
    (tmp_path / "stock.csv").write_text(
        f"{header}\nCAM;A;3,5\nNUT;A;?\ncam;B;4\nTotal;;7,5\n", encoding="utf-8"
    )
    path = plant_file(
        Parts="part|unit_cost|opening_stock / CAM|20|99 / ROD|5|99",
        Demand="part|Past due|Apr|May / CAM|2|1|1",
        Headers=headers,
    )
    plant = read_plant(path, stock=tmp_path / "stock.csv")
    assert ([row.opening_stock for row in plant.parts], plant.alerts) == ([5.5, 0], ())
    assert "stock.csv: parts that the plant lacks were skipped: NUT." in plant.notices


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("part,qty\nNUT,4", "none of the plant's parts"),
        ("part,On hand,Blocked stock\nCAM,4,3", "Blocked stock"),
    ],
)
def test_stock_that_may_be_wrong_has_an_alert(text, expected, plant_file, tmp_path):
    (tmp_path / "stock.csv").write_text(text, encoding="utf-8")
    (alert,) = read_plant(plant_file(), stock=tmp_path / "stock.csv").alerts
    assert expected in alert
