"""Loads the compiled kernels with llvmlite, in a twentieth of the time that importing Numba takes."""

import ctypes
import typing
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from prodplan.engine.compiler.arguments import as_words, word_count
from prodplan.engine.compiler.marks import KERNELS, kinds_of

# As Numba calls: room for a return value and for an exception, and a status that is not 0 after one.
# Then come the words of the kernel's arguments, and room for its results. ctypes releases the GIL.
ENTRY = ctypes.CFUNCTYPE(ctypes.c_int32, ctypes.c_void_p, ctypes.c_void_p, ctypes.c_char_p, ctypes.c_void_p)

_engines: list[Any] = []  # they own the code


def host() -> tuple[str, str, str]:
    """The platform, the processor and its features."""
    import llvmlite.binding as llvm

    features = ""
    with suppress(RuntimeError):  # not every platform tells
        features = llvm.get_host_cpu_features().flatten()
    return llvm.get_process_triple(), llvm.get_host_cpu_name(), features


def target_machine() -> Any:
    """Set up as Numba sets up its own."""
    import llvmlite.binding as llvm

    llvm.initialize_native_target()
    llvm.initialize_native_asmprinter()
    triple, processor, features = host()
    target = llvm.Target.from_triple(triple)
    relocation = {"x86": "static", "ppc": "pic"}.get(target.name[:3], "default")
    return target.create_target_machine(processor, features, opt=3, reloc=relocation, jit=True)


def symbol_of(function: Callable[..., Any]) -> str:
    return f"prodplan_{function.__name__}"


def load(code: bytes) -> dict[Callable[..., Any], Callable[..., Any]]:
    """For each kernel, a function that takes the same arguments."""
    import llvmlite.binding as llvm

    engine = llvm.create_mcjit_compiler(llvm.parse_assembly(""), target_machine())
    engine.add_object_file(llvm.ObjectFileRef.from_data(code))
    engine.finalize_object()
    _engines.append(engine)
    return {kernel: _caller(kernel, engine.get_function_address(symbol_of(kernel))) for kernel in KERNELS}


def _caller(kernel: Callable[..., Any], address: int) -> Callable[..., Any]:
    if not address:
        raise LookupError(f"the compiled code lacks {kernel.__name__}")
    entry, kinds, returns = ENTRY(address), kinds_of(kernel).values(), kernel.__annotations__["return"]
    for kind in kinds:
        word_count(kind)  # reads the records' annotations now, and not during a solve
    room = ctypes.c_int64 * max(1, len(typing.get_args(returns)))

    def run(*arguments: Any) -> Any:
        words = b"".join([as_words(*pair) for pair in zip(arguments, kinds, strict=True)])
        unread, results = room(), room()
        if entry(unread, unread, words, results):
            raise RuntimeError(f"the kernel {kernel.__name__} raised an exception")
        return None if returns is None else results[0] if returns is int else tuple(results)

    return run
