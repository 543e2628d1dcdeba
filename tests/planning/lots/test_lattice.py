from itertools import product

import numpy as np
import pytest

from prodplan.planning.lots.lattice import Lattice


def test_a_lattice_leaves_out_dependent_vectors():
    lattice = Lattice(np.array([[2.0, 8.0], [2.0, 0.0], [0.0, 8.0], [4.0, 0.0]]), np.full(4, 1e6))
    assert len(lattice.chosen) == 2
    assert lattice.spacing == pytest.approx(4)


@pytest.mark.parametrize("seed", range(5))
def test_the_beam_finds_the_nearest_point(seed):
    rng = np.random.default_rng(seed)
    lattice, offset = Lattice(rng.normal(size=(3, 3)), np.full(3, 1e6)), rng.normal(size=(1, 3))
    _, multiples = lattice.cancel(offset, np.zeros(1), width=27)
    every_point = np.array(list(product(range(-12, 13), repeat=3))) @ lattice.basis
    nearest = np.linalg.norm(offset + every_point, axis=1).min()
    assert np.linalg.norm(offset + multiples[0] @ lattice.basis) <= nearest + 1e-9


def test_a_handicap_can_outweigh_a_nearer_start():
    lattice, offsets = Lattice(np.eye(1), np.full(1, 1e6)), np.array([[3.0], [3.2]])
    assert lattice.cancel(offsets, np.zeros(2), width=1)[0].tolist() == [0]
    assert lattice.cancel(offsets, np.array([0.1, 0]), width=1)[0].tolist() == [1]
