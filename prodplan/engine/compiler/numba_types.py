"""Teaches Numba the words of `arguments.as_words`.

A record is one pointer, and a vector an address and a length. Numba's own tuples of arrays would pass
some 400 values to every helper, and take five times as long to compile.
"""

import operator
from typing import Any

import numba
import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.core.typing.templates import AbstractTemplate, AttributeTemplate, infer_getattr, infer_global
from numba.extending import intrinsic, lower_builtin, lower_getattr_generic, models, register_model

from prodplan.engine.compiler.arguments import word_count
from prodplan.engine.compiler.marks import Kind, kinds_of

INTEGER = ir.IntType(64)


class Vector(types.Type):
    def __init__(self, dtype: np.dtype) -> None:
        self.stored = numba.from_dtype(dtype)
        self.element = types.int64 if dtype.kind in "iu" else self.stored  # as wide as in Python
        super().__init__(f"Vector({dtype})")


class Record(types.Type):
    """Also the arguments of a kernel."""

    def __init__(self, marked: Any) -> None:
        self.fields: dict[str, tuple[int, Any]] = {}  # the first word and the type
        first = 0
        for name, kind in kinds_of(marked).items():
            self.fields[name] = first, _type_of(kind)
            first += word_count(kind)
        super().__init__(f"{marked.__module__}.{marked.__name__}")


def _type_of(kind: Kind) -> Any:
    if isinstance(kind, np.dtype):
        return Vector(kind)
    return {int: types.int64, float: types.float64, bool: types.boolean}.get(kind) or Record(kind)


@register_model(Vector)
class _VectorModel(models.StructModel):
    def __init__(self, manager: Any, vector: Vector) -> None:
        super().__init__(manager, vector, [("data", types.CPointer(vector.stored)), ("length", types.int64)])


@register_model(Record)
class _RecordModel(models.PrimitiveModel):
    def __init__(self, manager: Any, record: Record) -> None:
        super().__init__(manager, record, INTEGER.as_pointer())


@infer_getattr
class _FieldType(AttributeTemplate):
    key = Record

    def generic_resolve(self, record: Record, name: str) -> Any:
        return record.fields[name][1] if name in record.fields else None


@lower_getattr_generic(Record)
def _field(context: Any, builder: Any, record: Record, words: Any, name: str) -> Any:
    first, field = record.fields[name]

    def load(word: int, llvm_type: Any) -> Any:
        value = builder.load(builder.bitcast(builder.gep(words, [INTEGER(word)]), llvm_type.as_pointer()))
        value.set_metadata("invariant.load", builder.module.add_metadata([]))  # so it can leave a loop
        return value

    if isinstance(field, Record):
        return builder.gep(words, [INTEGER(first)])
    if isinstance(field, Vector):
        parts = context.get_value_type(field).elements
        return cgutils.make_anonymous_struct(builder, [load(first, parts[0]), load(first + 1, parts[1])])
    if field == types.boolean:
        return builder.trunc(load(first, INTEGER), ir.IntType(1))
    return load(first, context.get_value_type(field))


@infer_global(len)
class _LengthType(AbstractTemplate):
    def generic(self, arguments: Any, _: Any) -> Any:
        return types.int64(*arguments) if isinstance(arguments[0], Vector) else None


@infer_global(operator.getitem)
class _GetType(AbstractTemplate):
    def generic(self, arguments: Any, _: Any) -> Any:
        vector, index = arguments
        if not isinstance(vector, Vector):
            return None
        return vector(vector, index) if index == types.slice2_type else vector.element(vector, types.int64)


@infer_global(operator.setitem)
class _SetType(AbstractTemplate):
    def generic(self, arguments: Any, _: Any) -> Any:
        vector = arguments[0]
        return types.none(vector, types.int64, vector.element) if isinstance(vector, Vector) else None


@lower_builtin(len, Vector)
def _length(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    return builder.extract_value(arguments[0], 1)


@lower_builtin(operator.getitem, Vector, types.Integer)
def _get(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    vector = signature.args[0]
    stored = _unaliased(builder, builder.load(_address(context, builder, *arguments)), vector)
    value = context.data_model_manager[vector.stored].from_data(builder, stored)
    return context.cast(builder, value, vector.stored, vector.element)


@lower_builtin(operator.setitem, Vector, types.Integer, types.Any)
def _set(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    vector = signature.args[0]
    value = context.cast(builder, arguments[2], vector.element, vector.stored)
    stored = context.data_model_manager[vector.stored].as_data(builder, value)
    _unaliased(builder, builder.store(stored, _address(context, builder, *arguments[:2])), vector)
    return context.get_dummy_value()


@lower_builtin(operator.getitem, Vector, types.SliceType)
def _slice(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    data, length = cgutils.unpack_tuple(builder, arguments[0], 2)
    span = context.make_helper(builder, signature.args[1], arguments[1])
    stop = builder.select(builder.icmp_signed("<", span.stop, length), span.stop, length)
    parts = builder.gep(data, [span.start], inbounds=True), builder.sub(stop, span.start)
    return cgutils.make_anonymous_struct(builder, parts)


def _address(context: Any, builder: Any, vector: Any, index: Any) -> Any:
    if numba.config.BOUNDSCHECK:
        outside = builder.icmp_unsigned(">=", index, builder.extract_value(vector, 1))
        with builder.if_then(outside, likely=False):
            context.call_conv.return_user_exc(builder, IndexError)
    return builder.gep(builder.extract_value(vector, 0), [index], inbounds=True)


def _unaliased(builder: Any, access: Any, vector: Vector) -> Any:
    """Tells LLVM that vectors of different types do not overlap."""
    node = builder.module.add_metadata
    element = node([str(vector.stored), node(["vectors"]), INTEGER(0)])
    access.set_metadata("tbaa", node([element, element, INTEGER(0)]))
    return access


@intrinsic
def fields_of(_: Any, record: Record) -> Any:
    """All the fields, as a tuple."""
    fields = types.Tuple([field for _, field in record.fields.values()])

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        values = [_field(context, builder, record, arguments[0], name) for name in record.fields]
        return context.make_tuple(builder, fields, values)

    return fields(record), generate


@intrinsic
def store_results(_: Any, room: Any, results: Any) -> Any:
    """Writes out None, a whole number or a tuple of them."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        if isinstance(results, types.BaseTuple):
            numbers = list(zip(cgutils.unpack_tuple(builder, arguments[1]), results, strict=True))
        else:
            numbers = [] if results == types.none else [(arguments[1], results)]
        for place, (value, its_type) in enumerate(numbers):
            address = builder.gep(arguments[0], [INTEGER(place)])
            builder.store(context.cast(builder, value, its_type, types.int64), address)
        return context.get_dummy_value()

    return types.none(room, results), generate
