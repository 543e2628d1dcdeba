"""Kinds of file, and files that cannot be used."""

import codecs
import random
import re
import subprocess
import sys
import zipfile
from datetime import date, datetime, time

import openpyxl
import pytest

from prodplan.plant import limits
from prodplan.workbook.formats import xlsx
from prodplan.workbook.formats.opening import open_book
from prodplan.workbook.reader import read_plant
from tests.workbook.books import (
    Formula,
    Shown,
    essence,
    refused,
    rename,
    rewrite_members,
    save_csv,
    save_ods,
    save_xls,
    save_xlsx,
    with_months,
)

FIRST_DAYS = [date(2026, 11, 1), date(2026, 12, 1), date(2027, 1, 1), date(2027, 2, 1)]
SAVERS = {"xlsx": save_xlsx, "xlsm": save_xlsx, "xls": save_xls, "ods": save_ods}


def test_the_clean_workbook_reads_as_written(book, read):
    plant = read(book)
    assert plant.months == ("2026-11", "2026-12", "2027-01", "2027-02")
    assert [(row.part, row.unit_cost, row.opening_stock) for row in plant.parts] == [
        ("A-1", 13.75, 10),
        ("B-2", 1234.5, None),
        ("C-3", 12, 5),
    ]
    assert [row.saturday_limit for row in plant.machines] == [16, float("inf")]
    assert [row.hours for row in plant.routing] == [0.75, 0.25, 0.5, 0.1]
    assert plant.demand["C-3"] == (1234, 70, 80, 90)
    assert [row.working_days for row in plant.calendar] == [21, 18, 20, 19]
    assert (plant.parts_by_month[0].month, plant.parts_by_month[0].receipts) == ("2027-01", 15)
    assert (plant.settings.holding_rate, plant.name, plant.notices) == (0.02, "plant", ())


@pytest.mark.parametrize("suffix", SAVERS)
def test_each_kind_of_workbook_under_an_awkward_path(suffix, book, clean, tmp_path):
    folder = tmp_path / "Área de trabalho [1]"
    folder.mkdir()
    path = SAVERS[suffix](with_months(book, FIRST_DAYS), folder / f"fábrica 2.{suffix.upper()}")
    before = path.read_bytes()
    plant = read_plant(str(path))
    assert (essence(plant), plant.name) == (clean, "fábrica 2")
    assert path.read_bytes() == before
    assert list(folder.iterdir()) == [path]


def test_the_content_tells_the_kind_and_not_the_suffix(book, clean, tmp_path):
    assert essence(read_plant(save_xls(book, tmp_path / "renamed.xlsx"))) == clean


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-16-le", "cp1252"])
@pytest.mark.parametrize(("delimiter", "decimal"), [(",", "."), (";", ","), ("\t", ","), (",", ",")])
def test_csv_dialects(encoding, delimiter, decimal, book, clean, tmp_path):
    assert essence(read_plant(save_csv(book, tmp_path / "csv", delimiter, encoding, decimal))) == clean


def test_csv_files_named_after_their_workbook_beside_other_files(book, clean, tmp_path):
    folder = save_csv({f"my-plant - {name}": rows for name, rows in book.items()}, tmp_path / "csv", ";")
    (folder / "._my-plant - Parts.csv").write_bytes(b"\0\5")
    (folder / "readme.txt").write_bytes(b"\xff\xfe\0")
    demand = folder / "my-plant - Demand.csv"
    demand.write_bytes(codecs.BOM_UTF8 + b"sep=;\r\n" + demand.read_bytes())
    assert essence(read_plant(folder)) == clean


def test_a_csv_file_of_one_column_is_not_split_at_a_comma(book, tmp_path):
    rename(book, "Mill", "Mill, big")
    book["Machines"] = [row[:1] for row in book["Machines"]]
    book["Settings"].append(["hours_per_day", 8])
    assert read_plant(save_csv(book, tmp_path / "csv", ";")).machines[1].machine == "Mill, big"


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        (b"0.25", b"0,25", "Routing.csv!D3: this figure's column has no header"),
        (b"A-1,Mill", b'"A-1,Mill', "Routing.csv row 3: a quotation mark is not closed"),
        (b"Mill,0.1\r\n", b"Mi", "Routing.csv row 5: the last row stops short"),
        (b"0.25", b"#DIV/0!", "Routing.csv!C3: the cell holds the error #DIV/0!"),
        (b"B-2", b"#N/A", "Routing.csv!A4: the cell holds the error #N/A"),
        (b"B-2", b"\x81\0", "Routing.csv: it is not text"),
    ],
)
def test_broken_csv(old, new, expected, book, tmp_path):
    file = save_csv(book, tmp_path / "csv") / "Routing.csv"
    file.write_bytes(file.read_bytes().replace(old, new))
    assert expected in str(refused(file.parent))


@pytest.mark.parametrize(
    "change",
    [
        lambda xml: re.sub(rb' r="\w+"', b"", xml),
        lambda xml: re.sub(rb"<(/?)(?=[a-z])", rb"<\1x:", xml).replace(b"xmlns=", b"xmlns:x="),
        lambda xml: xml.replace(b'"', b"'"),
        lambda xml: re.sub(rb'<dimension ref="[^"]*"', b'<dimension ref="A1"', xml),
        lambda xml: xml.replace(b"><", b">\n  <"),
    ],
    ids=["no references", "prefixed", "single quotes", "wrong dimension", "indented"],
)
def test_xml_as_other_programs_write_it(change, book, clean, tmp_path):
    book = {
        name: [[" " if cell is None else cell for cell in row] for row in rows] for name, rows in book.items()
    }
    path = save_xlsx(book, tmp_path / "plant.xlsx")
    rewrite_members(path, lambda name, xml: change(xml) if "worksheets/" in name else xml)
    assert essence(read_plant(path)) == clean


@pytest.mark.parametrize("options", [{"date_1904": True}, {"constant_memory": True, "in_memory": False}])
@pytest.mark.parametrize("plain", [True, False])
def test_both_xlsx_readers_agree_on_mac_dates_and_inline_text(options, plain, book, reads_as_clean):
    if not plain:
        book["Demand"][1][1] = Formula("=20*2", 40)
    reads_as_clean(with_months(book, FIRST_DAYS), **options)


def as_values(sheet):
    """Each filled cell by its name. A date is the same as its midnight."""
    return {
        sheet.cell_name(r, c): cell.date() if isinstance(cell, datetime) and cell.time() == time() else cell
        for r, row in enumerate(sheet.rows)
        for c, cell in enumerate(row)
        if cell != ""
    }


@pytest.mark.parametrize("seed", range(12))
def test_both_xlsx_readers_give_the_same_cells(seed, tmp_path, monkeypatch):
    rng = random.Random(seed)
    texts = ["a", " padded ", "line\r\nbreak", "_x000D_", "<&>", "ü€", "1,5", "'7", "\x07"]
    styles = [
        '0" hrs; est."',
        '0.0" d"',
        "0.00;[Red]-0.00",
        "#,##0",
        "[$R$-416] #,##0.00",
        "0.00E+00",
        "0\\h",
        "@",
        "# ?/?",
    ]
    days = ["yyyy-mm-dd", "mmm-yy", "[$-416]mmmm/yyyy;@", "dd/mm/yyyy hh:mm", '"due "d mmm']

    def cell():
        number = rng.choice([0, 1, -3.5, 1e-7, 160, 46400.5, 1e14])
        day = Shown(rng.choice([46388, 46419.75]), rng.choice(days))
        return rng.choice([None, True, number, rng.choice(texts), Shown(number, rng.choice(styles)), day])

    rows = [[None] * (seed % 3) + [cell() for _ in range(8)] for _ in range(12)]
    options = rng.choice([{}, {"date_1904": True}, {"constant_memory": True, "in_memory": False}])
    path = save_xlsx({"S": [[]] * (seed % 4) + rows}, tmp_path / "cells.xlsx", **options)
    with monkeypatch.context() as patch:
        patch.setattr(xlsx, "read_cell_by_cell", None)
        quick = as_values(open_book(path)["S"]())
    monkeypatch.setattr(xlsx._XlsxFile, "_is_plain", lambda *_: False)
    assert as_values(open_book(path)["S"]()) == quick


@pytest.mark.parametrize("stored", ["PT160H0M0S", "P6DT16H", "1900-01-05T16:00:00"])
def test_a_strict_file_with_a_duration(stored, book, clean, tmp_path):
    def strict(_, xml):
        xml = xml.replace(
            b"schemas.openxmlformats.org/spreadsheetml/2006/main", b"purl.oclc.org/ooxml/spreadsheetml/main"
        )
        return xml.replace(b"><v>777</v>", f' t="d"><v>{stored}</v>'.encode())

    book["Machines"][1][1] = Shown(777, "[h]:mm")
    assert essence(read_plant(rewrite_members(save_xlsx(book, tmp_path / "plant.xlsx"), strict))) == clean


def test_a_semicolon_within_the_text_of_a_number_format(book, reads_as_clean):
    book["Machines"][1][1] = Shown(160, '0" hrs; est."')
    reads_as_clean(book)


def test_text_in_several_styles_is_one_text(book, reads_as_clean):
    def touch(file):
        sheet = file.get_worksheet_by_name("Parts")
        sheet.write_rich_string(1, 0, "A", file.add_format({"bold": True}), "-1")
        sheet.set_row(1, options={"hidden": True})

    reads_as_clean(book, touch=touch)


def test_formulas_that_a_script_left_without_values(book, tmp_path):
    path = save_xlsx(book, tmp_path / "plant.xlsx")
    workbook = openpyxl.load_workbook(path)
    workbook["Demand"]["C2"] = "=30*2"
    workbook.save(path)
    book["Demand"][1][2] = Formula("=30*2")
    for saved in (path, save_xls(book, tmp_path / "plant.xls"), save_ods(book, tmp_path / "plant.ods")):
        assert str(refused(saved)).startswith("Demand!C2: the formula has no stored value")


def test_an_xls_file_keeps_its_formats(book, tmp_path):
    rename(book, "A-1", Shown(123, "000000"))
    book["Machines"][1][1] = Shown(160 / 24, "[h]:mm")
    plant = read_plant(save_xls(book, tmp_path / "plant.xls"))
    assert (plant.parts[0].part, plant.machines[0].regular_hours) == ("000123", 160)


def zip_of(path, **members):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)


@pytest.mark.parametrize(
    ("make", "expected"),
    [
        (lambda path, _: None, "no such file"),
        (lambda path, _: path.touch(), "is empty"),
        (lambda path, _: path.mkdir(), "no CSV files"),
        (lambda path, whole: path.write_bytes(whole[: len(whole) // 2]), "damaged or cut off"),
        (lambda path, _: path.write_bytes(b"%PDF-1.7"), "not an .xlsx"),
        (lambda path, _: path.write_bytes(b"<html><table>"), "not an .xlsx"),
        (lambda path, _: zip_of(path, letter="Dear all"), "not an .xlsx"),
        (
            lambda path, _: path.write_bytes(b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le")),
            "password",
        ),
        (lambda path, _: zip_of(path, **{"META-INF/manifest.xml": "<encryption-data/>"}), "password"),
    ],
)
def test_unusable_files(make, expected, book, tmp_path):
    path = tmp_path / "given.xlsx"
    make(path, save_xlsx(book, tmp_path / "whole.xlsx").read_bytes())
    message = str(refused(path))
    assert message.startswith(str(path))
    assert expected in message


def test_a_single_csv_file_points_to_its_folder(book, tmp_path):
    assert "Name the folder" in str(refused(save_csv(book, tmp_path / "csv") / "Parts.csv"))


@pytest.mark.parametrize("save", [save_xlsx, save_xls, save_ods, save_csv])
@pytest.mark.parametrize(
    ("limit", "value"),
    [
        ("months", 3),
        ("machine-months", 7),
        ("part-months", 11),
        ("cells in a sheet", 15),
        ("megabytes when unpacked", 0),
    ],
)
def test_limits(limit, value, save, book, tmp_path, monkeypatch):
    monkeypatch.setitem(limits.MOST, limit, value)
    assert f"{limit}, and the limit is {value}." in str(refused(save(book, tmp_path / "plant")))


def test_a_small_file_that_stands_for_billions_of_cells(book, tmp_path):
    def repeat(_, xml):
        xml = xml.replace(b"<table:table-row>", b'<table:table-row table:number-rows-repeated="1000000">')
        return xml.replace(b"<table:table-cell ", b'<table:table-cell table:number-columns-repeated="16000" ')

    assert "too large" in str(refused(rewrite_members(save_ods(book, tmp_path / "plant.ods"), repeat)))


def test_reading_a_clean_workbook_imports_nothing_slow(book, tmp_path):
    script = (
        "import sys; from prodplan.workbook.reader import read_plant; read_plant(sys.argv[1]); "
        "print(*{'pandas', 'openpyxl', 'scipy', 'numba', 'xlrd', 'xlsxwriter'} & set(sys.modules))"
    )
    command = [sys.executable, "-c", script, save_xlsx(book, tmp_path / "plant.xlsx")]
    assert subprocess.run(command, capture_output=True, check=True).stdout.strip() == b""


def test_a_large_sheet_is_searched_to_its_end(book, only_fault, monkeypatch):
    monkeypatch.setattr(xlsx, "CHUNK_BYTES", 37)
    book["Demand"][3][4] = Shown(0.9, "0%")
    assert only_fault(book).startswith("Demand!E4: quantity cannot be a percentage")
