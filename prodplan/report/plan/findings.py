"""The verdict on a plan: what it costs, how near the best it is, and what planning gains."""

from collections.abc import Iterator
from dataclasses import asdict

from prodplan.arrays import ever
from prodplan.planning.explain.lateness import dropped, under_target
from prodplan.planning.explain.room import is_in_lots
from prodplan.planning.model.schedule import Schedule
from prodplan.planning.outcome import Outcome
from prodplan.planning.study.appraisal import Fit
from prodplan.planning.study.baseline import baseline
from prodplan.plant.faults import some_of
from prodplan.report.plan.totals import COST_KINDS
from prodplan.report.summary import Tone
from prodplan.report.warnings import TIMED_OUT
from prodplan.report.wording import amount, cost_word, count, hours_up, percent, priced, within_the_freeze

SMALLEST_GAP = 1e-9
WIDE_GAP = 0.01  # beyond which a summary says how much of it is proven unavoidable
CLOSED_GAP = 0.001
USELESS_GAP = 0.5  # beyond which a floor tells a reader nothing of a shortage
SHORTAGES = {"late": "lateness", "below_target": "shortfall of stock"}


def verdict(outcome: Outcome, schedule: Schedule) -> tuple[Tone, str]:
    if schedule.is_short:
        tone, opening = Tone.BAD, "Short: not everything fits."
        if not outcome.is_proven_short:
            opening = "Short: no plan was found in which everything fits."
        states = {"late": schedule.late, "below the stock target": under_target(schedule)}
    else:
        tone, opening = Tone.CAUTION, "The plan fits, by going short where that has a price."
        states = {
            "late": schedule.late,
            "partly unsold": dropped(schedule),
            "below safety stock": schedule.below_safety,
        }
    counts = {state: int(ever(units).sum()) for state, units in states.items()}
    troubles = [f"{count(n, 'part')} {'is' if n == 1 else 'are'} {state}" for state, n in counts.items() if n]
    if troubles:
        return tone, f"{opening} {some_of(troubles)}."
    return Tone.GOOD, "The plan fits: all demand is met on time, within every limit."


def doubted(tone: Tone, text: str, alerts: int) -> tuple[Tone, str]:
    """No result that has an alert is good news."""
    if not alerts:
        return tone, text
    doubt = f"But this may be wrong: read the {'alert' if alerts == 1 else f'{alerts:,} alerts'} first."
    return Tone.CAUTION if tone is Tone.GOOD else tone, f"{text} {doubt}"


def total_cost(outcome: Outcome, schedule: Schedule) -> Iterator[str]:
    figures, total, word = outcome.figures, schedule.costs.total, cost_word(outcome.figures)
    kinds = [
        f"{COST_KINDS[kind].lower()} {amount(cost, total)}"
        for kind, cost in asdict(schedule.costs).items()
        if cost
    ]
    unpriced = " That puts no price on the shortage." if schedule.is_short else ""
    yield f"Total {word} {priced(total, figures)}{': ' if kinds else ''}{', '.join(kinds)}.{unpriced}"
    if not figures.is_money:
        yield "The score is not money: a holding or an overtime cost is not given."


def how_near_the_best(outcome: Outcome, schedule: Schedule) -> str:
    text = _how_short(outcome, schedule) if schedule.is_short else _how_cheap(outcome, schedule)
    return f"{text} {TIMED_OUT}" if outcome.search.timed_out else text


def gain_over_baseline(outcome: Outcome, subject: str = "this plan") -> Iterator[str]:
    """A schedule that does not fit is never called cheaper."""
    figures, schedule = outcome.figures, outcome.schedule
    if schedule is None:
        return
    simple, total = baseline(outcome.terms, outcome.whole_units), schedule.costs.total
    opening = f"Making each {figures.period}'s need in that {figures.period}"
    gain = simple.objective - total
    cost = f"{'cost' if figures.is_money else 'score'} {priced(simple.objective, figures)}"
    saves = f"{subject} saves {priced(gain, figures)} ({percent(gain / (simple.objective or 1))})"
    is_dearer = bool(gain > SMALLEST_GAP * simple.objective) and not schedule.is_short
    if simple.extra_hours:
        more = f", and {'cost' if figures.is_money else 'score'} {priced(gain, figures)} more" * is_dearer
        yield f"{opening} would not fit: it would lack {hours_up(simple.extra_hours)}{more}."
    elif simple.fit is Fit.BROKEN:
        yield f"{opening} would not fit: {some_of([breach.value for breach in simple.breaches], 2)}."
    elif simple.fit is Fit.SHORT:
        yield f"{opening} would leave demand or stock targets unmet{', too' * schedule.is_short}."
    elif is_dearer:
        yield f"{opening} would {cost}: {saves}."
    elif schedule.is_short or -gain > SMALLEST_GAP * total:
        yield f"{opening} would fit and {cost}, which the search did not match."
    else:
        yield f"{opening} would do as well as {subject}."


def _how_cheap(outcome: Outcome, schedule: Schedule) -> str:
    figures, total, bound = outcome.figures, schedule.costs.total, outcome.bound or 0.0
    word = cost_word(figures)
    if total - bound <= SMALLEST_GAP * total:
        return f"No plan{within_the_freeze(figures) or ' within these limits'} has a lower {word}."
    share = "" if outcome.gap is None else f" ({percent(outcome.gap)})"
    floor = f"No plan{within_the_freeze(figures)} has a {word} below {priced(bound, figures)}"
    if outcome.terms.has_lots:
        text = f"{floor}, the proven bound, so the gap to the best is at most {amount(total - bound)}{share}."
    else:
        added = "whole units and lot multiples" if figures.lot_multiple.any() else "whole units"
        text = f"{floor}, even in fractions of a unit; {added} add {amount(total - bound)}{share}."
    return text + _unavoidable(outcome)


def _how_short(outcome: Outcome, schedule: Schedule) -> str:
    if not outcome.is_proven_short:
        return f"It is not proven that nothing fits.{_look_longer(outcome)}"
    text = f"It is proven that no plan{within_the_freeze(outcome.figures)} meets everything"
    what = SHORTAGES[schedule.first_aim]
    # Only the tighter figure is given: the floor in fractions of a unit may be far below any real plan.
    gap = min((gap for gap in (outcome.gap, outcome.room_to_improve) if gap is not None), default=None)
    if gap is None or gap > USELESS_GAP:
        return f"{text}. It is not proven that so much {what} is unavoidable.{_look_longer(outcome)}"
    if gap <= SMALLEST_GAP:
        return f"{text}, and that none has less {what} by value and priority."
    if gap <= WIDE_GAP:
        return f"{text}. The {what} is within {percent(gap)} of the least possible."
    return (
        f"{text}. The {what} is at most {percent(gap)} above the least possible, and may be avoidable in "
        f"part.{_look_longer(outcome)}"
    )


def _unavoidable(outcome: Outcome) -> str:
    """Of a wide gap, or of one over a floor of zero."""
    gap, room = outcome.gap, outcome.room_to_improve
    if gap is not None and gap <= WIDE_GAP:
        return ""
    whole = "whole units and lots" if is_in_lots(outcome) else "whole units"
    if room is not None and room <= CLOSED_GAP:
        better = f"over {percent(room)} better" if room > SMALLEST_GAP else "better"
        return f" That is proven unavoidable: no plan in {whole} is {better}."
    if room is None or (gap is not None and room >= gap - CLOSED_GAP):
        return f" It is not proven that the gap is unavoidable.{_look_longer(outcome)}"
    near = f"the plan is within {percent(room)} of the best possible in {whole}"
    if room <= WIDE_GAP:
        return f" Nearly all of that is proven unavoidable: {near}."
    return f" Only some of that is proven unavoidable: {near}.{_look_longer(outcome)}"


def _look_longer(outcome: Outcome) -> str:
    return (
        ""
        if outcome.search.timed_out or outcome.options.effort == "thorough"
        else " --effort thorough looks longer."
    )
