"""The samples, the template and the reference tables follow the code, and outside workbooks can be read."""

import runpy

import numpy as np
import openpyxl
import pytest

from prodplan.plant.look_up import look_up
from prodplan.plant.plausibility import alerts, notices, rough_load
from prodplan.workbook.example import example_plant
from prodplan.workbook.layout import DEMAND, LAYOUTS
from prodplan.workbook.reader import read_plant
from prodplan.workbook.template import write_example, write_plant
from tests.plants import random_plant
from tests.shared import ROOT, SHARED, needs_shared, shared_tool
from tests.workbook.books import essence

SAMPLES = ROOT / "sample_data"


def cells_and_notes(path):
    return {
        sheet.title: [
            [(cell.value, cell.comment and cell.comment.text) for cell in row] for row in sheet.rows
        ]
        for sheet in openpyxl.load_workbook(path)
    }


def test_the_samples_are_up_to_date(tmp_path):
    runpy.run_path(str(SAMPLES / "make.py"))["write_samples"](tmp_path)
    for name in ("plant.xlsx", "dissertation.xlsx"):
        assert cells_and_notes(SAMPLES / name) == cells_and_notes(tmp_path / name), "run sample_data/make.py"


@pytest.mark.parametrize("page", ["workbook.md", "reading.md"])
def test_the_reference_tables_are_up_to_date(page):
    text = (ROOT / "docs" / page).read_text(encoding="utf-8")
    assert runpy.run_path(str(ROOT / "docs" / "make_tables.py"))["with_tables"](text) == text, (
        "run docs/make_tables.py"
    )


def test_the_template_has_every_column_with_a_note_and_reads_back(tmp_path):
    write_example(tmp_path / "plant.xlsx")
    sheets = cells_and_notes(tmp_path / "plant.xlsx")
    for layout in LAYOUTS:
        notes = dict(sheets[layout.title][0])
        assert set(notes) == ({"part", *example_plant().months} if layout is DEMAND else set(layout.columns))
        assert all(note and "None" not in note for note in notes.values())
    assert essence(read_plant(tmp_path / "plant.xlsx")) == essence(example_plant())


def test_any_plant_can_be_written_and_read_back(tmp_path):
    plant = random_plant(1, parts=40, rich=True)
    write_plant(plant, tmp_path / "plant.xlsx")
    assert look_up(read_plant(tmp_path / "plant.xlsx")).holding_cost == pytest.approx(
        look_up(plant).holding_cost
    )


@pytest.mark.parametrize(("name", "is_money"), [("plant.xlsx", True), ("dissertation.xlsx", False)])
def test_the_samples_raise_no_doubt_and_have_a_peak(name, is_money):
    plant = read_plant(SAMPLES / name)
    figures = look_up(plant)
    assert (plant.notices, alerts(figures) + notices(figures), figures.is_money) == ((), [], is_money)
    assert (rough_load(figures) > figures.all_hours).any()


def assert_read_as_the_reference_reads(path):
    reference = shared_tool("reference")
    expected, plant = reference.resolve(*reference.load(path)), read_plant(path)
    figures = look_up(plant)
    assert (list(figures.parts), list(figures.months), plant.notices) == (expected.parts, expected.months, ())
    for name in (
        "demand",
        "regular_hours",
        "holding_cost",
        "max_stock",
        "late_cost",
        "receipts",
        "night_limit",
    ):
        np.testing.assert_allclose(getattr(figures, name), getattr(expected, name), err_msg=name)
    assert figures.routes.hours.sum() == pytest.approx(expected.hours.sum())


@needs_shared
@pytest.mark.parametrize(
    "path", sorted((SHARED / "data" / "plants").glob("*.xlsx")), ids=lambda path: path.stem
)
def test_outside_workbooks(path):
    assert_read_as_the_reference_reads(path)


@needs_shared
@pytest.mark.parametrize("size", [(1, 1, 1), (3, 2, 2), (60, 5, 30)])
def test_generated_workbooks(size, tmp_path):
    generator = shared_tool("make_plant")
    generator.write(generator.make(*size, rich=True)[0], tmp_path / "plant.xlsx")
    assert_read_as_the_reference_reads(tmp_path / "plant.xlsx")
