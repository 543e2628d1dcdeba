"""LPs that lack something which most have."""

import numpy as np
import pytest

from tests.engine.lps import INF, WAYS, check_answer, solved, written_case

SHAPES = {
    "no blocks": (written_case([1, 2], [[1, 1], [1, -1]], [2, -INF], [INF, 1]), 2.5),
    "no coupling rows": (written_case([1, 2], [[1, 0], [0, 2]], [2, 3], row_block=[0, 1]), 5),
    "no rows": (written_case([1, -2], np.zeros((0, 2)), lower=1, upper=3), -5),
    "no columns": (written_case(0, np.zeros((2, 0)), -1, 1, row_block=[0, -1]), 0),
    "nothing at all": (written_case(0, np.zeros((0, 0))), 0),
    "no cost": (written_case(0, [[1, 1]], 2, 3), 0),
    "empty rows": (written_case(1, [[0], [0], [1]], [-1, 0, 2], [1, 0, 3], row_block=[0, -1, 1]), 2),
    "an empty coupling row that cannot hold": (written_case(1, [[0], [1]], 1, row_block=[-1, 0]), INF),
    "an empty block that cannot hold": (written_case(1, [[0], [1]], 1, row_block=[0, -1]), INF),
    "free rows": (written_case(-1, [[1, 5], [1, -1]], upper=2, row_block=[0, -1]), -4),
    "redundant rows": (
        written_case([1, 2], [[1, 1], [2, 2], [3, 3]], [1, 2, 3], [1, 2, 3], row_block=[0, 0, -1]),
        1,
    ),
    "rows that contradict": (written_case(1, [[1, 1], [2, 2]], [1, 3], [1, 3], row_block=[0, -1]), INF),
    "a ranged row": (written_case([1, -1], [[1, -1]], -2, 5, row_block=0), -2),
    "free columns": (written_case([1, 0], [[1, 1], [1, -1]], [-4, -2], lower=-INF, row_block=[0, -1]), -3),
    "fixed columns": (written_case([1, 2], [[1, 1]], 5, 5, [2, 3], [2, 3], row_block=0), 8),
    "columns with only an upper bound": (written_case([-1, -2], [[1, 1]], -INF, -3, -INF, -1), 4),
    "a free column in no row": (written_case([1, 1], [[1, 0]], 1, lower=[0, -INF], row_block=0), -INF),
}


@pytest.mark.parametrize("shape", SHAPES)
def test_every_way_solves(shape):
    case, optimum = SHAPES[shape]
    status = {INF: "infeasible", -INF: "unbounded"}.get(optimum, "optimal")
    for way in WAYS:
        check_answer(case, solved(case, way), (status, optimum))


def test_a_point_far_from_the_start_is_not_called_infeasible():
    doubling, first = np.eye(30) - 2 * np.eye(30, k=-1), np.eye(30)[0]
    case = written_case(1, doubling, first, first)
    for way in WAYS:
        check_answer(case, solved(case, way), ("optimal", 2**30 - 1))
