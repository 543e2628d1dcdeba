"""Workbooks that a real spreadsheet program has opened and saved."""

import shutil
import subprocess
from datetime import date

import pytest

from prodplan.workbook.reader import read_plant
from tests.workbook.books import (
    Formula,
    Merged,
    Shown,
    clean_book,
    essence,
    refused,
    rename,
    save_xlsx,
    with_months,
)

SOFFICE = shutil.which("soffice")
FILTERS = {
    "xlsx": "xlsx",
    "xls": "xls",
    "ods": "ods",
    # Semicolons, UTF-8, cells as they are shown, and a file for each sheet.
    "csv": "csv:Text - txt - csv (StarCalc):59,34,76,1,,0,false,true,true,false,false,-1",
}

pytestmark = pytest.mark.skipif(SOFFICE is None, reason="LibreOffice is not installed")


def untidy_book():
    months = [date(2026, 11, 1), date(2026, 12, 1), date(2027, 1, 1), date(2027, 2, 1)]
    book = with_months(clean_book(), months, ["nov/26", "dez/26", "jan/27", "fev/27"])
    rename(book, "B-2", Shown(123, "000000"))
    book["Parts"][2][2] = Shown(1234.5, '"R$" #,##0.00')
    book["Machines"][1][1], book["Machines"][2][2] = Shown(160 / 24, "[h]:mm"), Shown(0.75, "0%")
    book["Routing"][1][2] = Shown(0.75 / 24, "h:mm")
    book["Demand"][1][2] = Formula("=30*2", 60)
    sums = zip("BCDE", (1284, 150, 110, 160), strict=True)
    book["Demand"].append([None, *(Formula(f"=SUM({letter}4:{letter}6)", total) for letter, total in sums)])
    book["Demand"][:0] = [[Merged("Sales plan, all figures in units", columns=5)], []]
    return book


def faulty_book():
    book = clean_book()
    book["Demand"][1][2] = Formula("=1/0", "#DIV/0!")
    book["Demand"][2][1:3] = Merged(30, columns=2), None
    return book


@pytest.fixture(scope="module")
def originals(tmp_path_factory):
    folder = tmp_path_factory.mktemp("libreoffice")

    def hide_a_row(file):
        file.get_worksheet_by_name("Parts").set_row(3, options={"hidden": True})

    return save_xlsx(untidy_book(), folder / "untidy.xlsx", hide_a_row), save_xlsx(
        faulty_book(), folder / "faulty.xlsx"
    )


@pytest.mark.parametrize("kind", FILTERS)
def test_saved_by_libreoffice(kind, originals, tmp_path):
    profile = f"-env:UserInstallation={(originals[0].parent / 'profile').as_uri()}"
    command = [
        SOFFICE,
        profile,
        "--headless",
        "--convert-to",
        FILTERS[kind],
        "--outdir",
        tmp_path,
        *originals,
    ]
    subprocess.run(command, check=True, capture_output=True, timeout=180)
    untidy, faulty = (tmp_path / f"{original.stem}.{kind}" for original in originals)
    if kind == "csv":
        for folder in (untidy, faulty):
            files = list(tmp_path.glob(f"{folder.stem}-*.csv"))
            folder.mkdir()
            for file in files:
                file.rename(folder / file.name)

    plant = read_plant(untidy)
    assert essence(plant) == essence(read_plant(originals[0]))
    assert (plant.parts[1].part, plant.machines[0].regular_hours, plant.demand["A-1"][1]) == (
        "000123",
        160,
        60,
    )
    message = str(refused(faulty))
    assert "!C2: the cell holds the error #DIV/0!" in message
    if kind != "csv":  # which knows nothing of hidden rows or merged cells
        assert "Parts: hidden rows were included: 4." in plant.notices
        assert "Demand!B3: one figure is merged" in message
