"""Drives the live page as a planner would, and holds each result against the command line's."""

import json
import shutil
import time

import openpyxl
import pytest
from typer.testing import CliRunner

from prodplan.cli.app import app
from prodplan.workbook.template import write_plant
from tests.report.examples import AWKWARD_TEXTS, all_text, awkward_plant, read_sheets
from tests.web.shop import DEMAND, save_as_excel_does, shop

playwright = pytest.importorskip("playwright.sync_api")
expect = playwright.expect

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
PATIENCE = 60_000  # milliseconds
pytestmark = pytest.mark.skipif(not CHROMIUM, reason="Chromium is not installed")


@pytest.fixture(scope="module")
def browser():
    expect.set_options(timeout=PATIENCE)
    with playwright.sync_playwright() as driver:
        yield driver.chromium.launch(executable_path=CHROMIUM)


@pytest.fixture
def page_of(browser):
    """Nothing may reach the console, or be asked of another address."""
    page, complaints = browser.new_page(reduced_motion="reduce"), []

    def visit(live):
        ours = f"http://127.0.0.1:{live.port}/"
        page.on("console", lambda message: complaints.append(message.text))
        page.on("pageerror", lambda error: complaints.append(error))
        page.on("request", lambda request: request.url.startswith(ours) or complaints.append(request.url))
        page.goto(live.address)
        return page

    yield visit
    page.close()
    assert complaints == []


def cost_on(page):
    page.wait_for_selector("body:not(.sending) [data-stage=final]", timeout=PATIENCE)
    return float(page.inner_text("#tiles dd >> nth=0").replace(",", ""))


def whatif(workbook, *flags):
    """The command line's last scenario."""
    arguments = ["whatif", str(workbook), "--json", "-o", str(workbook.with_name("out.xlsx")), *flags]
    return json.loads(CliRunner().invoke(app, arguments).stdout)["scenarios"][-1]


def download(page, link, path):
    with page.expect_download() as started:
        page.click(link)
    started.value.save_as(path)
    return read_sheets(path)


def test_sliders_cells_and_advice_give_what_the_command_line_does(live, page_of, workbook):
    page = page_of(live)
    assert cost_on(page) == 200

    page.focus("#slider-saturday_limit")
    page.keyboard.press("Home")
    assert cost_on(page) == whatif(workbook, "--scale", "saturday_limit=0")["objective"] == 310
    assert "+110.00" in page.inner_text("#tiles")
    page.keyboard.press("Control+z")
    assert cost_on(page) == 200
    assert page.input_value("#slider-saturday_limit") == "100"

    page.focus("#cell-0-0")
    for key in ("ArrowRight", "Enter", "x", "Enter"):
        page.keyboard.press(key)
    expect(page.locator("#hours .refusal")).to_contain_text('"x" is not a number')
    page.fill("#hours-regular_hours", "112")
    page.keyboard.press("Enter")
    narrowed = ["--machine", "Lathe", "--month", "Feb"]
    assert cost_on(page) == whatif(workbook, "--set", "regular_hours=112", *narrowed)["objective"] == 130

    page.click("#reset")
    advice = page.locator("#advice li", has_text="8 more Saturday hours on Lathe in Feb")
    expect(advice).to_contain_text("Saves 8.00")
    advice.get_by_role("button").click()
    assert cost_on(page) == whatif(workbook, "--add", "saturday_limit=8", *narrowed)["objective"] == 192

    page.click("#reset")
    page.fill("#slider-demand", "150")
    assert cost_on(page) == whatif(workbook, "--scale", "demand=1.5")["objective"]
    expect(page.locator(".verdict")).to_contain_text("Short")
    page.locator("#advice li", has_text="missing hours").get_by_role("button").click()
    expect(page.locator(".verdict")).to_contain_text("fits")


def test_a_held_quantity_survives_a_reload_and_is_in_both_downloads(live, page_of, workbook, tmp_path):
    page = page_of(live)
    page.click("#tab-schedule")
    page.get_by_label("Gear in Jan", exact=True).fill("50")
    page.keyboard.press("Enter")
    held = whatif(workbook, "--set", "fixed_production=50", "--part", "Gear", "--month", "Jan")["objective"]
    assert cost_on(page) == held == 240
    page.fill("#naming input", "=Fewer gears")
    page.keyboard.press("Enter")
    expect(page.locator("aside")).to_contain_text("This is the scenario =Fewer gears")

    page.reload()
    assert cost_on(page) == held
    assert page.input_value(".held input") == "50"
    plan = download(page, "#download-plan", tmp_path / "plan.xlsx")
    assert [row[:3] for row in plan["Schedule"][1:]] == [["Gear", 50, 110], ["Pin", 60, 10]]
    assert "fixed_production set to 50 for Gear in Jan" in all_text(plan["Summary"])
    page.get_by_label("Reset Gear in Jan").click()
    assert cost_on(page) == 200

    page.click("#tab-scenarios")
    expect(page.locator("#comparison tr", has_text="=Fewer gears")).to_contain_text("240.00")
    expect(page.locator("#curve")).to_contain_text("Now: 200.00")
    rows = download(page, "#download-scenarios", tmp_path / "rows.xlsx")["Scenarios"]
    book = openpyxl.load_workbook(workbook)
    sheet = book.create_sheet("Scenarios")
    for row in rows:
        sheet.append([value if value != "" else None for value in row])
    sheet["A2"].data_type = "s"
    book.save(tmp_path / "pasted.xlsx")
    pasted = whatif(tmp_path / "pasted.xlsx")
    assert (pasted["name"], pasted["objective"]) == ("=Fewer gears", held)


def test_the_page_follows_the_workbook_through_a_save_a_fault_and_its_mending(live, page_of, workbook):
    page = page_of(live)
    page.fill("#slider-saturday_limit", "50")
    page.click("#tab-schedule")
    page.get_by_label("Pin in Jan", exact=True).fill("20")
    page.keyboard.press("Enter")
    assert cost_on(page) == 240

    def is_not_upset():
        time.sleep(0.7)
        assert live.desk.state.fault == ""

    save_as_excel_does(shop({"Gear": [40, 190]}), workbook, is_not_upset)
    expect(page.locator("#changes li", has_text="Pin")).to_contain_text("no longer applies")
    assert cost_on(page) == whatif(workbook, "--scale", "saturday_limit=0.5")["objective"] == 260

    book = openpyxl.load_workbook(workbook)
    book["Demand"]["B2"] = "forty"
    book.save(workbook)
    expect(page.locator("#fault")).to_contain_text("Demand!B2")
    assert cost_on(page) == 260

    save_as_excel_does(shop(DEMAND), workbook)
    saved = workbook.read_bytes()
    expect(page.locator("#fault")).to_have_count(0)
    assert cost_on(page) == 240
    assert workbook.read_bytes() == saved


def test_the_first_page_takes_a_workbook_whose_text_stays_text(empty, page_of, tmp_path):
    page = page_of(empty)
    assert "Demand" in download(page, "text=Download a blank template", tmp_path / "blank.xlsx")
    page.set_input_files("#file", {"name": "notes.xlsx", "mimeType": "text/plain", "buffer": b"hello"})
    expect(page.locator("#fault")).to_contain_text("notes.xlsx: it is not")

    write_plant(awkward_plant().model_copy(update={"months": ("Jan", "Feb")}), tmp_path / "R&amp;D.xlsx")
    page.set_input_files("#file", tmp_path / "R&amp;D.xlsx")
    before = cost_on(page)
    assert page.inner_text("h1") == "R&amp;D"
    page.get_by_role("button", name=f"{AWKWARD_TEXTS[-1]} in Feb:").click()
    page.fill("#hours-regular_hours", "110")
    page.keyboard.press("Enter")
    assert cost_on(page) == before - 50
    page.click("#tab-schedule")
    page.fill("#search", "SCRIPT")
    expect(page.locator("#schedule tbody th")).to_have_text([AWKWARD_TEXTS[1]])
