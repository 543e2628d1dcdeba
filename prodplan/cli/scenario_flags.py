"""The scenarios that the flags of `whatif` ask for."""

from collections import ChainMap
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import product

from prodplan.plant.faults import quoted, refusal
from prodplan.plant.model import Plant
from prodplan.plant.scenario import NARROWED_BY, Change, Scenario
from prodplan.workbook.typed_changes import understand_change

SIGNS = {"set": "=", "add": "+", "scale": "×"}

Flags = Mapping[str, Sequence[str]]  # for each operation, its FIELD=VALUE texts
Narrowing = Mapping[str, Sequence[str]]  # the names given for machine, part and month; none is all


@dataclass(frozen=True)
class _Edit:
    field: str
    operation: str
    value: str

    def __str__(self) -> str:
        return f"{self.field} {SIGNS[self.operation]} {self.value}".replace("+ -", "- ").replace("+ +", "+ ")


def scenarios_from_flags(
    plant: Plant, *, together: Flags, sweeps: Flags, narrowing: Narrowing
) -> list[Scenario]:
    """One scenario for all the edits made `together`, and one for each value of each sweep."""
    recipes = [_edits(together)] if any(together.values()) else []
    recipes += [
        [_Edit(sweep.field, sweep.operation, value.strip())]
        for sweep in _edits(sweeps)
        for value in sweep.value.split(",")
    ]
    by_name = {", ".join(map(str, edits)): edits for edits in recipes}
    scenarios = [
        Scenario(
            name=name, changes=tuple(change for edit in edits for change in _changes(plant, edit, narrowing))
        )
        for name, edits in by_name.items()
    ]
    changes = [change for scenario in scenarios for change in scenario.changes]
    for flag, names in narrowing.items():
        if names and not any(getattr(change, flag) for change in changes):
            advice = f"Give it with --set, --add, --scale or a sweep of a {flag}'s figure, or leave it out."
            if changes:
                field = changes[0].field
                advice = f"Narrow {field} with {' or '.join(f'--{key}' for key in NARROWED_BY[field])}."
            raise refusal("idle flag", f"--{flag} has no change to narrow. {advice}")
    return scenarios


def _edits(flags: Flags) -> list[_Edit]:
    edits = []
    for operation, texts in flags.items():
        for text in texts:
            field, _, value = (piece.strip() for piece in text.partition("="))
            if not (field and all(map(str.strip, value.split(",")))):
                raise refusal(
                    "bad flag", f"{quoted(text)} is not a figure and its value, as in sunday_limit=0."
                )
            edits.append(_Edit(field, operation, value))
    return edits


def _changes(plant: Plant, edit: _Edit, narrowing: Narrowing) -> list[Change]:
    """--machine narrows a machine's figures, and --part a part's."""
    typed = {"field": edit.field, edit.operation: edit.value}
    keys = NARROWED_BY[understand_change(plant, **typed).field]
    places = [[{key: name} for name in narrowing[key]] for key in keys]
    changes = (
        understand_change(plant, **typed, **ChainMap(*place)) for place in product(*filter(None, places))
    )
    # A name given twice, however it is spelled, must not be added to twice.
    return list(dict.fromkeys(changes))
