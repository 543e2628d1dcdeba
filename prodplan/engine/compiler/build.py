"""Compiles the kernels into a folder: `python -m prodplan.engine.compiler.build FOLDER`.

It is a process of its own, so it uses another core, can be stopped at once, and may outlast its parent.
"""

import gc
import os
import sys
import threading
from collections.abc import Callable
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import Any

from filelock import FileLock

from prodplan.engine.compiler.cache import file_name, read_code, write_code
from prodplan.engine.compiler.machine_code import symbol_of, target_machine
from prodplan.engine.compiler.marks import HELPERS, KERNELS

MOST_SECONDS = 600
PATIENCE_SECONDS = 40  # with another process that is compiling, which may be stuck or starved


def main(folder: Path) -> None:
    deadline = threading.Timer(MOST_SECONDS, os._exit, [1])
    deadline.daemon = True
    deadline.start()
    gc.disable()  # nearly all that Numba makes stays in use
    with ExitStack() as held:
        with suppress(OSError, NotImplementedError):  # the lock only saves work
            held.enter_context(FileLock(folder / f"{file_name()}.lock", timeout=PATIENCE_SECONDS))
        if read_code(folder) is None:
            write_code(folder, machine_code())
    os._exit(0)  # tidying up would take a second


def machine_code() -> bytes:
    """Numba only translates. Left to optimise, it would do each helper again in every caller."""
    os.environ.update(NUMBA_OPT="0", NUMBA_DISABLE_JIT="0")
    import llvmlite.binding as llvm
    from numba.extending import register_jitable

    for function in (*HELPERS, *KERNELS):
        register_jitable(error_model="numpy", _nrt=False)(function)
    module, *others = (_translated(kernel) for kernel in KERNELS)
    for other in others:
        module.link_in(other)
    for called in module.functions:
        if called.name == "sqrt":  # an instruction, so the code needs no library
            called.name = "llvm.sqrt.f64"
    entries = set(map(symbol_of, KERNELS))
    for symbol in (*module.functions, *module.global_variables):
        if not symbol.is_declaration and symbol.name not in entries:
            symbol.linkage = "internal"

    machine = target_machine()
    tuning = llvm.create_pipeline_tuning_options(speed_level=3)
    tuning.loop_unrolling = tuning.loop_interleaving = False  # most loops are over a few entries
    passes = llvm.create_pass_builder(machine, tuning)
    passes.getModulePassManager().run(module, passes)
    for called in module.functions:
        if called.is_declaration and not called.name.startswith("llvm."):
            raise RuntimeError(f"a kernel may raise or allocate, for it calls {called.name}")
    return machine.emit_object(module)


def _translated(kernel: Callable[..., Any]) -> Any:
    """An LLVM module with the kernel's entry point."""
    import llvmlite.binding as llvm
    import numba

    from prodplan.engine.compiler.numba_types import Record, fields_of, store_results

    @numba.cfunc(numba.void(Record(kernel), numba.types.CPointer(numba.int64)), _nrt=False)
    def entry(arguments: Any, results: Any) -> None:
        store_results(results, kernel(*fields_of(arguments)))

    module = llvm.parse_assembly(entry.inspect_llvm())
    module.get_function(entry.native_name).name = symbol_of(kernel)
    return module


if __name__ == "__main__":
    main(Path(sys.argv[1]))
