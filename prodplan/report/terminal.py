"""A summary as lines of plain text that fit one screen."""

import sys
import unicodedata
from collections.abc import Collection, Iterator, Sequence

from prodplan.report.summary import Summary
from prodplan.report.table import Column, Table, Words
from prodplan.report.text import shorten, shorten_prose, visible, wrap

PLENTY_OF_POINTS = (6, 5, 4, 3)
MOST_ROWS = 25
WIDEST_NAME, END_KEPT = 42, 10
GAP = "  "
ALERT = "ALERT: "


def summary_lines(summary: Summary, width: int, height: int | None) -> list[str]:
    """What follows the verdict. It is cut until it fits `height`, but for the alerts and the first table."""
    if height is None:
        return list(_lines(summary, summary.at_a_glance, width, None))
    tables = summary.at_a_glance
    # Later tables give way before the lists are cut to the bone.
    ways = [(tables[:kept], most) for kept in range(len(tables), 1, -1) for most in PLENTY_OF_POINTS]
    ways += [(tables[:1], most) for most in range(PLENTY_OF_POINTS[0], 0, -1)]
    for shown, most in ways:
        if len(lines := list(_lines(summary, shown, width, most))) <= height:
            return lines
    if len(unspaced := list(filter(None, lines))) <= height:
        return unspaced
    # What cannot be cut overflows the screen, so cutting the lists to the bone gains nothing.
    return list(_lines(summary, tables[:1], width, PLENTY_OF_POINTS[-1]))


def table_lines(table: Table, width: int) -> Iterator[str]:
    """Columns that do not fit go on in a further block, beside the first column again. Prose is cut."""
    first, *others = table.columns
    lines = labels = [GAP + cell for cell in _cells(table, first, width)]
    for column in others:
        room = width - _width(lines[0]) - len(GAP)
        cells = _cells(table, column, room)
        if _width(cells[0]) > room and lines is not labels:
            yield from [*map(str.rstrip, lines), ""]
            lines, cells = labels, _cells(table, column, width - _width(labels[0]) - len(GAP))
        lines = [line + GAP + cell for line, cell in zip(lines, cells, strict=True)]
    yield from map(str.rstrip, lines)


def _lines(summary: Summary, tables: Sequence[Table], width: int, most: int | None) -> Iterator[str]:
    for alert in summary.alerts:
        yield from wrap(alert, width, ALERT)
    for finding in summary.findings:
        yield from wrap(finding, width, GAP)
    for table in tables:
        shown = table if most is None else table[:MOST_ROWS]
        if most is not None and not _fits(shown, width):
            shown = shown.brief()
        yield from ["", *table_lines(shown, width)]
        yield from _rest(len(table) - len(shown))
    yield from _points("What to do", summary.actions, width, most, summary.never_cut)
    yield from _points("Warnings", summary.warnings, width, most)


def _fits(table: Table, width: int) -> bool:
    """In one block, and with no prose cut."""
    return all(_width(line) <= width for line in table_lines(table, sys.maxsize))


def _points(
    heading: str, points: Sequence[str], width: int, most: int | None, never_cut: Collection[str] = ()
) -> Iterator[str]:
    if points:
        # The fewer points there is room for, the fewer lines each may take.
        shown = [
            point if most is None or point in never_cut else shorten_prose(point, most * width + width // 2)
            for at, point in enumerate(points)
            if most is None or at < most or point in never_cut
        ]
        yield from ["", heading]
        for point in shown:
            yield from wrap(point, width, f"{GAP}- ")
        yield from _rest(len(points) - len(shown))


def _rest(count: int) -> list[str]:
    return [f"{GAP}… and {count:,} more in the workbook."] if count else []


def _cells(table: Table, column: Column, room: int) -> list[str]:
    texts = [visible(text) for text in (column.header, *table.texts(column))]
    if isinstance(column, Words):
        texts = [
            shorten_prose(text, max(room, WIDEST_NAME)) if column.wraps else _short_name(text)
            for text in texts
        ]
    widest = max(map(_width, texts))
    padding = [" " * (widest - _width(text)) for text in texts]
    pairs = (texts, padding) if isinstance(column, Words) else (padding, texts)
    return [left + right for left, right in zip(*pairs, strict=True)]


def _short_name(name: str) -> str:
    """Cut in the middle: the end tells like names apart, and may say that a scenario is short."""
    if len(name) <= WIDEST_NAME:
        return name
    return shorten(name, WIDEST_NAME - END_KEPT) + name[-END_KEPT:]


def _width(text: str) -> int:
    """In terminal cells: Chinese and Japanese letters take two, and a combining accent none."""
    return sum(
        1 + (unicodedata.east_asian_width(letter) in "WF")
        for letter in text
        if not unicodedata.combining(letter)
    )
