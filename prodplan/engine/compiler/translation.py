"""Has Numba translate the kernels and their helpers into one LLVM module.

With `njit` each function is a library, which links in all that it calls and is made into machine code.
So a helper would be compiled again for every caller above it. Here they all share one library.
"""

from collections.abc import Callable
from functools import cache
from typing import Any

import llvmlite.binding as llvm
from numba import types
from numba.core import compiler
from numba.core.compiler_lock import global_compiler_lock
from numba.core.registry import cpu_target
from numba.core.typing.templates import AbstractTemplate, infer_global
from numba.extending import lower_builtin

from prodplan.engine.compiler.machine_code import symbol_of
from prodplan.engine.compiler.marks import HELPERS, KERNELS
from prodplan.engine.compiler.numba_types import Record, fields_of, store_results

_library = cpu_target.target_context.codegen().create_library("kernels")


@global_compiler_lock
def translate() -> Any:
    """Only the kernels' entry points can be seen from outside the module."""
    for function in (*HELPERS, *KERNELS):
        _make_callable(function)
    entries = {_entry_of(kernel): symbol_of(kernel) for kernel in KERNELS}
    _library.finalize()
    module = llvm.parse_assembly(_library.get_llvm_str())
    for symbol in (*module.functions, *module.global_variables):
        if symbol.name in entries:
            symbol.name = entries[symbol.name]
        elif symbol.name == "sqrt":  # an instruction, so the code needs no library
            symbol.name = "llvm.sqrt.f64"
        elif not symbol.is_declaration:
            symbol.linkage = "internal"
    return module


def _entry_of(kernel: Callable[..., Any]) -> str:
    def entry(arguments: Any, results: Any) -> None:
        store_results(results, kernel(*fields_of(arguments)))

    return _translated(entry, (Record(kernel), types.CPointer(types.int64))).fndesc.mangled_name


def _make_callable(function: Callable[..., Any]) -> None:
    @infer_global(function)
    class _CallType(AbstractTemplate):
        def generic(self, arguments: Any, _: Any) -> Any:
            return _translated(function, tuple(map(types.unliteral, arguments))).signature

    @lower_builtin(function, types.VarArg(types.Any))
    def _call(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return context.call_internal(
            builder, _translated(function, signature.args).fndesc, signature, arguments
        )


@cache
def _translated(function: Callable[..., Any], argument_types: tuple[Any, ...]) -> Any:
    flags = compiler.Flags()
    flags.no_compile = flags.no_cpython_wrapper = flags.no_cfunc_wrapper = flags.no_rewrites = True
    flags.error_model = "numpy"
    contexts = cpu_target.typing_context, cpu_target.target_context
    return compiler.compile_extra(*contexts, function, argument_types, None, flags, {}, library=_library)
