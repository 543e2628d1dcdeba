"""Applies a scenario to a plant's figures, and says what it does."""

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby
from typing import NamedTuple

import numpy as np

from prodplan.arrays import Floats
from prodplan.plant.faults import quoted, refusal, some_of
from prodplan.plant.fields import TIERS
from prodplan.plant.figures import Figures
from prodplan.plant.look_up import FORMULAS, Place, with_formula
from prodplan.plant.scenario import MACHINE_FIELDS, Change, Scenario

Narrowing = tuple[str | None, str | None, str | None]  # a machine, a part and a month; None is all


class Changed(NamedTuple):
    figures: Figures
    idle: list[Change]  # the changes that altered nothing that a plan depends on


def apply_scenario(figures: Figures, scenario: Scenario) -> Changed:
    """The scenario's names must be valid. Raises PlantError if it leaves figures that cannot stand."""
    idle = []
    for change in scenario.changes:
        figures, had_effect = _apply(figures, change)
        if not had_effect:
            idle.append(change)
    if (problem := _problem(figures)) is not None:
        raise refusal("impossible scenario", f"The scenario {quoted(scenario.name)} {problem}")
    return Changed(figures, idle)


def changes_only_machines(scenario: Scenario) -> bool:
    return all(change.field in MACHINE_FIELDS for change in scenario.changes)


def describe(changes: Sequence[Change]) -> str:
    """In words. The same change to each of some owners in each of some months is told once."""
    sentences = []
    for action, alike in groupby(changes, _action):
        places = [(change.machine, change.part, change.month) for change in alike]
        groups = [places] if _is_grid(places) else [[place] for place in places]
        sentences += [action + _where(group) for group in groups]
    return "; ".join(sentences) or "no change"


def _is_grid(places: list[Narrowing]) -> bool:
    """Whether they are every combination of their names, each once."""
    axes = [set(names) for names in zip(*places, strict=True)]
    mixes_all_with_some = any(None in axis and len(axis) > 1 for axis in axes)
    return not mixes_all_with_some and len(places) == len(set(places)) == math.prod(map(len, axes))


def _where(places: list[Narrowing]) -> str:
    axes = [list(dict.fromkeys(names)) for names in zip(*places, strict=True)]
    words = zip(("on", "for", "in"), axes, strict=True)
    return "".join(f" {word} {some_of(names)}" for word, names in words if None not in names)


def _action(change: Change) -> str:
    if change.set is not None:
        return f"{change.field} set to {'unlimited' if change.set == np.inf else f'{change.set:,.12g}'}"
    if change.add is not None:
        return f"{change.field} {'lowered' if change.add < 0 else 'raised'} by {abs(change.add):,.12g}"
    return f"{change.field} times {change.scale:,.12g}"


def _apply(figures: Figures, change: Change) -> tuple[Figures, bool]:
    owners = figures.machines if change.field in MACHINE_FIELDS else figures.parts
    owner = change.machine or change.part
    where = (
        slice(None) if owner is None else owners.index(owner),
        slice(None) if change.month is None else figures.months.index(change.month),
    )
    fields = [f"{tier}_limit" for tier in TIERS] if change.field == "overtime_limit" else [change.field]
    values, places = {}, dict(figures.places)
    for field in fields:
        values[field] = getattr(figures, field).copy()
        values[field][where] = _result(values[field][where], change)
        if field in places:
            places[field] = places[field].copy()
            places[field][where] = np.where(
                np.isnan(values[field][where]), places[field][where], Place.SCENARIO
            )

    # The inputs of a formula matter only through its result.
    for result, inputs in FORMULAS.items():
        if change.field in inputs:
            values[result], fields = with_formula(result, vars(figures) | values, places), [result]
    had_effect = any(not np.array_equal(values[f], getattr(figures, f), equal_nan=True) for f in fields)
    return replace(figures, places=places, **values), had_effect


def _result(figure: Floats, change: Change) -> Floats | float:
    """A figure that is not given stays so unless it is set."""
    if change.set is not None:
        return change.set
    if change.add is not None:
        return np.maximum(figure + change.add, 0.0)
    return np.where(np.isinf(figure) & (change.scale == 0), 0.0, figure) * (change.scale or 0.0)


def _problem(figures: Figures) -> str | None:
    def first(wrong: np.ndarray, owners: tuple[str, ...]) -> str:
        owner, month = np.argwhere(wrong)[0]
        return f"{quoted(owners[owner])} in {figures.months[month]}"

    for result, owners in (("regular_hours", figures.machines), ("holding_cost", figures.parts)):
        if (lacking := np.isnan(getattr(figures, result))).any():
            return (
                f"makes {result} follow {' × '.join(FORMULAS[result])}, but {first(lacking, owners)} lacks "
                f"one of these. Give them all, or change {result} itself."
            )
    if (above := figures.utilization > 1 + 1e-12).any():
        return (
            f"takes the utilization of {first(above, figures.machines)} above 100%. Make the change smaller."
        )
    if (crossed := figures.min_production > figures.max_production).any():
        return (
            f"puts min_production above max_production for {first(crossed, figures.parts)}. Change both, "
            "or narrow the change to other parts."
        )
    return None
