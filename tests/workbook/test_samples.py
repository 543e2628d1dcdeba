"""The samples, the template and the reference tables follow the code, and outside workbooks can be read."""

import csv
import runpy

import numpy as np
import pytest

from prodplan import plan
from prodplan.plant.look_up import look_up
from prodplan.plant.plausibility import alerts, notices, rough_load
from prodplan.workbook.reader import read_plant
from prodplan.workbook.template import write_plant
from tests.plants import random_plant
from tests.shared import ROOT, SHARED, needs_shared, shared_tool
from tests.workbook.exports import all_alerts

SAMPLES = ROOT / "sample_data"


@pytest.mark.parametrize("page", ["workbook.md", "reading.md", "names.md"])
def test_the_reference_tables_are_up_to_date(page):
    text = (ROOT / "docs" / page).read_text(encoding="utf-8")
    assert runpy.run_path(str(ROOT / "docs" / "make_tables.py"))["with_tables"](text) == text, (
        "run docs/make_tables.py"
    )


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


@needs_shared
def test_outside_exports_are_read_rightly_or_say_why_not():
    folder = SHARED / "data" / "exports"
    with (folder / "cases.csv").open(encoding="utf-8") as file:
        cases = list(csv.DictReader(file))
    for case in cases:
        plant = read_plant(folder / case["file"])
        if not (case["or_names"] and case["or_names"] in " ".join(all_alerts(plant))):
            assert plan(plant, fractional=True).bound == pytest.approx(float(case["cost"])), case["file"]
