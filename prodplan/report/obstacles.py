"""What stands in the way of a part that goes short or of a plant that has no plan, and what would cure it."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from prodplan.arrays import ever
from prodplan.planning.explain.bottlenecks import Shortfalls, beyond_hours, held_by_max_stock
from prodplan.planning.explain.lot_conflicts import lot_conflicts
from prodplan.planning.explain.obstacles import OF_BARS, Obstacle
from prodplan.planning.explain.room import NEGLIGIBLE, least_run
from prodplan.planning.explain.surprises import ranked_first_but_short
from prodplan.planning.groups import NONE
from prodplan.planning.model.terms import Terms, lead_months
from prodplan.planning.outcome import Outcome
from prodplan.plant.faults import some_of
from prodplan.report.wording import (
    EXAMPLES,
    FREEZE,
    bound_name,
    count,
    count_units,
    each_once,
    figure,
    hours,
    hours_up,
    name_parts,
    part_name,
    units_to_act_on,
    when,
)

BEYOND_HOURS = (
    Obstacle.LEAD_TIME,
    Obstacle.MAX_PRODUCTION,
    Obstacle.MAX_STOCK,
    Obstacle.LOT_OVER_MAX_PRODUCTION,
    Obstacle.LOT_OVER_MAX_STOCK,
)
OF_HOURS = (Obstacle.MACHINE, Obstacle.NO_ROOM_FOR_A_RUN, Obstacle.TOTAL_OVERTIME)
CURES = {
    Obstacle.LEAD_TIME: "Enter orders already under way as receipts, find stock, or shorten the lead_time.",
    Obstacle.MAX_PRODUCTION: "Raise {most}, or bring units in as receipts.",
    Obstacle.MAX_STOCK: "Raise {most} or max_stock.",
    Obstacle.LOT_OVER_MAX_PRODUCTION: "Raise {most}, or lower {lot}.",
    Obstacle.LOT_OVER_MAX_STOCK: "Raise max_stock, or lower {lot}.",
    Obstacle.LONG_RUN: "Check the times in Routing, or give the machine more hours.",
    Obstacle.NO_SINGLE_CAUSE: "Look at the lots and limits of the part and its components.",
}
OPENINGS = {
    Obstacle.LONG_RUN: "No run fits in time for",
    Obstacle.NO_SINGLE_CAUSE: "With more hours, the plan found is still short of",
}
WITH_THE_HOURS = "With those hours added, the plan found is short of"
BY_CHOICE = "Allowed at its price, which the plan pays rather than make more."


class Obstacles:
    """Words for what a part meets in a month."""

    def __init__(self, terms: Terms, whole_units: bool) -> None:
        self.terms, self.figures, self._whole_units = terms, terms.figures, whole_units
        self._least_run = least_run(terms, whole_units)

    def clause(self, obstacle: int, part: int, month: int, machine: int) -> str:
        """It follows a colon, and has no full stop."""
        figures, then = self.figures, when(self.figures, month)
        name = figures.machines[machine] if machine != NONE else ""
        match Obstacle(obstacle):
            case Obstacle.LEAD_TIME:
                lead = int(figures.lead_time[part])
                until = f"before {when(figures, lead)}" if lead < len(figures.months) else "within the plan"
                return f"with a lead_time of {count(lead, figures.period)}, nothing new arrives {until}"
            case Obstacle.MAX_PRODUCTION:
                return f"{self._most(part, month)} allows too little"
            case Obstacle.MAX_STOCK:
                cap = "max_stock" if figures.max_stock[part].any() else "a max_stock of 0"
                return (
                    f"{self._most(part, month)} allows too little, and {cap} forbids building further ahead"
                )
            case Obstacle.LOT_OVER_MAX_PRODUCTION:
                most = (
                    f"{self._most(part, month)} allows {figure(figures.max_production[part, month])} in "
                    f"{then}"
                )
                if self._least_run[part, month] <= figures.max_production[part, month]:
                    return f"{most}, which leaves no room for a further lot ({self._lot_field(part, month)})"
                return f"{self._lot(part, month)}, and {most}"
            case Obstacle.LOT_OVER_MAX_STOCK:
                arrival = min(month + int(figures.lead_time[part]), len(figures.months) - 1)
                cap = (
                    f"the max_stock of {figure(figures.max_stock[part, arrival])} in {when(figures, arrival)}"
                )
                return f"{self._lot(part, month)}, and that does not fit under {cap}"
            case Obstacle.LONG_RUN:
                return self._long_run(part, month, machine)
            case Obstacle.WHOLE_UNITS:
                return "fractions of a unit would meet this, but no way was found in whole units"
            case Obstacle.MACHINE:
                return (
                    f"{name} {'is full' if figures.all_hours[machine, month] else 'has no hours'} in {then}"
                )
            case Obstacle.NO_ROOM_FOR_A_RUN:
                return f"{name} has too few hours left in {then} for another run or lot"
            case Obstacle.TOTAL_OVERTIME:
                return f"{name} needs more overtime in {then} than total_overtime_limit leaves"
            case Obstacle.NO_SINGLE_CAUSE:
                return f"no single limit is in the way, but no plan was found that makes more by {then}"

    def cure(self, obstacle: int, part: int, month: int) -> str:
        if (most := self._most(part, month)) == FREEZE and "{most}" in CURES[Obstacle(obstacle)]:
            return f"Freeze fewer {self.figures.period}s, or raise the frozen quantity."
        return CURES[Obstacle(obstacle)].format(most=most, lot=self._lot_field(part, month))

    def _most(self, part: int, month: int) -> str:
        return bound_name(self.figures, "max_production", part, month)

    def _lot_field(self, part: int, month: int) -> str:
        in_multiples = self._whole_units and self.figures.lot_multiple[part] > 0
        return some_of(
            ["min_lot"] * bool(self.terms.min_lot[part, month]) + ["lot_multiple"] * bool(in_multiples)
        )

    def _lot(self, part: int, month: int) -> str:
        return (
            f"a run takes at least {count_units(self._least_run[part, month])} "
            f"({self._lot_field(part, month)})"
        )

    def _long_run(self, part: int, month: int, machine: int) -> str:
        figures, routes = self.figures, self.figures.routes
        own = (routes.part[routes.of_operation] == part) & (routes.machine == machine)
        taken = routes.setup_hours[own] + routes.hours[own] * self._least_run[part, month]
        setup = routes.setup_hours[own][taken.argmin()]
        regular, total = figures.regular_hours[machine, month], figures.total_overtime_limit[month]
        allowed = min(figures.all_hours[machine, month], regular + total)
        what = "the least run with its set-up" if setup else f"the least run ({self._lot_field(part, month)})"
        what, length = ("the set-up", setup) if setup >= allowed else (what, taken.min())
        return (
            f"{what} takes {hours_up(length)} on {figures.machines[machine]}, which has {hours(allowed)} in "
            f"{when(figures, month)}"
        )


def shortfall_reasons(outcome: Outcome, shortfalls: Shortfalls) -> list[str]:
    """One for each entry."""
    words, figures = Obstacles(outcome.terms, outcome.whole_units), outcome.figures

    def sentence(obstacle: int, culprit: int, month: int, machine: int, is_own: int, is_must: int) -> str:
        clause = words.clause(obstacle, culprit, month, machine)
        if not is_own:
            clause = f"it waits for {part_name(figures, culprit)}: {clause}"
        if not is_must:
            return BY_CHOICE if obstacle == Obstacle.NO_SINGLE_CAUSE else f"Allowed at its price: {clause}."
        if obstacle in BEYOND_HOURS:
            return f"More hours cannot cure all of it: {clause}."
        return f"{clause}." if is_own and obstacle in OF_HOURS else f"{clause[0].upper()}{clause[1:]}."

    is_own = shortfalls.culprit == shortfalls.part
    culprit = np.where(is_own & np.isin(shortfalls.obstacle, OF_HOURS), NONE, shortfalls.culprit)
    where = shortfalls.blocked_month, shortfalls.machine
    return each_once(sentence, shortfalls.obstacle, culprit, *where, 1 * is_own, 1 * (shortfalls.missing > 0))


def what_else_cures(outcome: Outcome, shortfalls: Shortfalls) -> list[str]:
    """A sentence for each kind of obstacle that is not simply a lack of hours."""
    kinds, is_elsewhere = [(shortfalls, obstacle) for obstacle in BEYOND_HOURS], False
    if outcome.cured is not None:
        remaining = beyond_hours(outcome)
        is_short_now = np.isin(remaining.part, shortfalls.part[shortfalls.missing > 0])
        if outcome.cure.any():
            is_elsewhere = not is_short_now.all()
        else:  # with no hours to add, another plan's shortages are not the reader's
            remaining = replace(remaining, missing=remaining.missing * is_short_now)
        kinds = [(remaining, obstacle) for obstacle in (*BEYOND_HOURS, Obstacle.NO_SINGLE_CAUSE)]
    sentences = [
        text
        for found, obstacle in kinds
        for text in _of_a_kind(outcome, found, obstacle, WITH_THE_HOURS if is_elsewhere else "")
    ]
    if is_elsewhere and sentences:
        sentences[0] += " Planning again with the hours may leave other parts short instead."
    sentences += _of_a_kind(outcome, shortfalls, Obstacle.LONG_RUN)
    return [*sentences, *_raise_max_stock(outcome), *_check_priorities(outcome)]


def _of_a_kind(
    outcome: Outcome, shortfalls: Shortfalls, obstacle: Obstacle, opening: str = ""
) -> Iterator[str]:
    """With the worst part as the example."""
    sizes = shortfalls.missing * outcome.terms.weight[shortfalls.part] * (shortfalls.obstacle == obstacle)
    if not sizes.any():
        return
    words, figures = Obstacles(outcome.terms, outcome.whole_units), outcome.figures
    by_part = np.bincount(shortfalls.part, sizes, len(figures.parts)).astype(np.float64)
    worst = (sizes * (shortfalls.part == by_part.argmax())).argmax()
    columns = shortfalls.part, shortfalls.culprit, shortfalls.blocked_month, shortfalls.machine
    part, culprit, month, machine = (int(column[worst]) for column in columns)
    names, is_alone = name_parts(figures, by_part), np.count_nonzero(by_part) == 1
    opening = f"{opening or OPENINGS.get(obstacle, 'More hours cannot cure all the shortage of')} {names}"
    if culprit != part:
        opening += f". {'It' if is_alone else figures.parts[part]} waits for {part_name(figures, culprit)}"
    elif not is_alone:
        opening += f". For {figures.parts[part]}"
    yield (
        f"{opening}: {words.clause(obstacle, culprit, month, machine)}. "
        f"{words.cure(obstacle, culprit, month)}"
    )


def late_for_components(outcome: Outcome, shortfalls: Shortfalls) -> Iterator[str]:
    """The component and the machine behind the worst of the parts that wait for one."""
    words, figures = Obstacles(outcome.terms, outcome.whole_units), outcome.figures
    waits = np.flatnonzero((shortfalls.culprit != shortfalls.part) & np.isin(shortfalls.obstacle, OF_HOURS))
    waits = waits[
        np.argsort(-(shortfalls.missing * outcome.terms.weight[shortfalls.part])[waits], kind="stable")
    ]
    worst = waits[np.sort(np.unique(shortfalls.part[waits], return_index=True)[1])]
    columns = (
        shortfalls.part,
        shortfalls.obstacle,
        shortfalls.culprit,
        shortfalls.blocked_month,
        shortfalls.machine,
    )
    chains = [
        f"{figures.parts[part]} waits for {part_name(figures, culprit)}, as "
        f"{words.clause(obstacle, culprit, *where)}"
        for part, obstacle, culprit, *where in zip(
            *(column[worst[:EXAMPLES]].tolist() for column in columns), strict=True
        )
    ]
    if chains:
        rest = f"; the Shortages sheet has {len(worst) - EXAMPLES:,} more" if len(worst) > EXAMPLES else ""
        yield f"Chase the components: {'; '.join(chains)}{rest}."


def lots_that_cannot_fit(terms: Terms, whole_units: bool) -> list[str]:
    """A sentence for each kind of conflict, with its first part as the example."""
    figures, conflicts = terms.figures, lot_conflicts(terms, whole_units)
    sentences = []
    for bar, obstacle in OF_BARS.items():
        if not (alike := [conflict for conflict in conflicts if conflict.bar is bar]):
            continue
        words, (part, month, _, machine) = Obstacles(terms, whole_units), alike[0]
        names = name_parts(figures, np.bincount([conflict.part for conflict in alike]) > 0)
        example = f". For {figures.parts[part]}" if len(alike) > 1 else ""
        clause = words.clause(obstacle, part, month, machine)
        sentences.append(
            f"No run fits in time for {names}{example}: {clause}. {words.cure(obstacle, part, month)}"
        )
    return sentences


def lacking_components(outcome: Outcome) -> Iterator[str]:
    """Those that firm production cannot have, whatever the hours."""
    figures, lacking = outcome.figures, outcome.relaxation.lacking
    if lacking is None or not lacking.any():
        return
    words, total = Obstacles(outcome.terms, outcome.whole_units), lacking.sum(axis=1)
    ranked = np.argsort(-total * outcome.terms.weight, kind="stable")[: np.count_nonzero(total)]
    total = units_to_act_on(figures, outcome.whole_units, total)
    for part in ranked[:EXAMPLES].tolist():
        first = int((lacking[part] > 0).argmax())
        start = first - int(lead_months(figures)[part])
        obstacle = Obstacle.LEAD_TIME if start < 0 else Obstacle.MAX_PRODUCTION
        parents = figures.bill.above(np.arange(len(total)) == part) & ever(figures.min_production)
        since = "in" if np.count_nonzero(lacking[part]) == 1 else "first in"
        yield (
            f"Firm production of {name_parts(figures, parents)} lacks {count_units(total[part])} of "
            f"{part_name(figures, part)}, {since} {when(figures, first)}: "
            f"{words.clause(obstacle, part, max(start, 0), NONE)}. "
            f"{words.cure(obstacle, part, max(start, 0))}"
        )
    if len(rest := ranked[EXAMPLES:]):
        yield f"It also lacks {some_of(list(map(partial(part_name, figures), rest.tolist())), 12)}."


def why_no_plan(outcome: Outcome) -> list[str]:
    """What is in the way of firm production, other than hours."""
    return [*lacking_components(outcome), *lots_that_cannot_fit(outcome.terms, outcome.whole_units)]


def _raise_max_stock(outcome: Outcome) -> Iterator[str]:
    figures, held = outcome.figures, held_by_max_stock(outcome)
    if (at_zero := held & (figures.max_stock.max(axis=1) < NEGLIGIBLE)).any():
        yield (
            f"A max_stock of 0 forbids all stock of {name_parts(figures, at_zero)}, so earlier hours go "
            "unused and the shortage grows. If 0 stands for no maximum, clear the cell."
        )
    if (held := held & ~at_zero).any():
        yield f"Or raise the max_stock of {name_parts(figures, held)}, so that earlier hours can be used."


def _check_priorities(outcome: Outcome) -> Iterator[str]:
    figures = outcome.figures
    if outcome.schedule and (first := ranked_first_but_short(outcome.terms, outcome.schedule)).any():
        yield (
            f"Check the priorities: the plan is short of {name_parts(figures, first)}, with a priority of "
            f"1. That is the lowest, and {figure(figures.priority.max())} counts the most. If 1 means the "
            "most urgent, turn the numbers round."
        )
