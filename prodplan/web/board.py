"""Draws the page from the desk's state, with the pieces that the saved reports are made of."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import Any, Self

from jinja2 import ChoiceLoader, Environment, PackageLoader
from markupsafe import Markup

from prodplan.planning.options import Progress, Stage
from prodplan.plant.scenario import NARROWED_BY, Change
from prodplan.report.page import rendering
from prodplan.report.page.grid import ROWS_AT_FIRST
from prodplan.report.page.load_charts import load_charts
from prodplan.report.wording import percent
from prodplan.web import views, wording
from prodplan.web.answer import Answer
from prodplan.web.desk import State
from prodplan.web.sliders import sliders
from prodplan.workbook.template import as_typed

TABS = {
    "plan": "Plan",
    "schedule": "Schedule",
    "moves": "What moved",
    "scenarios": "Scenarios",
    "details": "Details",
}
MOST_ROWS = 2_050


@dataclass(frozen=True)
class Looking:
    """Where the user is on the page."""

    view: str
    table: str  # of the details
    search: str
    rows: int

    @classmethod
    def of(cls, query: Mapping[str, str]) -> Self:
        view, rows = query.get("view", ""), query.get("rows", "")
        asked = int(rows) if rows.isdecimal() and len(rows) < 10 else ROWS_AT_FIRST
        return cls(
            view if view in TABS else "plan",
            query.get("table", ""),
            query.get("search", ""),
            min(asked, MOST_ROWS),
        )


def shell(token: str, largest_upload: int) -> str:
    """What never changes: the frame, and the forms that open over it."""
    return _templates().get_template("shell.html").render(token=token, largest_upload=largest_upload)


def board(state: State, looking: Looking, token: str) -> str:
    name = "board.html" if state.answer and state.planned else "welcome.html"
    return (
        _templates().get_template(name).render(state=state, answer=state.answer, looking=looking, token=token)
    )


def progress_text(progress: Progress | None) -> str:
    if progress and progress.stage is Stage.SEARCHING and progress.gap is not None:
        return f"· gap {percent(progress.gap)}"
    return ""


@lru_cache(maxsize=1)
def _charts(answer: Answer) -> Markup:
    return rendering.pieces().charts(answer.hours, load_charts(answer.hours))


def _as_requests(changes: Iterable[Change]) -> list[dict[str, Any]]:
    return [{name: as_typed(value) for name, value in change if value is not None} for change in changes]


@cache
def _templates() -> Environment:
    shared = rendering.environment()
    templates = shared.overlay(
        loader=ChoiceLoader([PackageLoader("prodplan.web"), *filter(None, [shared.loader])])
    )
    templates.globals = {
        **shared.globals,
        **{
            "views": views,
            "wording": wording,
            "sliders": sliders,
            "charts": _charts,
            "as_requests": _as_requests,
        },
        **{"TABS": TABS, "MOST_ROWS": MOST_ROWS, "NARROWED_BY": NARROWED_BY},
    }
    return templates
