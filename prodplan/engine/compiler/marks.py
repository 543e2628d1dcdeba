"""The marks that say what is compiled, and the types that their annotations declare.

Marked code keeps to what a `memoryview` and a compiled vector both do: `len`, an index from zero up,
and a slice to read or write through. It allocates nothing, raises nothing and never divides by zero.
"""

import typing
from collections.abc import Callable
from dataclasses import dataclass, is_dataclass
from functools import cache
from typing import Any, TypeVar, dataclass_transform

import numpy as np

Function = TypeVar("Function", bound=Callable[..., Any])
Class = TypeVar("Class", bound=type)
Kind = type | np.dtype  # int, float, bool or a record; a dtype stands for a vector

KERNELS: list[Callable[..., Any]] = []
HELPERS: list[Callable[..., Any]] = []


def kernel(function: Function) -> Function:
    """Marks a bounded batch of work that Python starts through `call`. It returns whole numbers, if any."""
    KERNELS.append(function)
    return function


def helper(function: Function) -> Function:
    """Marks a function that kernels call."""
    HELPERS.append(function)
    return function


@dataclass_transform(frozen_default=True, eq_default=False)
def record(cls: Class) -> Class:
    """Marks a frozen dataclass of vectors, numbers and records, which kernels can be given."""
    return dataclass(frozen=True, eq=False)(cls)  # type: ignore[return-value]


@cache
def kinds_of(marked: Callable[..., Any]) -> dict[str, Kind]:
    """A kernel's arguments, or a record's fields."""
    return {name: _kind(hint) for name, hint in typing.get_type_hints(marked).items() if name != "return"}


def _kind(hint: Any) -> Kind:
    if hint in (int, float, bool) or is_dataclass(hint):
        return typing.cast(type, hint)
    element = typing.get_args(hint)[-1]  # a dtype, or in newer NumPy the scalar type itself
    return np.dtype((typing.get_args(element) or [element])[0])
