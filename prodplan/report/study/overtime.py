"""How little overtime will do, and where more of it is worth asking for."""

import math
from collections.abc import Iterator

from prodplan.planning.explain.reasons import TIER_WORDS
from prodplan.planning.outcome import OvertimeRequest, Study, Tradeoff
from prodplan.plant.figures import Figures
from prodplan.report.plan.actions import find_hours
from prodplan.report.table import Column, Kind, Table, Words, numbers
from prodplan.report.wording import cost_word, hours, lasting, month_name, priced, worth, worth_header

SHARE_ALLOWED = "Share of the overtime limits allowed"
MOST_REQUESTS = 3


def least_overtime(tradeoff: Tradeoff, figures: Figures) -> str:
    if tradeoff.least_share is None:
        return "No rise in the overtime limits alone makes everything fit."
    price = (
        f", at a {cost_word(figures)} of {priced(tradeoff.points[0].cost, figures)}"
        if tradeoff.points
        else ""
    )
    if tradeoff.least_share == 0:
        return f"Everything still fits with no overtime at all{price}."
    share = least_share_text(tradeoff.least_share)
    if tradeoff.least_share > 1:
        return f"Everything would fit with the overtime limits raised to {share} of today's{price}."
    return f"Everything still fits with as little as {share} of the overtime limits{price}."


def least_share_text(share: float) -> str:
    """Rounded up, so that the share named is enough."""
    return f"{math.ceil(round(1000 * share, 6)) / 10:,g}%"


def tradeoff_table(tradeoff: Tradeoff, figures: Figures) -> Table:
    points, word = tradeoff.points, cost_word(figures).capitalize()
    columns = [
        numbers(SHARE_ALLOWED, [point.share for point in points], Kind.SHARE),
        numbers(word, [point.cost for point in points], Kind.AMOUNT),
        numbers("Overtime hours", [point.overtime_hours for point in points], Kind.HOURS),
    ]
    caption = (
        f"{word} in fractions of a unit as all overtime limits are scaled, from the least share that fits."
    )
    return Table("Trade-off", columns, caption)


def requests_table(study: Study) -> Table:
    requests, figures = study.requests, study.outcomes[0].figures
    aims = dict.fromkeys(request.aim for request in requests)
    columns: list[Column] = [
        Words("Machine", [request.machine for request in requests]),
        Words("Month", [request.month for request in requests]),
        Words("Tier", [request.tier.capitalize() for request in requests]),
        numbers("Limit now", [request.limit for request in requests], Kind.HOURS),
        *(
            numbers(
                worth_header(aim, figures),
                [request.saving_per_hour if request.aim == aim else None for request in requests],
                Kind.RATE,
            )
            for aim in aims
        ),
        numbers("For at least (hours)", [request.holds_for_hours for request in requests], Kind.HOURS),
    ]
    caption = "The limits most worth raising. A saving is after paying for the hour, and each stands alone."
    return Table("Where to ask", columns, caption)


def ask_for_overtime(study: Study) -> Iterator[str]:
    """The hours that the base lacks, and the best tier of each of its best few machine-months."""
    yield from find_hours(study.outcomes[0], "make room in the base")
    best: dict[tuple[str, str], OvertimeRequest] = {}
    for request in study.requests:
        best.setdefault((request.machine, request.month), request)
    for request in list(best.values())[:MOST_REQUESTS]:
        gain = worth(request.aim, request.saving_per_hour, study.outcomes[0].figures)
        yield (
            f"To improve on the base, raise the {TIER_WORDS[request.tier]} limit of {hours(request.limit)} "
            f"on {request.machine} in {month_name(request.month)}: each hour {gain}"
            f"{lasting(request.holds_for_hours)}."
        )
