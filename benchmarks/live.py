"""The live page, in Chromium: from a slider's release to the new figures, a search, and memory."""

import json
import re
import shutil
import subprocess
import sys
import tempfile
import urllib.request
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import psutil
from playwright.sync_api import Page, sync_playwright

from benchmarks.command import SAMPLE
from benchmarks.measure import MEGABYTE, load_kernels
from benchmarks.solvers import USUAL
from benchmarks.tables import figure, heading, row, with_range

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
SETTLED = "body:not(.sending) [data-stage=final][data-advising=False]"
POSITIONS = (90, 130, 95, 170, 110)  # of the Saturday slider; the plants fit at each
CHANGES, CHANGES_BETWEEN_LOOKS = 1_000, 200
# Seconds from the release to the frame that shows each stage.
RELEASE = """async (position) => {
    const slider = document.getElementById("slider-saturday_limit"), start = performance.now();
    slider.value = position;
    slider.dispatchEvent(new Event("change", { bubbles: true }));
    const until = async (stages) => {
        do await new Promise(requestAnimationFrame);
        while (!document.querySelector(`body:not(.sending) :is(${stages})`));
        return (performance.now() - start) / 1000;
    };
    return [await until("[data-stage=draft], [data-stage=final]"), await until("[data-stage=final]")];
}"""
SEARCH = """async (text) => {
    const box = document.getElementById("search"), found = document.getElementById("found");
    const before = found.value, start = performance.now();
    box.value = text;
    box.dispatchEvent(new Event("input", { bubbles: true }));
    while (found.value === before) await new Promise(requestAnimationFrame);
    return (performance.now() - start) / 1000;
}"""
SCROLL = """async () => {
    const frames = [];
    for (let top = 0; top < document.body.scrollHeight; top += 40) {
        const start = performance.now();
        scrollTo(0, top);
        await new Promise(requestAnimationFrame);
        frames.push(performance.now() - start);
    }
    return frames;
}"""


def live() -> None:
    load_kernels()
    response_times()
    memory()


def response_times() -> None:
    heading(
        "The live page",
        "plant",
        "first figures, s",
        "whole units, s",
        "a search, s",
        "a frame of scrolling, ms",
    )
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as driver:
        USUAL.book(0).save(large := Path(folder) / "plant.xlsx")
        browser = driver.chromium.launch(executable_path=CHROMIUM)
        for name, plant in (("the sample", SAMPLE), (USUAL, large)):
            with _served(plant) as (address, _), browser.new_page() as page:
                page.set_default_timeout(600_000)
                page.goto(address)
                row(name, *map(with_range, _measured(page)))


def memory() -> None:
    """Nine changes in ten are overtaken by the next before they are whole."""
    heading("Memory of the live page, on the sample", "changes", "MB")
    with _served(SAMPLE) as (address, process):
        for done in range(1, CHANGES + 1):
            _change(address, 80 + done % 97, "draft|final" if done % 10 else "final")
            if done % CHANGES_BETWEEN_LOOKS == 0:
                row(done, figure(process.memory_info().rss / MEGABYTE))


def _measured(page: Page) -> list[list[float]]:
    releases = []
    for position in POSITIONS:
        page.wait_for_selector(SETTLED)
        releases.append(page.evaluate(RELEASE, position))
        if page.locator(".verdict.bad").count():
            raise RuntimeError(f"The plant does not fit at {position}%.")
    page.wait_for_selector(SETTLED)
    frames = page.evaluate(SCROLL)
    page.click("#tab-schedule")
    last = page.inner_text("#schedule tbody th >> nth=-1")
    searches = [page.evaluate(SEARCH, text) for text in (last, "", last[:-1], "")]
    return [*map(list, zip(*releases, strict=True)), searches, frames]


def _change(address: str, position: int, stage: str) -> None:
    slide = {"action": "slide", "figure": "saturday_limit", "position": position}
    _ask(address, "act", body=json.dumps(slide).encode())
    _wait_for(address, stage)


def _wait_for(address: str, stage: str) -> None:
    news = _ask(address, "board")
    while not re.search(f'data-stage="({stage})"', news["html"] or ""):
        news = _ask(address, "board", f"&seen={news['version']}")


def _ask(address: str, path: str, query: str = "", body: bytes | None = None) -> dict:
    opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    with opener.open(address.replace("/?", f"/{path}?") + query, body) as answer:
        return json.load(answer)


@contextmanager
def _served(plant: Path) -> Iterator[tuple[str, psutil.Popen]]:
    command = [sys.executable, "-m", "prodplan", "open", str(plant), "--no-browser"]
    with psutil.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as process:
        try:
            address = process.stdout.readline().strip()
            _wait_for(address, "final")
            yield address, process
        finally:
            process.terminate()


if __name__ == "__main__":
    live()
