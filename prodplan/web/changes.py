"""The list of changes that the page builds up. It is a scenario's list, and means the same."""

from collections import deque
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, field

from prodplan.plant.changes import apply_scenario
from prodplan.plant.checks import scenario_faults
from prodplan.plant.faults import PlantError
from prodplan.plant.fields import TIERS
from prodplan.plant.figures import Figures
from prodplan.plant.model import Plant
from prodplan.plant.scenario import Change, Scenario

Changes = tuple[Change, ...]

PRESENT = "as it stands"
MOST_UNDOS = 200


@dataclass
class History:
    present: Changes = ()
    past: deque[Changes] = field(default_factory=lambda: deque(maxlen=MOST_UNDOS))
    future: list[Changes] = field(default_factory=list)

    def move_to(self, changes: Changes) -> None:
        if changes != self.present:
            self.past.append(self.present)
            self.present, self.future = changes, []

    def undo(self) -> None:
        if self.past:
            self.future.append(self.present)
            self.present = self.past.pop()

    def redo(self) -> None:
        if self.future:
            self.past.append(self.present)
            self.present = self.future.pop()


def with_changes(changes: Changes, further: Iterable[Change]) -> Changes:
    """They go last, and take the place of those that they make idle."""
    for new in by_tier(further):
        last = next((old for old in reversed(changes) if old.field == new.field and _overlap(old, new)), None)
        if new.set is not None:
            changes = tuple(old for old in changes if not _covers(new, old))
        elif last and _covers(new, last) and _covers(last, new) and min(last.add or 0, new.add or 0) > 0:
            at = len(changes) - 1 - changes[::-1].index(last)
            changes = changes[:at] + changes[at + 1 :]
            new = new.model_copy(update={"add": round((last.add or 0) + (new.add or 0), 9)})
        changes += (new,)
    return changes


def with_plant_wide(changes: Changes, figure: str, new: Change | None) -> Changes:
    """In place of the figure's others for the whole plant. It goes first, so that a typed figure stands."""
    others = tuple(old for old in changes if not is_plant_wide(old, figure))
    at = next((at for at, old in enumerate(others) if not is_plant_wide(old, old.field)), len(others))
    return others if new is None else (*others[:at], new, *others[at:])


def is_plant_wide(change: Change, figure: str) -> bool:
    return change.field == figure and _places(change) == (None, None, None)


def by_tier(changes: Iterable[Change]) -> Changes:
    """With each change of all overtime limits spelled out, since the page has a slider for each tier."""
    tiers = [f"{tier}_limit" for tier in TIERS]
    return tuple(
        change.model_copy(update={"field": figure})
        for change in changes
        for figure in (tiers if change.field == "overtime_limit" else [change.field])
    )


def check_changes(plant: Plant, figures: Figures, changes: Changes) -> None:
    scenario = Scenario(name=PRESENT, changes=changes)
    if faults := scenario_faults(plant, [scenario]):
        raise PlantError(faults)
    apply_scenario(figures, scenario)


def that_apply(plant: Plant, figures: Figures, changes: Changes) -> Changes:
    """Those that can still be made, now that the workbook may have other parts, months and figures."""
    try:
        check_changes(plant, figures, changes)
    except PlantError:
        kept: Changes = ()
        for change in changes:
            with suppress(PlantError):
                check_changes(plant, figures, (*kept, change))
                kept += (change,)
        return kept
    return changes


def _places(change: Change) -> tuple[str | None, ...]:
    return change.machine, change.part, change.month


def _covers(wide: Change, narrow: Change) -> bool:
    pairs = zip(_places(wide), _places(narrow), strict=True)
    return wide.field == narrow.field and all(one in (None, other) for one, other in pairs)


def _overlap(one: Change, other: Change) -> bool:
    return all(None in pair or pair[0] == pair[1] for pair in zip(_places(one), _places(other), strict=True))
