"""However a copy of the sample is damaged, reading it ends in a plant or in a message."""

import random
from datetime import date

import numpy as np
import pytest
from python_calamine import CalamineWorkbook

from prodplan.plant.faults import PlantError
from prodplan.plant.look_up import look_up
from prodplan.plant.plausibility import alerts, notices
from prodplan.workbook.reader import read_plant
from tests.shared import ROOT
from tests.workbook.books import (
    Formula,
    Shown,
    essence,
    rewrite_members,
    save_csv,
    save_ods,
    save_xls,
    save_xlsx,
)

SAMPLE = ROOT / "sample_data" / "plant.xlsx"
JUNK = (
    *(None, " ", "-", "?", "Total", "part", "month", "unlimited", "1,234", "5%", "9:99", "٣", "x" * 3000),
    *("2027-03", "31/02/2027", "Lathe", "SH-101", 0, -1, 1e-300, 1e300, True, date(2027, 3, 15)),
    *(Formula("=A1", "#REF!"), Formula("=SUM(B2:B3)"), Shown(1e9, "yyyy-mm-dd"), Shown(-1, "[h]:mm")),
)


def sample_book():
    with CalamineWorkbook.from_path(SAMPLE) as file:
        sheets = {name: file.get_sheet_by_name(name).to_python() for name in file.sheet_names}
    return {
        name: [[None if cell == "" else cell for cell in row] for row in rows]
        for name, rows in sheets.items()
    }


def plant_or_message(path):
    try:
        plant = read_plant(path)
    except PlantError as error:
        assert 0 < len(str(error).splitlines()) < 80
        return None
    figures = look_up(plant)
    assert all(
        np.isfinite(values).all() for values in (figures.demand, figures.regular_hours, figures.routes.hours)
    )
    assert len(alerts(figures) + notices(figures)) < 20
    return plant


def damaged(content, rng):
    at = rng.randrange(len(content))
    middle, resume = rng.choice(
        [(rng.randbytes(1), 1), (b"", rng.randint(1, 40)), (b"9", 1), (b"", len(content))]
    )
    return content[:at] + middle + content[at + resume :]


@pytest.mark.parametrize("seed", range(25))
def test_a_damaged_archive_never_reads_as_another_plant(seed, tmp_path):
    path = tmp_path / "plant.xlsx"
    path.write_bytes(damaged(SAMPLE.read_bytes(), random.Random(seed)))
    if plant := plant_or_message(path):
        assert essence(plant) == essence(read_plant(SAMPLE))


@pytest.mark.parametrize("save", [save_xlsx, save_ods, save_xls, save_csv])
@pytest.mark.parametrize("seed", range(10))
def test_damaged_content(save, seed, tmp_path):
    rng, path = random.Random(seed), save(sample_book(), tmp_path / "plant")
    if save in (save_xlsx, save_ods):
        rewrite_members(path, lambda _, content: damaged(content, rng) if rng.random() < 0.3 else content)
    else:
        file = rng.choice(sorted(path.iterdir())) if path.is_dir() else path
        file.write_bytes(damaged(file.read_bytes(), rng))
    plant_or_message(path)


@pytest.mark.parametrize("seed", range(40))
def test_careless_edits(seed, tmp_path):
    rng, book = random.Random(seed), sample_book()
    for rows in rng.choices(list(book.values()), k=rng.randint(1, 5)):
        row, column = rng.choice([0, rng.randrange(len(rows))]), rng.randrange(min(len(rows[0]), 6) or 1)
        edit = rng.random()
        if edit < 0.7:
            rows[row][column : column + 1] = [rng.choice(JUNK)]
        elif edit < 0.8:
            rows.insert(rng.randrange(len(rows) + 1), list(rows[row]))
        elif edit < 0.9:
            del rows[row + 1 :]
        else:
            for cells in rows:
                del cells[column : column + 1]
    plant_or_message(save_xlsx(book, tmp_path / "plant.xlsx"))
