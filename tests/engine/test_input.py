import re
from dataclasses import replace

import numpy as np
import pytest
import scipy.sparse as sp

from prodplan.engine import BlockLP, Options, TooLargeError, solve

SOUND = {"cost": [1, 2], "matrix": [[1, 1], [0, 1]], "row_lower": [3, 1], "row_upper": 9, "upper": 5}


def refused(message):
    return pytest.raises(ValueError, match=re.escape(message))


@pytest.mark.parametrize(
    ("fault", "message"),
    [
        *(
            ({name: [0, np.nan]}, f"{name}[1] is NaN")
            for name in ("cost", "lower", "upper", "row_lower", "row_upper", "row_block")
        ),
        ({"cost": [np.inf, 0]}, "cost[0] is not finite"),
        ({"cost": ["one", "two"]}, "cost must hold numbers"),
        ({"cost": [1, 2, 3]}, "cost has shape (3,), but the matrix has 2 columns"),
        ({"row_upper": [[9, 9]]}, "row_upper has shape (1, 2), but the matrix has 2 rows"),
        ({"lower": [0, 6]}, "lower[1] is above upper"),
        ({"row_lower": [10, 0]}, "row_lower[0] is above row_upper"),
        ({"lower": np.inf, "upper": np.inf}, "lower[0] is +inf"),
        ({"row_lower": -np.inf, "row_upper": -np.inf}, "row_upper[0] is -inf"),
        ({"matrix": [1, 1]}, "matrix has shape (2,), but it needs two dimensions"),
        ({"matrix": [[1, np.nan], [0, 1]]}, "matrix[0, 1] is NaN"),
        ({"matrix": sp.csr_array([[1, 1], [np.inf, 1]])}, "matrix[1, 0] is infinite"),
        ({"row_block": [0, -2]}, "row_block[1] must be a whole number"),
        ({"row_block": [0.5, 0]}, "row_block[0] must be a whole number"),
        ({"row_block": [4, 7]}, "column 1 has entries in two blocks, 4 and 7"),
    ],
)
def test_a_fault_is_named(fault, message):
    with refused(message):
        BlockLP.from_matrix(**SOUND | fault)


def test_a_change_is_checked_against_what_stays():
    with refused("lower[0] is above upper"):
        BlockLP.from_matrix(**SOUND).changed(lower=6)


@pytest.mark.parametrize(
    "option", [{"pricing": "best"}, {"phase_one": "none"}, {"time_limit": -1}, {"iteration_limit": np.nan}]
)
def test_a_faulty_option_is_named(option):
    with refused(f"{next(iter(option))} must be"):
        Options(**option)


def test_an_unknown_method_gets_the_known_ones():
    with refused("method must be one of dual, primal, not 'barrier'"):
        solve(BlockLP.from_matrix(**SOUND), "barrier")


def test_a_start_that_does_not_fit_is_refused():
    lp = BlockLP.from_matrix(**SOUND)
    basis = solve(lp).basis
    with refused("start.basic has shape (3,), but this LP needs (4,)"):
        solve(lp, start=replace(basis, basic=basis.basic[1:]))
    with refused("start.prices are not all finite"):
        solve(lp, start=replace(basis, prices=np.array([0, np.nan])))


@pytest.mark.parametrize("kind", [np.array, sp.csr_array, sp.csc_array, sp.coo_matrix, sp.lil_array])
def test_any_kind_of_matrix_will_do(kind):
    assert solve(BlockLP.from_matrix(**SOUND | {"matrix": kind(SOUND["matrix"])})).x == pytest.approx([2, 1])


def test_repeated_entries_add_up_and_stored_zeros_join_no_blocks():
    matrix = sp.csc_array(([1.0, 1, 0, 4], [0, 0, 1, 1], [0, 3, 4]))
    assert solve(BlockLP.from_matrix(1, matrix, row_lower=8, row_block=[0, 1])).x == pytest.approx([4, 2])
    assert matrix.nnz == 4


def test_the_callers_arrays_are_neither_kept_nor_changed():
    cost, upper = np.array([1.0, 2]), np.array([1e30, 5])
    lp = BlockLP.from_matrix(**SOUND | {"cost": cost, "upper": upper})
    cost[:] = 0
    assert solve(lp).objective == pytest.approx(4)
    assert (lp.upper[0], upper[0]) == (np.inf, 1e30)


@pytest.mark.parametrize(
    ("block", "reason"), [(-1, "the working basis would have 30,000 rows"), (0, "of up to 30,000 rows each")]
)
def test_inverses_too_large_to_hold_are_refused_with_the_reason(block, reason):
    with pytest.raises(TooLargeError, match=reason):
        BlockLP.from_matrix(1, sp.eye_array(30_000), row_block=block)
