"""The workbooks that `init` writes, and the samples."""

import runpy
from datetime import date

import openpyxl
import pytest

from prodplan.plant.model import Plant
from prodplan.workbook.example import RATES, example_plant, rates_left_in
from prodplan.workbook.layout import DEMAND, LAYOUTS, SETTINGS
from prodplan.workbook.reader import read_plant
from prodplan.workbook.template import write_blank, write_example
from tests.plants import tiny_plant
from tests.shared import ROOT
from tests.workbook.books import essence

SAMPLES = ROOT / "sample_data"


def cells_and_notes(path):
    return {
        sheet.title: [
            [(cell.value, cell.comment and cell.comment.text) for cell in row] for row in sheet.rows
        ]
        for sheet in openpyxl.load_workbook(path)
    }


def offered(book, title):
    """The choices in the sheet's drop-down list."""
    rules = book[title].data_validations.dataValidation if title in book else []
    return {cell.value for rule in rules for (cell,) in book["Guide"][rule.formula1.partition("!")[2]]}


def test_the_samples_are_up_to_date(tmp_path):
    runpy.run_path(str(SAMPLES / "make.py"))["write_samples"](tmp_path)
    made, kept = (
        {path.name: cells_and_notes(path) for path in at.glob("*.xlsx")} for at in (tmp_path, SAMPLES)
    )
    assert made == kept, "run sample_data/make.py"


def test_the_example_reads_back(tmp_path):
    write_example(tmp_path / "plant.xlsx")
    plant = read_plant(tmp_path / "plant.xlsx")
    assert (essence(plant), plant.alerts) == (essence(example_plant()), ())


@pytest.mark.parametrize("write", [write_example, write_blank])
def test_every_column_has_a_note_or_is_a_step_away(tmp_path, write):
    write(tmp_path / "plant.xlsx")
    book = openpyxl.load_workbook(tmp_path / "plant.xlsx")
    explained = {(sheet, column) for sheet, column, meaning, _ in book["Guide"].values if meaning}
    for layout in set(LAYOUTS) - {DEMAND, SETTINGS}:
        header = book[layout.title][1] if layout.title in book else ()
        assert len(header) <= 8
        assert all("None" not in cell.comment.text for cell in header)
        rest = layout.columns.keys() - {cell.value for cell in header}
        assert {(layout.title, column) for column in rest} <= explained
        assert offered(book, layout.title) == (rest if header else set())
    assert "discount_factor" in offered(book, "Settings")


def test_the_blank_workbook_has_no_figure_and_is_enough_for_a_first_plan(tmp_path):
    write_blank(path := tmp_path / "mine.xlsx", today=date(2026, 10, 20))
    book = openpyxl.load_workbook(path)
    assert not [
        cell for sheet in book for row in sheet.values for cell in row if isinstance(cell, int | float)
    ]
    book["Parts"].append(["Gear", None, 40, 5])
    book["Machines"].append(["Lathe", 100])
    book["Routing"].append(["Gear", "Lathe", 30])
    book["Demand"].append(["Gear", 10, 20, 30, 40])
    book.save(path)
    plant = read_plant(path)
    assert plant.months == ("2026-11", "2026-12", "2027-01", "2027-02")
    assert (plant.demand, plant.settings.model_fields_set, plant.alerts) == (
        {"Gear": (10, 20, 30, 40)},
        set(),
        (),
    )


def own_plant(settings, **lathe):
    machines = {"Lathe": {"saturday_limit": 8, **lathe}}
    return tiny_plant(
        {"Gear": [5]}, parts={"Gear": {"holding_cost": None}}, machines=machines, settings=settings
    )


def test_the_examples_rates_are_named_where_they_are_in_force_in_another_plant():
    assert "holding_rate of 0.03 and saturday_cost of 12." in rates_left_in(own_plant(RATES))
    assert "example's holding_rate of 0.03." in rates_left_in(own_plant(RATES, saturday_cost=12))
    assert "example's saturday_cost of 12." in rates_left_in(own_plant(RATES | {"holding_rate": 0.02}))


def test_the_example_itself_and_two_rates_alike_are_no_cause_for_an_alert():
    busier = Plant(**dict(example_plant()) | {"demand": {"SH-101": (1, 2, 3, 4)}})
    assert rates_left_in(busier) is None
    assert rates_left_in(own_plant({"holding_rate": 0.03, "saturday_cost": 40, "night_cost": 16})) is None
