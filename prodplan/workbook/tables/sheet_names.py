"""Decides which of a workbook's sheets is which of ours."""

import re
from collections import Counter
from collections.abc import Collection
from pathlib import PurePath

from prodplan.plant.faults import nearest_name, quoted, some_of
from prodplan.workbook import loose_names, spelling, vocabulary
from prodplan.workbook.findings import Findings
from prodplan.workbook.formats.csv_folder import SUFFIXES
from prodplan.workbook.layout import COMPONENTS, LAYOUTS, SheetLayout
from prodplan.workbook.spelling import VAGUE

_REQUIRED_SHEETS = sum(layout.required for layout in LAYOUTS)
_SET_ASIDE = spelling.keys("old, copy, backup, bak, unused, antigo, antiga, copia, viejo, anterior")
_LOOSE = VAGUE + 1


def choose_sheets(
    names: list[str], findings: Findings, given_apart: Collection[SheetLayout] = ()
) -> dict[SheetLayout, str]:
    """The sheets `given_apart` come from other files, and may be missing."""
    titles = _titles(names)
    chosen: dict[SheetLayout, str] = {}
    for layout in LAYOUTS:
        best = sheets_for(layout, [name for name in names if name not in chosen.values()], titles)
        if not best:
            continue
        chosen[layout] = best[0]
        if layout in given_apart:
            continue
        if len(best) > 1 and (layout.required or not is_a_guess(titles[best[0]], layout)):
            message = (
                f"each of these could be the {layout.title} sheet. Put all that counts in one of them, and "
                "rename the others."
            )
            findings.fault("given twice", message, *best)
    spare = {titles[name]: name for name in names if name not in chosen.values()}
    for layout in LAYOUTS:
        if layout not in chosen and layout not in (*given_apart, COMPONENTS):
            _report_absence(layout, spare, names, findings)
    return chosen


def sheets_for(layout: SheetLayout, names: list[str], titles: dict[str, str] | None = None) -> list[str]:
    """The sheets whose names fit the layout best."""
    titles = titles or _titles(names)
    ranks = {name: rank for name in names if (rank := _rank(titles[name], layout)) is not None}
    return [name for name, rank in ranks.items() if rank == min(ranks.values())]


def is_vague(name: str, layout: SheetLayout) -> bool:
    """Whether a sheet of this name may well be about something else."""
    found = spelling.match(_without_suffix(name), layout.title, vocabulary.SHEETS.get(layout.title, ""))
    return found is None or found.closeness >= VAGUE


def is_a_guess(name: str, layout: SheetLayout) -> bool:
    """Whether it is only a loose name that makes this the layout's sheet."""
    title = _without_suffix(name)
    endings = [title, *(title[mark.end() :] for mark in re.finditer("[-_]", title))]
    ranks = [rank[0] for ending in endings if (rank := _rank(ending, layout))]
    return min(ranks, default=_LOOSE) >= _LOOSE


def report_unusual_name(name: str, names: list[str], layout: SheetLayout, findings: Findings) -> None:
    closeness, has_more = _rank(_titles(names)[name], layout) or (_LOOSE, False)
    if closeness >= VAGUE or has_more:
        findings.notice(f"Sheet {quoted(name)} was read as {layout.title}")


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
    found = spelling.match(bare, layout.title, vocabulary.SHEETS.get(layout.title, ""))
    if found is None and spelling.is_listed(bare, loose_names.SHEETS.get(layout.title, "")) and bare:
        return None if _SET_ASIDE.intersection(words) else (_LOOSE, bare.split() != words)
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
