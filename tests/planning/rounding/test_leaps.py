from itertools import product

import numpy as np
import pytest

from prodplan.planning.model.schedule import Schedule
from prodplan.planning.model.terms import Terms
from prodplan.planning.rounding.draft import Quantities
from prodplan.planning.rounding.ground import Ground
from prodplan.planning.rounding.lattice import Lattice
from prodplan.planning.rounding.leaps import leaps
from prodplan.planning.rounding.start import parts_with_fractions, round_running_totals
from prodplan.planning.solve.relaxation import relax
from prodplan.plant.look_up import look_up
from tests.plants import random_plant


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


@pytest.mark.parametrize("seed", range(3))
def test_some_leap_lands_within_the_limits_that_plain_rounding_breaks(seed):
    terms = Terms.of(look_up(random_plant(seed, 60, 5, load=0.95, money=False)))
    figures, relaxation = terms.figures, relax(terms)
    fractional, whole, hours = relaxation.schedule, figures.whole_units, figures.all_hours
    start = round_running_totals(figures.routes, whole, Quantities(fractional.by_route, fractional.lost))
    assert (Schedule.of(terms, *start).load > hours).any()

    ground = Ground.of(terms, whole, hours, relaxation.prices)
    rounded = parts_with_fractions(figures.routes, fractional.by_route)
    full = fractional.load > hours - 1e-6
    landings = [Schedule.of(terms, *landing) for landing in leaps(ground, start, rounded, full)]
    fitting = [plan.costs.total for plan in landings if (plan.load <= hours).all() and not plan.is_short]
    assert min(fitting) <= 1.002 * fractional.costs.total
