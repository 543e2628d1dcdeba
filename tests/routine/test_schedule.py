"""Reading an earlier plan, or a planner's own schedule."""

from datetime import datetime

import numpy as np
import pytest

import prodplan
from prodplan.workbook.schedule import read_schedule
from tests.plants import tiny_plant
from tests.released.record import FILES
from tests.report.examples import AWKWARD_TEXTS
from tests.routine.sheets import write_sheets

NAN = np.nan


def plant_of(months=("2027-01", "2027-02"), parts=("GR-1", "0042")):
    plant = tiny_plant({part: [10 + at, 20] for at, part in enumerate(parts)})
    return prodplan.Plant(**dict(plant) | {"months": months})


@pytest.mark.parametrize(
    "sheets",
    [
        {"Schedule": [["Part", "2027-01", "2027-02", "Total"], ["GR-1", 5, None, 999], ["0042", 7, 8, 15]]},
        {
            "Sheet1": [
                ["My plan"],
                [],
                ["Item", "Feb-27", "Jan-27"],
                [" gr-1", 0, "5"],
                ["0042", 8, 7],
                ["Total", 8, 12],
            ]
        },
        {
            "Plan": [["part", datetime(2027, 1, 1), datetime(2027, 2, 1)], ["0042", 7, 8], ["GR-1", 5, 0]],
            "Rates": [[1]],
        },
        {"Mine": [["Código", "jan", "fev"], ["GR-1", 5, 0], ["0042", 7, 8]], "Notes": [["by Friday"]]},
        {
            "List": [
                ["Month", "Part", "Make"],
                ["01/2027", "GR-1", 2],
                ["01/2027", "GR-1", 3],
                ["01/2027", "0042", 7],
                ["02/2027", "0042", 8],
            ]
        },
    ],
)
def test_a_schedule_is_laid_out_as_freely_as_demand(tmp_path, sheets):
    given = read_schedule(write_sheets(tmp_path / "mine.xlsx", **sheets), plant_of())
    assert (given.make.tolist(), given.other_parts, given.other_months) == ([[5, 0], [7, 8]], {}, ())


def test_parts_and_months_that_only_one_side_has(tmp_path):
    rows = [["part", "Dec 2026", "Jan 2027"], ["GR-1", 1, 2], ["Old", 3, 4]]
    given = read_schedule(write_sheets(tmp_path / "mine.xlsx", Schedule=rows), plant_of())
    np.testing.assert_array_equal(given.make, [[2, NAN], [NAN, NAN]])
    assert (given.other_parts["Old"].tolist(), given.other_months) == ([4, 0], ("2026-12",))


@pytest.mark.parametrize(
    "months",
    [
        ("Jan", "Feb"),
        ("1", "2"),
        ("W52", "W01"),
        ("2027-01-04", "2027-01-11"),
        ("Low", "Peak"),
        ("Q4 2027", "Q1 2028"),
    ],
)
def test_our_own_result_reads_back_whatever_its_names(tmp_path, months):
    names = [text for text in AWKWARD_TEXTS if text == " ".join(text.split()) and text.isprintable()]
    plant = plant_of(months, [*names, "Total", "Part", "Note: spare"])
    plant = prodplan.Plant(**dict(plant) | {"machines": [{"machine": "Lathe", "regular_hours": 999}]})
    plan = prodplan.plan(plant)
    given = read_schedule(plan.save(tmp_path / "plan.xlsx")[0], plant)
    assert (given.make.tolist(), given.notices, given.alerts) == (plan.make.to_numpy().tolist(), (), ())


def test_a_column_of_figures_that_is_no_month_is_named(tmp_path):
    rows = [["part", "Pallets", "2027-01", "2027-02"], ["GR-1", 9, 1, 2]]
    (notice,) = read_schedule(write_sheets(tmp_path / "mine.xlsx", Schedule=rows), plant_of()).notices
    assert notice.endswith('not used: "Pallets".')


def test_a_result_of_the_release_is_read():
    given = read_schedule(FILES / "plant-plan.xlsx", prodplan.read_plant(FILES / "plant.xlsx"))
    assert (given.make[0].tolist(), given.make.sum()) == ([120, 171, 259, 220], 23_395)


@pytest.mark.parametrize(
    ("sheets", "message"),
    [
        ({"Summary": [["No plan"]], "Notes": [["x"]]}, "no Schedule sheet"),
        ({"Schedule": [["part", "2027-01"], ["GR-1", "lots"]]}, r"\[mine.xlsx\]Schedule!B2"),
        ({"Schedule": [["part", "2027-01"], ["GR-1", -4]]}, r"Schedule!B2"),
        ({"Schedule": [["part", "2026-01"], ["GR-1", 4]]}, "none in common"),
        ({"Schedule": [["part", "2027-01"], ["Other", 4]]}, "none of its parts"),
        ({"Schedule": [["part", "2027-01"]]}, "no quantities"),
        ({"Schedule": [["month", "GR-1"], ["2027-01", 4]]}, r"no column part.*rename a column\.$"),
        ({"Schedule": []}, "no header"),
    ],
)
def test_a_wrong_file_is_refused_with_the_place_and_the_mend(tmp_path, sheets, message):
    with pytest.raises(prodplan.PlantError, match=message):
        read_schedule(write_sheets(tmp_path / "mine.xlsx", **sheets), plant_of())
