"""All that the workbook, the page, the terminal and the JSON say about a review."""

from collections.abc import Iterator
from dataclasses import asdict, dataclass, replace
from functools import cached_property

import numpy as np

from prodplan.arrays import Floats
from prodplan.planning.outcome import PlanStatus
from prodplan.planning.study.appraisal import TOLERANCE, Fit
from prodplan.planning.study.review import Review
from prodplan.plant.faults import some_of
from prodplan.report.differences import differences_table, largest_differences, what_goes_short
from prodplan.report.document import Document, totals_document
from prodplan.report.origin import origin
from prodplan.report.plan.assumptions import assumptions
from prodplan.report.plan.findings import doubted
from prodplan.report.review import tables
from prodplan.report.review.limits import MENDS, BrokenLimit, broken_limits, limits_table
from prodplan.report.summary import Summary, Tone
from prodplan.report.table import Table, pick
from prodplan.report.warnings import plan_alerts, plan_notices
from prodplan.report.wording import cost_word, count, hours_up, percent, priced, scope, when

MOST_BROKEN_SHOWN = 5


@dataclass(frozen=True, eq=False)
class ReviewContent:
    review: Review

    @cached_property
    def broken(self) -> list[BrokenLimit]:
        return list(broken_limits(self.review.best.terms, self.review.own))

    @cached_property
    def summary(self) -> Summary:
        review, figures = self.review, self.review.best.figures
        alerts = [*plan_alerts(review.best), *review.given.alerts, *self._gaps()]
        tone, verdict = doubted(*self._verdict(), len(alerts))
        beside = tables.side_by_side(review)
        return Summary(
            title=f"Review of {review.given.source}: {figures.name}",
            scope=scope(figures),
            tone=tone,
            verdict=verdict,
            findings=[*self._findings(), origin(review.best)],
            actions=(actions := list(self._actions())),
            never_cut=actions[:1],
            headlines=self._headlines(),
            tables=[beside],
            at_a_glance=[beside],
            alerts=alerts,
            warnings=[*review.given.notices, *plan_notices(review.best)],
            assumptions=[
                f"The quantities are those of {review.given.source}. Their routes and overtime, and any "
                "demand that is dropped, were chosen as well as they can be.",
                "Hours beyond all limits are priced at the machine's dearest overtime tier.",
                *assumptions(review.best),
            ],
        )

    @cached_property
    def tables(self) -> list[Table]:
        """Those that have any rows."""
        review, figures, own = self.review, self.review.best.figures, self.review.own.schedule
        found = [limits_table(self.broken, figures.period), tables.shortages(figures, own)]
        if review.best.schedule is not None:
            table = differences_table(figures, review.best.schedule.make, self._to_best, "Yours", "Best plan")
            found.append(replace(table, caption="Where the best plan differs, the largest by value first."))
        found += [tables.machines(figures, own), tables.quantities(figures, own), tables.routes(figures, own)]
        return list(filter(len, found))

    def document(self) -> Document:
        own, summary = self.review.own, self.summary
        return {
            "schedule": {
                "status": own.fit.value,
                "objective": own.objective,
                "costs": asdict(own.costs),
                "shortage": {
                    "late": own.schedule.weighted_late,
                    "below_target": own.schedule.weighted_below_target,
                    "extra_hours": own.extra_hours,
                },
                "broken": [each.sentence for each in self.broken],
            },
            "best": totals_document(self.review.best),
            "months": list(self.review.best.figures.months),
            "alerts": list(summary.alerts),
            "warnings": [*summary.alerts, *summary.warnings],
        }

    @cached_property
    def _to_best(self) -> Floats:
        own, best = self.review.own.schedule, self.review.best.schedule
        difference = (best or own).make - own.make
        return np.where(np.abs(difference) > TOLERANCE * (1 + own.make), difference, 0.0)

    def _verdict(self) -> tuple[Tone, str]:
        own, short = self.review.own, what_goes_short(self.review.best.terms, self.review.own.schedule)
        if own.fit is Fit.BROKEN:
            return Tone.BAD, f"This schedule cannot be run: it breaks {count(len(self.broken), 'limit')}."
        if own.fit is Fit.SHORT:
            return Tone.BAD, f"This schedule keeps every limit, but goes short: {short}."
        if short:
            return Tone.CAUTION, f"This schedule fits, by going short where that has a price: {short}."
        return Tone.GOOD, "This schedule fits: all demand is met on time, within every limit."

    def _findings(self) -> Iterator[str]:
        own, best, figures = self.review.own, self.review.best, self.review.best.figures
        if short := what_goes_short(best.terms, own.schedule):
            also = f"Even if it could be run, it would leave {short}. " if self.broken else ""
            yield f"{also}{tables.worst_shortages(figures, own.schedule)}"
        word, cost = cost_word(figures), priced(own.objective, figures)
        if best.schedule is None:
            yield f"Its {word} is {cost}. There is no best plan: firm production alone does not fit."
            return
        best_cost, more = best.schedule.costs.total, own.objective - best.schedule.costs.total
        best_short = what_goes_short(best.terms, best.schedule)
        if not self._to_best.any():
            yield f"Its {word} is {cost}, and no better plan was found."
        elif own.fit is Fit.FITS and more <= TOLERANCE * (1 + best_cost):
            yield f"Its {word} is {cost}, the same as the best plan's."
        elif own.fit is Fit.FITS:
            share = f" ({percent(more / best_cost)})" if best_cost else ""
            yield f"Its {word} is {cost}, which is {priced(more, figures)}{share} more than the best plan's."
        else:
            how = f"leaves {best_short}" if best_short else "meets all demand on time"
            alike = (
                ""
                if more > 0 and best.status is PlanStatus.OPTIMAL
                else " The two figures cannot be compared."
            )
            yield (
                f"Its {word} is {cost}. The best plan keeps every limit and {how}, at "
                f"{priced(best_cost, figures)}.{alike}"
            )

    def _actions(self) -> Iterator[str]:
        own, best, figures = self.review.own, self.review.best.schedule, self.review.best.figures
        yield from (f"{each.sentence} {MENDS[each.limit]}" for each in self.broken[:MOST_BROKEN_SHOWN])
        if (rest := len(self.broken) - MOST_BROKEN_SHOWN) > 0:
            yield f"Mend the {rest:,} more that Broken limits lists."
        is_as_good = (
            own.fit is Fit.FITS and best is not None and own.objective <= best.costs.total * (1 + TOLERANCE)
        )
        if self._to_best.any() and not is_as_good:
            yield (
                f"The best plan differs in {count(int(self._to_best.any(axis=1).sum()), 'part')}. "
                f"By value, the most: {largest_differences(figures, self._to_best)}."
            )

    def _headlines(self) -> dict[str, str]:
        own, best, figures = self.review.own, self.review.best.schedule, self.review.best.figures
        headlines = {f"Your {cost_word(figures)}": priced(own.objective, figures)}
        if best is not None:
            headlines["Best plan"] = priced(best.costs.total, figures)
        headlines["Limits broken"] = f"{len(self.broken):,}"
        headlines["Parts late"] = f"{own.schedule.late.any(axis=1).sum():,}"
        return headlines | ({"Hours missing": hours_up(own.extra_hours)} if own.extra_hours else {})

    def _gaps(self) -> Iterator[str]:
        """What the schedule and the plant do not share, if it matters."""
        given, own, best = self.review.given, self.review.own.schedule, self.review.best
        figures = best.figures
        if not given.has_month.all():
            months = some_of([when(figures, month) for month in np.flatnonzero(~given.has_month).tolist()])
            yield f"{given.source} does not cover {months}, so nothing is made then. Add the quantities."
        is_needed = (own.late + own.lacking + own.below_target + own.below_safety + own.lost).any(axis=1)
        if absent := pick(figures.parts, np.flatnonzero(~given.has_part & is_needed)):
            yield f"{given.source} has no row for {some_of(absent)}, so none are made. Add a row for each."
        if unknown := [part for part, quantities in given.other_parts.items() if quantities.any()]:
            yield (
                f"{given.source} also makes {some_of(unknown)}, which Parts does not have, so no hours or "
                "costs are counted for that. Correct the code, or add the part to the plant."
            )
