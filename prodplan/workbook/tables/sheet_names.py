"""Decides which of a workbook's sheets is which of ours."""

import re
from collections import Counter
from pathlib import PurePath

from prodplan.plant.faults import nearest_name, quoted, some_of
from prodplan.workbook import spelling, vocabulary
from prodplan.workbook.findings import Findings
from prodplan.workbook.formats.csv_folder import SUFFIXES
from prodplan.workbook.layout import LAYOUTS, SheetLayout
from prodplan.workbook.spelling import VAGUE

_REQUIRED_SHEETS = sum(layout.required for layout in LAYOUTS)
_SET_ASIDE = spelling.keys("old, copy, backup, bak, unused, antigo, antiga, copia, viejo, anterior")


def choose_sheets(names: list[str], findings: Findings) -> dict[SheetLayout, str]:
    titles = _titles(names)
    chosen = {}
    for layout in LAYOUTS:
        ranks = {name: rank for name in names if (rank := _rank(titles[name], layout)) is not None}
        best = [name for name, rank in ranks.items() if rank == min(ranks.values())]
        if len(best) > 1:
            message = f"each of these could be the {layout.title} sheet. Rename all but one."
            findings.fault("given twice", message, *best)
        if best:
            chosen[layout] = best[0]
            if ranks[best[0]] >= (VAGUE, 0) or ranks[best[0]][1]:
                findings.notice(f"Sheet {quoted(best[0])} was read as {layout.title}")
    spare = {titles[name]: name for name in names if name not in chosen.values()}
    for layout in LAYOUTS:
        if layout not in chosen:
            _report_absence(layout, spare, names, findings)
    if spare:
        findings.notice("Sheets that were not used", *map(quoted, spare.values()))
    return chosen


def is_vague(name: str, layout: SheetLayout) -> bool:
    """Whether a sheet of this name may well be about something else."""
    found = spelling.match(_without_suffix(name), layout.title, vocabulary.SHEETS[layout.title])
    return found is None or found.closeness >= VAGUE


def _titles(names: list[str]) -> dict[str, str]:
    """Programs that export every sheet as CSV put the workbook's name before the sheet's."""
    titles = {name: _without_suffix(name) for name in names}
    exported = (title for name, title in titles.items() if title != name)
    prefixes = Counter(title[: mark.end()] for title in exported for mark in re.finditer("[-_]", title))
    common = (prefix for prefix, count in prefixes.items() if count >= _REQUIRED_SHEETS)
    prefix = max(common, key=len, default="")
    return {name: title.removeprefix(prefix) for name, title in titles.items()}


def _without_suffix(name: str) -> str:
    return name.rpartition(".")[0] if PurePath(name).suffix.lower() in SUFFIXES else name


def _rank(title: str, layout: SheetLayout) -> tuple[int, bool] | None:
    """How closely the title names the sheet, and whether it has a number or brackets besides."""
    words = spelling.words(title)
    bare = " ".join(word for word in spelling.words(spelling.without_brackets(title)) if not word.isdigit())
    found = spelling.match(bare, layout.title, vocabulary.SHEETS[layout.title])
    if found is None or found.unit or _SET_ASIDE.intersection(words):
        return None
    return min(found.closeness, VAGUE), bare.split() != words


def _report_absence(layout: SheetLayout, spare: dict[str, str], names: list[str], findings: Findings) -> None:
    synonyms = vocabulary.SHEETS[layout.title]
    misspelled = [
        title
        for title in spare
        if spelling.is_misspelling(title, layout.title, synonyms)
        and not _SET_ASIDE.intersection(spelling.words(title))
    ]
    if title := nearest_name(layout.title, misspelled):
        findings.misspelling(title, layout.title, f"Sheet {spare[title]}")
    elif layout.required:
        present = some_of([quoted(name) for name in names], 12) or "none"
        message = f"There is no {layout.title} sheet. Add it, or rename one of those found: {present}."
        findings.fault("missing sheet", message)
