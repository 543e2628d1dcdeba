"""The frame of a page, its summary and its tables. All text goes through `escape`."""

import html
from collections.abc import Iterable, Sequence
from importlib import resources

from prodplan.report import palette
from prodplan.report.summary import Summary
from prodplan.report.table import Column, Table, Words
from prodplan.report.text import visible

# Browsers lay out long tables slowly, so the other rows wait as text until they are asked for.
ROWS_AT_FIRST = 50
FEWEST_ROWS_TO_SEARCH = 13
POLICY = "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'; img-src data:"

Sections = dict[str, str]  # the markup under each heading


def escape(text: str) -> str:
    return html.escape(visible(text))


def page(summary: Summary, sections: Sections) -> str:
    notes = {"Warnings": summary.warnings, "Assumptions": summary.assumptions}
    sections = sections | {heading: _points(points) for heading, points in notes.items() if points}
    links = "".join(f'<a href="#part-{at}">{escape(heading)}</a>' for at, heading in enumerate(sections))
    body = "\n".join(
        f'<section id="part-{at}"><h2>{escape(heading)}</h2>\n{content}</section>'
        for at, (heading, content) in enumerate(sections.items())
    )
    return f"""<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="{POLICY}">
<title>{escape(summary.title)}</title>
<link rel="icon" href="data:,">
<style>
{_colours()}
{_asset("page.css")}</style>
</head>
<body>
<header><h1>{escape(summary.title)}</h1><p>{escape(summary.scope)}</p></header>
<nav>{links}</nav>
<main>
{_opening(summary)}
{body}
</main>
<script>
{_asset("search.js")}</script>
</body>
</html>
"""


def table_sections(tables: Iterable[Table]) -> Sections:
    return {table.title: caption(table.caption) + table_markup(table) for table in tables}


def side_by_side(tables: Iterable[Table]) -> str:
    blocks = (
        f"<div><h3>{escape(table.title)}</h3>{table_markup(table, searchable=False)}</div>"
        for table in tables
    )
    return f'<div class="side-by-side">{"".join(blocks)}</div>'


def caption(text: str) -> str:
    return f'<p class="caption">{escape(text)}</p>' if text else ""


def table_markup(table: Table, *, searchable: bool = True) -> str:
    head = "".join(f"<th{_class(column)}>{escape(column.header)}" for column in table.columns)
    cells = [_cells(table, column) for column in table.columns]
    rows = [f"<tr>{''.join(row)}" for row in zip(*cells, strict=True)]
    searchable &= len(rows) >= FEWEST_ROWS_TO_SEARCH
    shown = "\n".join(rows[:ROWS_AT_FIRST] if searchable else rows)
    grid = (
        f'<div class="scroll"><table class="{"totalled" if table.ends_in_total else "plain"}">'
        f"<thead><tr>{head}</thead><tbody>\n{shown}</tbody></table></div>"
    )
    if not searchable:
        return grid
    every_row = "\n".join(rows)
    return (
        '<div class="searchable"><p class="tools">'
        f'<input type="search" placeholder="Search" aria-label="Search {escape(table.title)}"> '
        f"<output>{min(len(rows), ROWS_AT_FIRST):,} of {len(rows):,} rows</output></p>{grid}"
        f'<button hidden>Show more</button><script type="text/plain">{every_row}</script></div>'
    )


def _opening(summary: Summary) -> str:
    headlines = "".join(
        f"<div><dt>{escape(name)}</dt><dd>{escape(figure)}</dd></div>"
        for name, figure in summary.headlines.items()
    )
    findings = " ".join(map(escape, summary.findings))
    actions = f"<h2>What to do</h2>{_points(summary.actions)}" if summary.actions else ""
    return (
        f'<section><p class="verdict {summary.tone}">{escape(summary.verdict)}</p>\n'
        f'<dl class="headlines">{headlines}</dl>\n<p>{findings}</p>\n{actions}</section>'
    )


def _points(points: Sequence[str]) -> str:
    return f"<ol>{''.join(f'<li>{escape(point)}</li>' for point in points)}</ol>"


def _cells(table: Table, column: Column) -> list[str]:
    texts, opening = table.texts(column), f"<td{_class(column)}>"
    markup = {text: opening + escape(text) for text in set(texts)}
    if isinstance(column, Words):
        markup |= {word: f'<td class="text alarm">{escape(word)}' for word in column.alarming}
    elif column.alarming:
        return [
            f'<td class="alarm">{text}' if is_bad else markup[text]
            for text, is_bad in zip(texts, (column.values > 0).tolist(), strict=True)
        ]
    return [markup[text] for text in texts]


def _class(column: Column) -> str:
    if isinstance(column, Words):
        return ' class="text prose"' if column.wraps else ' class="text"'
    return ""


def _colours() -> str:
    named = {
        name: colour for name, colour in vars(palette).items() if name.isupper() and isinstance(colour, str)
    }
    return f":root {{ {' '.join(f'--{name.lower()}: {colour};' for name, colour in named.items())} }}"


def _asset(name: str) -> str:
    return resources.files("prodplan.report.page").joinpath(name).read_text(encoding="utf-8")
