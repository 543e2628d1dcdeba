"""Runs the kernels: as plain Python at first, and as machine code once that is at hand.

Numba compiles them in a process of its own (`build`), into one file (`cache`). Loading that file
needs no Numba (`machine_code`). Nothing is compiled with fast-math, so both ways give the same bits,
and a solve may change from one to the other between any two calls (`switch`).
"""

from prodplan.engine.compiler.cache import CACHE_VARIABLE
from prodplan.engine.compiler.marks import helper, kernel, record
from prodplan.engine.compiler.switch import MODE_VARIABLE, call, clock, is_compiled, prepare, warm_up

__all__ = [
    "CACHE_VARIABLE",
    "MODE_VARIABLE",
    "call",
    "clock",
    "helper",
    "is_compiled",
    "kernel",
    "prepare",
    "record",
    "warm_up",
]
