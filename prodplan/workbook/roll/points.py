"""What a planner should look at in next month's workbook."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from prodplan.plant.faults import quoted, some_of
from prodplan.plant.next_period import UNKNOWN
from prodplan.plant.roll import Roll
from prodplan.workbook.layout import LAYOUTS
from prodplan.workbook.roll.copy import Copy


@dataclass
class Sacrifices:
    """What the edit could not keep as it was."""

    set_aside: dict[str, str] = field(default_factory=dict)  # for a sheet written afresh, the old one's name
    formulas_ended: list[str] = field(default_factory=list)
    formulas_on_demand: list[str] = field(default_factory=list)


def points_about_the_plant(roll: Roll) -> Iterator[str]:
    first, last, new = roll.before.months[0], roll.before.months[-1], roll.after.months[-1]
    yield from (*roll.before.alerts, *roll.plan.alerts)
    if roll.unplanned:
        yield f"{roll.plan.source} has no row for {some_of(roll.unplanned)}, so none were taken to be made."
    if unknown := [part for part, quantities in roll.plan.other_parts.items() if quantities[0]]:
        yield f"{roll.plan.source} also makes {some_of(unknown)}, which Parts lacks. That is left out."
    if roll.overdrawn:
        yield f"In {first} the plan uses more of {some_of(roll.overdrawn)} than there are. Count again."
    name = f" Its name is a stand-in, so type the right one over {quoted(new)}." * new.startswith(UNKNOWN)
    yield f"Fill in the demand of {new}, and bring that of the other {roll.before.period}s up to date.{name}"
    yield (
        f"opening_stock is what the plan leaves at the end of {first}. Replace it with the stock that was "
        "counted, by hand or with --stock."
    )
    if roll.owing:
        yield f"opening_stock is below zero, for orders that are still owed, for {some_of(roll.owing)}."
    if roll.owing_as_demand:
        yield (
            f"What is still owed of {some_of(roll.owing_as_demand)} was added to the demand of "
            f"{roll.after.months[0]}, since the stock is kept for assemblies."
        )
    if roll.under_way:
        yield f"What is still under way is now receipts in Parts by month: {some_of(roll.under_way)}."
    if roll.beyond_horizon:
        yield (
            f"What was started in {first} of {some_of(roll.beyond_horizon)} arrives after {new}. Enter it as "
            "receipts once the plan reaches that far."
        )
    if titles := [layout.title for layout in LAYOUTS if layout.attribute in roll.repeated]:
        yield f"Where {some_of(titles)} had no figure for {new}, it repeats that of {last}. Correct it."
    kept = {scenario.name for scenario in roll.after.scenarios}
    if gone := [quoted(scenario.name) for scenario in roll.before.scenarios if scenario.name not in kept]:
        yield f"These scenarios changed only {first}, and went with it: {some_of(gone)}."
    if roll.totals_spent:
        yield (
            f"total_required was for the old months, so it is cleared for {some_of(roll.totals_spent)}. What "
            f"it added to their demand stays due in {last}."
        )


def points_about_the_copy(copy: Copy, sacrifices: Sacrifices) -> Iterator[str]:
    if not copy.has_looks:
        yield "This workbook has the old one's values, without its formats, notes and formulas."
    for title, old in sacrifices.set_aside.items():
        yield (
            f"{title} could not be changed in its own layout, so it is a clean sheet. Yours is kept as "
            f"{quoted(old)}, which is not read."
        )
    if sacrifices.formulas_ended:
        yield f"These cells had a formula, and now have a value: {some_of(sacrifices.formulas_ended)}."
    if sacrifices.formulas_on_demand:
        yield (
            "These formulas look at Demand, where each month has moved up by one, and will change when Excel "
            f"calculates them: {some_of(sacrifices.formulas_on_demand)}."
        )
    if copy.fragile:
        yield f"The old workbook's {some_of(copy.fragile)} may have changed or gone in this copy."
