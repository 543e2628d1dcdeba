import os
import re
import shutil
import subprocess
from html.parser import HTMLParser

import pytest

from prodplan.planning.planner import plan_plant
from prodplan.planning.study.scenarios import run_study
from prodplan.report.page.grid import ROWS_AT_FIRST
from prodplan.report.page.plan import plan_page
from prodplan.report.page.rendering import table_sections
from prodplan.report.page.study import study_page
from prodplan.report.plan.content import PlanContent
from prodplan.report.scale import round_ticks
from prodplan.report.study.content import StudyContent
from prodplan.report.table import Kind, Table, numbers
from prodplan.report.text import visible
from tests.plants import random_plant
from tests.report.examples import AWKWARD_TEXTS, awkward_plant, fitting_plant, infeasible_plant, short_plant

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
QUIET = "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking"
needs_chromium = pytest.mark.skipif(not CHROMIUM, reason="Chromium is not installed")


class Parsed(HTMLParser):
    def __init__(self, markup):
        super().__init__()
        self.tags, self.links, self.texts = [], [], []
        self.feed(markup)

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)
        self.links += [value for name, value in attributes if name in ("href", "src")]

    def handle_data(self, text):
        self.texts.append(text)


def page_of(plant):
    return plan_page(PlanContent(plan_plant(plant)))


def in_chromium(markup, folder, script=""):
    """The page after its scripts, and then `script`, have run; and what they wrote to the console."""
    path = folder / "page.html"
    path.write_text(markup.replace("</body>", f"<script>{script}</script></body>"), encoding="utf-8")
    flags = [
        *QUIET.split(),
        "--disable-component-update",
        "--disable-sync",
        f"--user-data-dir={folder / 'profile'}",
    ]
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        flags.append("--no-sandbox")  # Chromium does not start as root without it
    command = [CHROMIUM, *flags, "--enable-logging=stderr", "--dump-dom", path.as_uri()]
    done = subprocess.run(command, capture_output=True, encoding="utf-8", check=True, timeout=120)
    return done.stdout, re.findall(r'CONSOLE[^\]]*\] "(.*)", source', done.stderr)


def test_the_page_needs_no_network():
    page = Parsed(page_of(random_plant(0)))
    assert all(link.startswith(("#", "data:")) for link in page.links)
    assert page.tags.count("figure") == 3


def test_the_heat_map_says_in_words_what_its_colours_say():
    fitting, short = page_of(fitting_plant()), page_of(short_plant())
    assert "100% <small>busy</small>" in fitting
    assert "110% <small>10 h overtime</small>" in fitting
    assert "120% <small>full</small>" in short
    assert "120% <small>10 h short</small>" in short


def test_an_infeasible_plant_has_a_page_with_the_hours_missing():
    assert "Hours missing" in Parsed(page_of(infeasible_plant())).texts


def test_every_week_of_a_long_horizon_is_in_the_heat_map_once():
    markup = page_of(random_plant(0, 3, 1, 40))
    assert markup.count('<table class="heat') == 2
    assert len(set(re.findall(r'data-month="(.*?)"', markup))) == markup.count('data-month="') == 40


def test_a_column_stands_beside_the_one_that_it_belongs_to():
    january, february, total = (numbers(header, [1], Kind.QUANTITY) for header in ("Jan", "Feb", "Total"))
    needs = [numbers("Need", [1], Kind.QUANTITY, beside=month) for month in (january, february)]
    (markup,) = table_sections([Table("", [january, february, total, *needs])]).values()
    assert re.findall(r"<th .*?>(\w+)", markup) == ["Jan", "Need", "Feb", "Need", "Total"]


def test_users_text_stays_text():
    markup = page_of(awkward_plant())
    page = Parsed(markup)
    assert {visible(text) for text in AWKWARD_TEXTS} <= set(page.texts)
    assert "<script>alert" not in markup
    assert markup.count("</script>") == page.tags.count("script")
    assert not re.search(r"[\x00-\x09\x0b-\x1f]", markup)


@pytest.mark.parametrize(("low", "high"), [(0, 0), (0, 0.03), (0, 517), (13_968, 14_020), (5e8, 5e8)])
def test_a_scale_spans_its_figures_in_a_few_steps(low, high):
    ticks = round_ticks(low, high)
    assert ticks[0] <= low <= high <= ticks[-1]
    assert 2 <= len(ticks) <= 7


@needs_chromium
def test_chromium_searches_all_rows_of_the_schedule_with_no_error(tmp_path):
    script = """
        const box = document.querySelector(".searchable"), input = box.querySelector("input");
        const report = () => console.log(box.querySelector("tbody").rows.length);
        report();
        box.querySelector("button").click();
        report();
        input.value = "PART-12";
        input.dispatchEvent(new Event("input"));
        report();
    """
    dom, console = in_chromium(page_of(random_plant(0, parts=120)), tmp_path, script)
    assert console == [str(ROWS_AT_FIRST), "120", "2"]
    assert "2 of 2 rows" in dom


@needs_chromium
def test_chromium_shows_a_study_of_awkward_names_with_no_error(tmp_path):
    dom, console = in_chromium(study_page(StudyContent(run_study(awkward_plant(), None))), tmp_path)
    assert console == []
    assert "<polyline" in dom
