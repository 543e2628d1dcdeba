"""Puts pydantic's complaints about single fields into a planner's words."""

import math
from collections.abc import Sequence
from functools import cache
from types import GenericAlias
from typing import Any

from pydantic import TypeAdapter, ValidationError
from pydantic.fields import FieldInfo
from pydantic_core import ErrorDetails

from prodplan.plant.faults import Fault, quoted

_BOUNDS = {
    "greater_than_equal": ("ge", "at least"),
    "greater_than": ("gt", "above"),
    "less_than": ("lt", "below"),
    "less_than_equal": ("le", "at most"),
}


def faults_of(error: ValidationError) -> list[Fault]:
    faults = []
    for detail in error.errors(include_url=False):
        if detail["type"] == "too_short" and detail["input"]:
            continue  # it has rows, which are reported one by one
        address = detail["loc"]
        field = address[0] if address[0] == "demand" else address[-1]
        kind = "out of range" if detail["type"] in _BOUNDS else "invalid value"
        faults.append(Fault(kind, _explain(detail, str(field)), (address,)))
    return faults


def range_problems(field: FieldInfo, name: str, values: Sequence[object]) -> dict[int, str]:
    """What is wrong with each value that the field would refuse, by its position. None passes."""
    try:
        _list_validator(field).validate_python(values)
    except ValidationError as error:
        return {int(detail["loc"][0]): _explain(detail, name) for detail in error.errors(include_url=False)}
    return {}


@cache
def _list_validator(field: FieldInfo) -> TypeAdapter[Any]:
    list_of_values: Any = GenericAlias(list, field.rebuild_annotation() | None)
    return TypeAdapter(list_of_values)


def _explain(detail: ErrorDetails, field: str) -> str:
    """What is wrong with the field, and how to mend it."""
    problem, value = detail["type"], detail["input"]
    if problem in _BOUNDS and isinstance(value, int | float):
        key, relation = _BOUNDS[problem]
        return _out_of_range(field, value, relation, detail["ctx"][key])
    if problem == "literal_error":
        return f"{field} is {quoted(value)}, but must be {detail['ctx']['expected']}."
    if problem in ("missing", "too_short"):
        return f"{field} is missing. Fill it in."
    if problem == "extra_forbidden":
        return f"there is no field {quoted(field)} here."
    if problem == "value_error":
        return f"{detail['ctx']['error']}."
    return f"{detail['msg'][:1].lower()}{detail['msg'][1:]}."


def _out_of_range(field: str, value: float, relation: str, bound: float) -> str:
    if math.isnan(value):
        return f"{field} is NaN. Give a number, or None for a blank."
    if value == math.inf:
        return f"{field} cannot be unlimited. Give a number."
    message = f"{field} is {value:.12g}, but must be {relation} {bound:,.0f}."
    if bound == 1 and 1 < value <= 100:
        return f"{message} If you mean {value:g}%, write {value:g}% or {value / 100:g}."
    return message
