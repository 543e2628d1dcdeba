"""Applies a scenario to a plant's figures, and says what it does."""

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby
from typing import NamedTuple

import numpy as np

from prodplan.arrays import Floats
from prodplan.plant.faults import quoted, refusal, some_of
from prodplan.plant.fields import SETUP_COLUMNS, TIERS
from prodplan.plant.figures import Figures
from prodplan.plant.look_up import FORMULAS, Place, with_formula
from prodplan.plant.scenario import MACHINE_FIELDS, NARROWED_BY, Change, Scenario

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
    if change.field in SETUP_COLUMNS:
        return _apply_to_setup_times(figures, change)
    names = {"part": figures.parts, "machine": figures.machines, "month": figures.months}
    where = tuple(
        slice(None) if (name := getattr(change, column)) is None else names[column].index(name)
        for column in NARROWED_BY[change.field]
    )
    fields = [f"{tier}_limit" for tier in TIERS] if change.field == "overtime_limit" else [change.field]
    values, places = dict(figures.values), dict(figures.places)
    for field in fields:
        values[field] = values[field].copy()
        values[field][where] = _result(values[field][where], change)
        if field in places:
            places[field] = places[field].copy()
            places[field][where] = np.where(
                np.isnan(values[field][where]), places[field][where], Place.SCENARIO
            )
    if change.field == "setup_cost" and change.scale is not None:
        # A share of the set-up cost means a share of all of it, wherever it was given.
        factor = np.ones_like(figures.setup_cost)
        factor[where] = change.scale
        values["route_setup_cost"] = figures.route_setup_cost * factor[figures.routing.part]
        fields.append("route_setup_cost")

    # The inputs of a formula matter only through its result.
    for result, inputs in FORMULAS.items():
        if change.field in inputs:
            values[result], fields = with_formula(result, values, places), [result]
    had_effect = any(not np.array_equal(values[f], figures.values[f], equal_nan=True) for f in fields)
    return replace(figures, places=places, values=values), had_effect


def _apply_to_setup_times(figures: Figures, change: Change) -> tuple[Figures, bool]:
    routing, per_hour = figures.routing, 60 if change.field == "setup_minutes" else 1
    chosen = np.ones(len(routing.hours), np.bool_)
    if change.part is not None:
        chosen &= routing.part[routing.of_operation] == figures.parts.index(change.part)
    if change.machine is not None:
        chosen &= routing.machine == figures.machines.index(change.machine)
    hours = np.where(chosen, _result(routing.setup_hours * per_hour, change) / per_hour, routing.setup_hours)
    had_effect = not np.allclose(hours, routing.setup_hours, rtol=1e-12, atol=0)
    return replace(figures, routing=replace(routing, setup_hours=hours)), had_effect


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
        if (lacking := np.isnan(figures.values[result])).any():
            return (
                f"makes {result} follow {' × '.join(FORMULAS[result])}, but {first(lacking, owners)} lacks "
                f"one of these. Give them all, or change {result} itself."
            )
    if (above := figures.utilization > 1 + 1e-12).any():
        return (
            f"takes the utilization of {first(above, figures.machines)} above 100%. Make the change smaller."
        )
    if (all_lost := figures.scrap_rate >= 1).any():
        part = quoted(figures.parts[all_lost.argmax()])
        return f"takes the scrap_rate of {part} to 100%. Make the change smaller."
    if (split := figures.lead_time % 1 > 0).any():
        return (
            f"leaves {quoted(figures.parts[split.argmax()])} a lead_time that is not whole. Use set or add."
        )
    if (crossed := figures.min_production > figures.max_production).any():
        return (
            f"puts min_production above max_production for {first(crossed, figures.parts)}. Change both, "
            "or narrow the change to other parts."
        )
    return None
