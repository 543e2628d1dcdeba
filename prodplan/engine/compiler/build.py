"""Compiles the kernels into a folder: `python -m prodplan.engine.compiler.build FOLDER`.

It is a process of its own, so it uses another core, can be stopped at once, and may outlast its parent.
"""

import gc
import os
import sys
import threading
from contextlib import ExitStack, suppress
from pathlib import Path

from filelock import FileLock

from prodplan.engine.compiler.cache import file_name, read_code, write_code
from prodplan.engine.compiler.machine_code import target_machine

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
    # Numba only translates. The whole module is optimised once, here.
    os.environ.update(NUMBA_OPT="0", NUMBA_DISABLE_JIT="0")
    import llvmlite.binding as llvm

    from prodplan.engine.compiler.translation import translate

    module = translate()
    machine = target_machine()
    tuning = llvm.create_pipeline_tuning_options(speed_level=3)
    tuning.loop_unrolling = tuning.loop_interleaving = False  # most loops are over a few entries
    passes = llvm.create_pass_builder(machine, tuning)
    passes.getModulePassManager().run(module, passes)
    for called in module.functions:
        if called.is_declaration and not called.name.startswith("llvm."):
            raise RuntimeError(f"a kernel calls {called.name}, which only Numba could supply")
    return machine.emit_object(module)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
