"""Fills the templates, which escape all text unless it is marked as markup."""

from collections.abc import Iterable, Mapping, Sequence
from functools import cache
from importlib import resources
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from prodplan.report import palette
from prodplan.report.page.grid import Grid
from prodplan.report.summary import Summary
from prodplan.report.table import Table
from prodplan.report.text import visible

Sections = Mapping[str, Markup]  # what stands under each heading


@cache
def environment() -> Environment:
    templates = Environment(
        loader=PackageLoader("prodplan.report.page"),
        autoescape=True,
        finalize=_printable,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
    )
    templates.globals["Grid"] = Grid
    templates.policies["json.dumps_kwargs"] = {"separators": (",", ":")}
    return templates


def pieces() -> Any:
    """The macros of pieces.html, to call as functions."""
    return environment().get_template("pieces.html").module


def page(summary: Summary, sections: Sections) -> str:
    notes = {"Warnings": summary.warnings, "Assumptions": summary.assumptions}
    sections = {**sections, **{heading: pieces().points(texts) for heading, texts in notes.items() if texts}}
    template = environment().get_template("report.html")
    return template.render(summary=summary, sections=sections, styles=styles(), script=_asset("search.js"))


def table_sections(tables: Iterable[Table]) -> dict[str, Markup]:
    return {table.title: pieces().searchable(table.paired()) for table in tables}


def tables_page(summary: Summary, tables: Sequence[Table]) -> str:
    return page(summary, table_sections([*summary.tables, *tables]))


def styles() -> Markup:
    colours = " ".join(
        f"--{name.lower()}: {colour};"
        for name, colour in vars(palette).items()
        if name.isupper() and isinstance(colour, str)
    )
    return Markup(":root {{ {} }}\n").format(colours) + _asset("page.css")


def _asset(name: str) -> Markup:
    return Markup((resources.files("prodplan.report.page") / "templates" / name).read_text(encoding="utf-8"))


def _printable(value: object) -> object:
    return visible(value) if isinstance(value, str) and not isinstance(value, Markup) else value
