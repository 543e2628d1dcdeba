"""All that the workbook, the page and the terminal say about one plan, each piece worked out once."""

from dataclasses import dataclass
from functools import cached_property

from prodplan.arrays import ever
from prodplan.planning.explain.bottlenecks import Shortfalls, find_shortfalls
from prodplan.planning.explain.reasons import BuiltAhead, built_ahead
from prodplan.planning.explain.room import is_cure_confirmed
from prodplan.planning.model.schedule import Schedule
from prodplan.planning.outcome import Outcome
from prodplan.report.obstacles import late_for_components, what_else_cures, why_no_plan
from prodplan.report.origin import origin
from prodplan.report.plan import actions, findings, parts, shortages, supply
from prodplan.report.plan.assumptions import assumptions
from prodplan.report.plan.causes import early_reasons
from prodplan.report.plan.loads import Loads, overtime_to_book
from prodplan.report.plan.totals import cost_table, months_table
from prodplan.report.summary import Summary, Tone
from prodplan.report.table import Table
from prodplan.report.warnings import plan_alerts, plan_notices
from prodplan.report.wording import amount, cost_word, hours, money, scope

MOST_MONTHS_AT_A_GLANCE = 6
MOST_LETTERS_BESIDE_A_TABLE = 600  # on one screen, where what to do matters more
NOTHING_TO_DO = "there is no overtime to book and nothing to build ahead."


@dataclass(frozen=True, eq=False)
class PlanContent:
    outcome: Outcome

    @cached_property
    def loads(self) -> Loads:
        return Loads(self.outcome)

    @cached_property
    def alerts(self) -> list[str]:
        return plan_alerts(self.outcome)

    @cached_property
    def notices(self) -> list[str]:
        return plan_notices(self.outcome)

    @cached_property
    def summary(self) -> Summary:
        outcome, figures, schedule = self.outcome, self.outcome.figures, self.outcome.schedule
        if schedule is None:
            return self._summary_without_plan()
        tone, verdict = findings.doubted(*findings.verdict(outcome, schedule), len(self.alerts))
        months = months_table(figures, schedule)
        cures = self._cures(schedule)
        to_do = [*cures, *self._actions(schedule)] or [self._nothing_to_do()]
        has_room = len(months) <= MOST_MONTHS_AT_A_GLANCE
        has_room &= sum(map(len, [*to_do, *self.notices])) <= MOST_LETTERS_BESIDE_A_TABLE
        return Summary(
            title=f"Production plan: {figures.name}",
            scope=scope(figures),
            tone=tone,
            verdict=verdict,
            findings=[
                *shortages.how_late(outcome, schedule),
                *findings.total_cost(outcome, schedule),
                *findings.gain_over_baseline(outcome),
                findings.how_near_the_best(outcome, schedule),
                origin(outcome),
            ],
            actions=to_do,
            never_cut=cures[:2],
            headlines=self._headlines(schedule),
            tables=[cost_table(figures, schedule), months],
            at_a_glance=[months.brief()] if has_room and tone is Tone.GOOD else [],
            alerts=self.alerts,
            warnings=self.notices,
            assumptions=list(assumptions(outcome)),
        )

    @cached_property
    def decisions(self) -> list[Table]:
        """The schedule, and what it leaves short."""
        figures, schedule = self.outcome.figures, self.outcome.schedule
        if schedule is None:
            return []
        short = (
            [shortages.shortages_table(self.outcome, schedule, self._shortfalls)] if self._shortfalls else []
        )
        return [parts.schedule_table(figures, schedule, self._lots), *short]

    @cached_property
    def details(self) -> list[Table]:
        """Those that have any rows."""
        figures, schedule = self.outcome.figures, self.outcome.schedule
        if schedule is None:
            return []
        tables = [
            self.loads.overtime(schedule),
            self.loads.bottlenecks(),
            parts.built_ahead_table(figures, self._lots, self._reasons),
            parts.setups_table(self.outcome.terms, schedule),
            parts.routes_table(figures, schedule),
            supply.purchases_table(figures, schedule),
            supply.components_table(figures, schedule),
        ]
        return list(filter(len, tables))

    @cached_property
    def _shortfalls(self) -> Shortfalls:
        return find_shortfalls(self.outcome)

    @cached_property
    def _lots(self) -> BuiltAhead:
        return built_ahead(self.outcome)

    @cached_property
    def _reasons(self) -> list[str]:
        return early_reasons(self.outcome.figures, self._lots)

    def _summary_without_plan(self) -> Summary:
        outcome, figures = self.outcome, self.outcome.figures
        causes, find = why_no_plan(outcome), list(actions.find_hours(outcome, "make room"))
        cause = "Firm quantities (min_production, fixed_production) "
        if outcome.relaxation.lacking is not None:
            cause += "need components that cannot be there in time, whatever the hours."
        elif find:
            cause += "need more hours than the machines have, overtime included."
        else:
            cause += "cannot be made in runs that keep every limit."
        tone, verdict = findings.doubted(
            Tone.BAD, "No plan: firm production alone does not fit.", len(self.alerts)
        )
        return Summary(
            title=f"Production plan: {figures.name}",
            scope=scope(figures),
            tone=tone,
            verdict=verdict,
            findings=[cause, origin(outcome)],
            actions=[*find, *causes, *actions.lower_firm_production(outcome)],
            never_cut=[*find, *causes[:1]],
            tables=list(filter(len, [self.loads.bottlenecks()])),
            alerts=self.alerts,
            warnings=self.notices,
            assumptions=list(assumptions(outcome)),
        )

    def _cures(self, schedule: Schedule) -> list[str]:
        if not schedule.is_short:
            return []
        cured, purpose = self.outcome.cured, "cut the shortage"
        if cured is not None and not is_cure_confirmed(self.outcome):
            purpose = "try for less shortage"
        elif cured is not None:
            purpose = "cure all that hours can" if cured.is_short else "cure the shortage"
        return [
            *actions.find_hours(self.outcome, purpose),
            *what_else_cures(self.outcome, self._shortfalls),
            *actions.raise_total_overtime(self.outcome, schedule),
        ]

    def _actions(self, schedule: Schedule) -> list[str]:
        outcome, figures = self.outcome, self.outcome.figures
        return [
            *shortages.short_parts(outcome, schedule),
            *late_for_components(outcome, self._shortfalls),
            *supply.first_orders(figures, schedule),
            *actions.book_overtime(figures, schedule),
            *actions.build_ahead(outcome, self._lots, self._reasons),
            *actions.dearer_routes(figures, schedule),
            *actions.free_up_hours(self.loads, schedule),
        ]

    def _nothing_to_do(self) -> str:
        if self.alerts:
            return f"Settle every alert before acting on this plan. As the plant was read, {NOTHING_TO_DO}"
        return f"Release the schedule: {NOTHING_TO_DO}"

    def _headlines(self, schedule: Schedule) -> dict[str, str]:
        figures, total = self.outcome.figures, schedule.costs.total
        headlines = {
            f"Total {cost_word(figures)}": money(total, figures) if figures.is_money else amount(total),
            "Overtime": hours(overtime_to_book(schedule).sum()),
            "Parts built ahead": f"{len(set(self._lots.part.tolist())):,}",
            "Parts late": f"{ever(schedule.late).sum():,}",
        }
        if self.loads.missing.any():
            headlines["Hours missing"] = hours(self.loads.missing.sum())
        return headlines
