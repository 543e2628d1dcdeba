"""The page of a what-if study: the comparison, the trade-off curve and the tables behind them."""

from prodplan.planning.outcome import Tradeoff
from prodplan.report.page.markup import Sections, caption, page, table_markup, table_sections
from prodplan.report.page.plot import TOP, WIDE, Plot, round_ticks
from prodplan.report.study.content import StudyContent
from prodplan.report.study.overtime import SHARE_ALLOWED, least_share_text
from prodplan.report.wording import amount, percent

HEIGHT = 300


def study_page(content: StudyContent) -> str:
    curve: Sections = {}
    if content.study.tradeoff and (table := content.tradeoff):
        title = f"{table.columns[1].header} against the {SHARE_ALLOWED.lower()}"
        curve[table.title] = (
            f"{caption(table.caption)}<figure><figcaption>{title}</figcaption>"
            f"{_curve(content.study.tradeoff, title)}</figure>"
            f"<details><summary>The figures</summary>{table_markup(table, searchable=False)}</details>"
        )
    return page(
        content.summary, table_sections(content.summary.tables) | curve | table_sections(content.details)
    )


def _curve(tradeoff: Tradeoff, title: str) -> str:
    points = tradeoff.points
    costs = [point.cost for point in points]
    plot = Plot(WIDE, HEIGHT, round_ticks(min(costs), max(costs)))
    shares = round_ticks(0, max(points[-1].share, 1))
    span = shares[-1] * 1.02  # room for the last label
    top, bottom, least = plot.y(plot.ticks[-1]), plot.y(plot.ticks[0]), points[0].share / span
    marks = [plot.label(share / span, percent(share)) for share in shares]
    if least > 0:
        marks.append(
            f'<rect class="unfit" x="{plot.x(0)}" y="{top}" width="{plot.x(least) - plot.x(0):.1f}" '
            f'height="{bottom - top:.1f}"/><text class="unfit" x="{plot.x(0) + 8}" y="{bottom - 8}">'
            f"Short below {least_share_text(points[0].share)}</text>"
        )
    marks.append(
        f'<path class="today" d="M{plot.x(1 / span)} {top}V{bottom}"/>'
        f'<text x="{plot.x(1 / span) - 6}" y="{TOP + 14}" text-anchor="end">Today’s limits</text>'
    )
    places = [(plot.x(point.share / span), plot.y(point.cost)) for point in points]
    marks.append(f'<polyline class="solid" points="{" ".join(f"{x},{y}" for x, y in places)}"/>')
    marks += [
        f'<circle cx="{x}" cy="{y}" r="3.5">'
        f"<title>{percent(point.share)}: {amount(point.cost)}</title></circle>"
        for (x, y), point in zip(places, points, strict=True)
    ]
    return plot.svg(title, marks)
