"""Why a lot is made early, in words."""

import numpy as np

from prodplan.planning.explain.reasons import BuiltAhead, Cause
from prodplan.planning.groups import NONE
from prodplan.plant.fields import TIERS
from prodplan.plant.figures import Figures
from prodplan.report.wording import FREEZE, TIER_WORDS, bound_name, during, each_once, figure, part_name, when

WORDING = {
    Cause.MIN_PRODUCTION: "{least} asks for this much in {made}",
    Cause.MAX_PRODUCTION: "{most} allows no more in {due}",
    Cause.MULTIPLE: "It fills up the run to a multiple of {multiple} (lot_multiple)",
    Cause.MIN_LOT: "It fills up the run to its min_lot of {min_lot}",
    Cause.SPLIT_LOT: "Making it in {due} would leave a run under min_lot",
    Cause.CHEAPER_MONTH: "It is cheaper to make in {made} than in {due}, even after holding it",
    Cause.CLOSED_MACHINE: "{machine} has no hours in {due}",
    Cause.SETUP: "It is made early to save a set-up in {due}",
    Cause.TOTAL_OVERTIME: "{machine} would need more overtime in {due} than total_overtime_limit leaves",
    Cause.NO_ROOM_FOR_A_RUN: "{machine} has too few hours left in {due} for such a run",
    Cause.FULL_MACHINE: "{machine} is full in {due}",
    Cause.COMPONENT_AT_MAX_STOCK: "It uses up {component}, for which max_stock has no room",
    Cause.DEARER_OVERTIME: "Making it in {due} would take dearer {tier} overtime on {machine}",
    Cause.SHIFT: "Making it in {due} would take another whole shift of {tier} overtime on {machine}",
    Cause.COMPONENT_ON_HAND: "It uses up {component}, which would otherwise wait in stock",
    Cause.EARLIER_PLAN: "Changing the earlier plan would cost more (change_cost)",
    Cause.EQUAL_COST: "It costs no more to make it this early",
    Cause.WHOLE_UNITS: "It comes from rounding to whole units",
    Cause.NO_SINGLE_CAUSE: "No single limit is the cause: it comes from how the runs fit together",
}
FILLED = "The cause is the {peak}: work for it fills {machine} in {due}"
TAKEN_UP = "The cause is the {peak}: work for it takes up {machine} in {due}, where more would need "
BEHIND_A_PEAK = {
    Cause.DEARER_OVERTIME: TAKEN_UP + "dearer {tier} overtime",
    Cause.SHIFT: TAKEN_UP + "another whole shift",
}
OF_THE_PART = (Cause.MIN_PRODUCTION, Cause.MAX_PRODUCTION, Cause.MULTIPLE, Cause.MIN_LOT)


def early_reasons(figures: Figures, lots: BuiltAhead) -> list[str]:
    """One for each lot."""

    def sentence(
        cause: int,
        part: int,
        made: int,
        due: int,
        machine: int,
        tier: int,
        component: int,
        first: int,
        last: int,
    ) -> str:
        text = WORDING[Cause(cause)] if first == NONE else BEHIND_A_PEAK.get(Cause(cause), FILLED)
        if NONE not in (component, machine):
            text = f"It follows its component {{component}}. {text}"
        is_stop = first != NONE and not figures.all_hours[machine, first : last + 1].any()
        return f"{text}.".format(
            made=when(figures, made),
            due=when(figures, due),
            machine="" if machine == NONE else figures.machines[machine],
            tier=TIER_WORDS[TIERS[tier]],
            component=part_name(figures, component),
            least=_opening(bound_name(figures, "min_production", part, made)),
            most=_opening(bound_name(figures, "max_production", part, due)),
            multiple=figure(figures.lot_multiple[part]),
            min_lot=figure(figures.min_lot[part, made]),
            peak=f"{'stop' if is_stop else 'peak'} {during(figures, first, last)}",
        )

    part = np.where(np.isin(lots.cause, OF_THE_PART), lots.part, NONE)
    facts = lots.machine, lots.tier, lots.component, lots.peak_start, lots.peak_end
    return each_once(sentence, lots.cause, part, lots.month, lots.crowded, *facts)


def _opening(name: str) -> str:
    return name.capitalize() if name == FREEZE else name
