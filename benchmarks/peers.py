"""The general solvers. Each is timed on its solve alone, with the LP already loaded."""

import time
from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

import highspy
import numpy as np
import scipy.sparse as sp
from cylp.cy import CyClpSimplex, CyCoinPackedMatrix

CLP_INFINITY = np.finfo(float).max


class MatrixLP(NamedTuple):
    cost: np.ndarray
    matrix: sp.csc_matrix
    row_lower: np.ndarray
    row_upper: np.ndarray
    lower: np.ndarray
    upper: np.ndarray


class Answer(NamedTuple):
    optimum: float
    seconds: float
    iterations: int = 0


def loaded_highs(lp: MatrixLP, method: str) -> Any:
    highs, matrix = highspy.Highs(), lp.matrix
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("solver", method)
    highs.addRows(matrix.shape[0], lp.row_lower, lp.row_upper, 0, [], [], [])
    entries = matrix.nnz, matrix.indptr[:-1], matrix.indices, matrix.data
    highs.addCols(matrix.shape[1], lp.cost, lp.lower, lp.upper, *entries)
    return highs


def run_highs(highs: Any) -> Answer:
    started = time.perf_counter()
    highs.run()
    seconds = time.perf_counter() - started
    if highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
        raise RuntimeError(f"HiGHS ended with {highs.getModelStatus()}")
    return Answer(highs.getInfo().objective_function_value, seconds)


def by_highs(lp: MatrixLP, method: str) -> Answer:
    return run_highs(loaded_highs(lp, method))


def by_clp(lp: MatrixLP) -> Answer:
    clp, entries = CyClpSimplex(), lp.matrix.tocoo()
    clp.logLevel = 0
    matrix = CyCoinPackedMatrix(
        True, entries.row.astype(np.int32), entries.col.astype(np.int32), entries.data.astype(float)
    )
    vectors = lp.lower, lp.upper, lp.cost, lp.row_lower, lp.row_upper
    clp.loadProblem(matrix, *(vector.clip(-CLP_INFINITY, CLP_INFINITY) for vector in vectors))
    started = time.perf_counter()
    status = clp.initialDualSolve()  # with presolve, which makes it several times faster
    seconds = time.perf_counter() - started
    if status != "optimal":
        raise RuntimeError(f"Clp ended with {status}")
    return Answer(clp.objectiveValue, seconds)


PEERS: dict[str, Callable[[MatrixLP], Answer]] = {
    "HiGHS interior point": partial(by_highs, method="ipm"),
    "Clp dual": by_clp,
    "HiGHS dual": partial(by_highs, method="simplex"),
}
