"""Watches real solves, and compares the stored inverses with fresh ones after every update."""

from collections import Counter

import numpy as np
import pytest
from numpy.testing import assert_allclose

from prodplan.engine import solve
from prodplan.engine.kernels import blocks, dual, primal, updates
from prodplan.engine.kernels.state import KEY
from tests.engine.lps import METHODS, case_with_optimum


def dense(columns, which, first_rows, height):
    matrix = np.zeros((height, len(which)))
    for at, (column, first) in enumerate(zip(which, first_rows, strict=True)):
        entries = slice(columns.start[column], columns.stop[column])
        matrix[first + columns.shift[column] + columns.row[entries], at] = columns.value[entries]
    return matrix


def as_arrays(views):
    if isinstance(views, memoryview):
        return np.asarray(views)
    return type(views)(*map(as_arrays, vars(views).values()))


def check_inverses(state):
    layout, factors = as_arrays(state.layout), as_arrays(state.factors)
    keys, rows = len(factors.key), len(factors.nonkey)
    basic = np.r_[factors.key, factors.nonkey]
    local = dense(layout.local, basic, layout.first_row[layout.block_of[basic]], keys)
    coupling = dense(layout.coupling, basic, 0 * basic, rows)

    key_inverse = np.linalg.inv(local[:, :keys])
    shares = key_inverse @ local[:, keys:]
    stored_shares = factors.nonkey_local.reshape(rows, np.diff(layout.first_row).max())
    for block in range(len(layout.first_row) - 1):
        inside = slice(*layout.first_row[block : block + 2])
        stored = factors.inverse[slice(*layout.first_entry[block : block + 2])]
        assert_allclose(stored, key_inverse[inside, inside].ravel(), atol=1e-8)
        for position in np.flatnonzero(layout.block_of[factors.nonkey] == block):
            fresh = shares[inside, position]
            assert_allclose(stored_shares[position, : len(fresh)], fresh, atol=1e-8)

    # The working basis is a Schur complement, so its inverse is a corner of the whole basis's.
    working = np.linalg.inv(np.vstack([local, coupling]))[keys:, keys:]
    stored = factors.working.reshape(rows, rows).T
    held = factors.held_column.reshape(-1, rows).T @ factors.held_row.reshape(-1, rows)
    assert_allclose(stored - held, working, atol=1e-8)
    assert_allclose(factors.weight, (stored**2).sum(axis=1), rtol=1e-6, atol=1e-8)


@pytest.mark.parametrize("method", METHODS)
def test_each_of_the_three_updates_keeps_the_inverses_true(method, monkeypatch):
    seen = Counter()

    def exchange(state, entering, leaving):
        seen["an unshared key leaves" if state.status[leaving] == KEY else "a non-key leaves"] += 1
        updates.exchange(state, entering, leaving)
        assert entering in state.factors.key or entering in state.factors.nonkey
        check_inverses(state)

    def swap_if_shared(state, key):
        if swapped := updates.swap_if_shared(state, key):
            seen["a shared key leaves"] += 1
            assert key in state.factors.nonkey
            check_inverses(state)
        return swapped

    def pivot_in_block(state, entering, slot):
        seen["an unshared key leaves"] += 1
        updates.replace_key(state, entering, slot)
        check_inverses(state)

    # Compiled kernels cannot be watched, and give the same bits.
    monkeypatch.setenv("PRODPLAN_KERNELS", "interpreted")
    monkeypatch.setattr(blocks, "replace_key", pivot_in_block)
    for module in (dual, primal):
        monkeypatch.setattr(module, "exchange", exchange)
        monkeypatch.setattr(module, "swap_if_shared", swap_if_shared)
    for seed in range(30):
        assert solve(case_with_optimum(seed, blocks=6).lp, method).status == "optimal"
    assert len(seen) == 3
    assert min(seen.values()) >= 5
