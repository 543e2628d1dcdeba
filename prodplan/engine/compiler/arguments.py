"""The two forms in which a kernel takes its arguments. A record is put into each only once."""

import ctypes
import struct
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np

from prodplan.engine.compiler.marks import Kind, kinds_of

WORD = 8  # bytes
_NUMBERS: dict[Kind, struct.Struct] = {
    int: struct.Struct("q"),
    bool: struct.Struct("q"),
    float: struct.Struct("d"),
}
_VECTOR = struct.Struct("Qq")
_NO_BYTES = ctypes.c_char * 0

_views: WeakKeyDictionary[Any, Any] = WeakKeyDictionary()
_words: WeakKeyDictionary[Any, bytes] = WeakKeyDictionary()


def as_view(value: Any, kind: Kind) -> Any:
    """For Python, which works three times as fast on the plain numbers that a memoryview gives."""
    if isinstance(kind, np.dtype):
        return _checked(value, kind).data
    if kind in _NUMBERS:
        return kind(value)
    if (view := _views.get(value)) is None:
        fields = [as_view(getattr(value, name), field) for name, field in kinds_of(kind).items()]
        view = _views[value] = kind(*fields)
    return view


def as_words(value: Any, kind: Kind) -> bytes:
    """For machine code: a number is one word, a vector its address and length, and a record its fields."""
    if isinstance(kind, np.dtype):
        return _VECTOR.pack(_address(_checked(value, kind)), len(value))
    if kind in _NUMBERS:
        return _NUMBERS[kind].pack(kind(value))
    if (words := _words.get(value)) is None:
        fields = [as_words(getattr(value, name), field) for name, field in kinds_of(kind).items()]
        words = _words[value] = b"".join(fields)
    return words


def word_count(kind: Kind) -> int:
    if isinstance(kind, np.dtype):
        return _VECTOR.size // WORD
    return 1 if kind in _NUMBERS else sum(map(word_count, kinds_of(kind).values()))


def _address(vector: np.ndarray) -> int:
    """The first way is several times as quick, but needs a vector that can be written."""
    return (
        ctypes.addressof(_NO_BYTES.from_buffer(vector.data)) if vector.flags.writeable else vector.ctypes.data
    )


def _checked(vector: np.ndarray, dtype: np.dtype) -> np.ndarray:
    if vector.dtype != dtype or vector.ndim != 1 or not vector.flags.c_contiguous:
        raise TypeError(f"a kernel needs a contiguous vector of {dtype}, not {vector.dtype} {vector.shape}")
    return vector
