"""All that the workbook, the page and the terminal say about one plan, each piece worked out once."""

from collections.abc import Iterator
from dataclasses import asdict, dataclass, replace
from functools import cached_property

from prodplan.planning.explain.bottlenecks import Shortfalls, find_shortfalls
from prodplan.planning.explain.reasons import BuiltAhead, built_ahead
from prodplan.planning.model.schedule import SMALLEST_QUANTITY, Schedule
from prodplan.planning.outcome import Outcome
from prodplan.plant.faults import some_of
from prodplan.report.plan import parts
from prodplan.report.plan.actions import find_hours, lower_firm_production, plan_actions
from prodplan.report.plan.assumptions import assumptions
from prodplan.report.plan.loads import Loads, overtime_to_book
from prodplan.report.plan.totals import COST_KINDS, cost_table, months_table
from prodplan.report.summary import Summary, Tone
from prodplan.report.table import Table
from prodplan.report.wording import amount, cost_word, count, hours, hours_up, percent, priced, scope

MOST_MONTHS_AT_A_GLANCE = 6
SMALLEST_GAP = 1e-9


@dataclass(frozen=True, eq=False)
class PlanContent:
    outcome: Outcome

    @cached_property
    def loads(self) -> Loads:
        return Loads(self.outcome)

    @cached_property
    def summary(self) -> Summary:
        outcome, figures, schedule = self.outcome, self.outcome.figures, self.outcome.schedule
        without_plan = Summary(
            title=f"Production plan: {figures.name}",
            scope=scope(figures),
            tone=Tone.BAD,
            verdict="No plan: firm production alone does not fit.",
            findings=[
                "The min_production quantities need more hours than the machines have, overtime included."
            ],
            actions=[*find_hours(outcome, "make room"), *lower_firm_production(outcome)],
            warnings=outcome.warnings,
            assumptions=list(assumptions(outcome)),
        )
        if schedule is None:
            return replace(without_plan, tables=[self.loads.bottlenecks()])
        tone, verdict = _verdict(schedule)
        months = months_table(figures, schedule)
        has_room = tone is Tone.GOOD and len(outcome.warnings) <= 1 and len(months) <= MOST_MONTHS_AT_A_GLANCE
        return replace(
            without_plan,
            tone=tone,
            verdict=verdict,
            findings=list(_findings(outcome, schedule)),
            actions=plan_actions(outcome, schedule, self._shortfalls, self._lots),
            headlines=self._headlines(schedule),
            tables=[cost_table(figures, schedule), months],
            at_a_glance=[months] if has_room else [],
        )

    @cached_property
    def decisions(self) -> list[Table]:
        """The schedule, and what it leaves short."""
        figures, schedule = self.outcome.figures, self.outcome.schedule
        if schedule is None:
            return []
        shortages = parts.shortages_table(figures, schedule, self._shortfalls)
        return [parts.schedule_table(figures, schedule), *filter(len, [shortages])]

    @cached_property
    def details(self) -> list[Table]:
        """Those that have any rows."""
        figures, schedule = self.outcome.figures, self.outcome.schedule
        if schedule is None:
            return []
        tables = [
            self.loads.overtime(schedule),
            self.loads.bottlenecks(),
            parts.built_ahead_table(figures, self._lots),
            parts.routes_table(figures, schedule),
        ]
        return list(filter(len, tables))

    @cached_property
    def _shortfalls(self) -> Shortfalls:
        return find_shortfalls(self.outcome)

    @cached_property
    def _lots(self) -> BuiltAhead:
        return built_ahead(self.outcome)

    def _headlines(self, schedule: Schedule) -> dict[str, str]:
        figures = self.outcome.figures
        headlines = {
            f"Total {cost_word(figures)}": amount(schedule.costs.total),
            "Overtime": hours(overtime_to_book(schedule).sum()),
            "Parts built ahead": f"{len(set(self._lots.part.tolist())):,}",
            "Parts late": f"{schedule.late.any(axis=1).sum():,}",
        }
        if self.loads.missing.any():
            headlines["Hours missing"] = hours_up(self.loads.missing.sum())
        return headlines


def _verdict(schedule: Schedule) -> tuple[Tone, str]:
    late, dropped = schedule.late > 0, schedule.lost > SMALLEST_QUANTITY
    if schedule.is_short:
        tone, opening = Tone.BAD, "Short: not everything fits."
        states = {"late": late, "below the stock target": parts.under_target(schedule) > 0}
    else:
        tone, opening = Tone.CAUTION, "The plan fits, by going short where that has a price."
        states = {"late": late, "partly unsold": dropped, "below safety stock": schedule.below_safety > 0}
    counts = {state: int(flags.any(axis=1).sum()) for state, flags in states.items()}
    troubles = [f"{count(n, 'part')} {'is' if n == 1 else 'are'} {state}" for state, n in counts.items() if n]
    if troubles:
        return tone, f"{opening} {some_of(troubles)}."
    return Tone.GOOD, "The plan fits: all demand is met on time, within every limit."


def _findings(outcome: Outcome, schedule: Schedule) -> Iterator[str]:
    figures, total = outcome.figures, schedule.costs.total
    word = cost_word(figures)
    kinds = [
        f"{COST_KINDS[kind].lower()} {amount(cost, total)}"
        for kind, cost in asdict(schedule.costs).items()
        if cost
    ]
    yield f"Total {word} {priced(total, figures)}{': ' if kinds else ''}{', '.join(kinds)}."
    if not figures.is_money:
        yield "The score is not money: a holding or an overtime cost is not given."
    bound = outcome.bound or 0.0
    if schedule.is_short:
        in_fractions = (
            f" In fractions of a unit the {word} would be {amount(bound)}." if bound != total else ""
        )
        yield f"Cutting the shortage comes first. The {word} puts no price on it.{in_fractions}"
    elif total - bound > SMALLEST_GAP * total:
        share = f" ({percent(total / bound - 1)})" if bound > 0 else ""
        yield (
            f"No plan has a {word} below {priced(bound, figures)}, even in fractions of a unit; "
            f"whole units add {amount(total - bound)}{share}."
        )
    else:
        yield f"No plan within these limits has a lower {word}."
