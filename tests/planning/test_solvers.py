"""The choice of families and of solver, and that HiGHS gives what our engine gives."""

import threading
from dataclasses import replace

import numpy as np
import pytest

from prodplan import PlanningError, errors
from prodplan.engine import structure
from prodplan.planning.explain.hour_values import hour_values
from prodplan.planning.model import shape
from prodplan.planning.model.blocks import partition
from prodplan.planning.model.formulation import formulate
from prodplan.planning.model.rules import Form
from prodplan.planning.model.terms import Terms
from prodplan.planning.options import PlanOptions, Stage, unwatched
from prodplan.planning.solve import highs
from prodplan.planning.solve.ggub import Ggub
from prodplan.planning.solve.relaxation import solve_plan
from prodplan.planning.solve.solvers import solver_for
from prodplan.planning.study.tradeoff import least_share
from prodplan.plant.look_up import look_up
from tests.planning.oracle import about
from tests.planning.test_components import links
from tests.planning.variants import in_other_units, varied_factory
from tests.plants import random_plant, tiny_plant

HIGHS = PlanOptions(solver="highs")


def terms_of(*arguments, **options):
    return Terms.of(look_up(random_plant(0, *arguments, **options)))


def aims_of(solved):
    schedule = solved.relaxation.schedule
    return ({} if schedule is None else schedule.aims) | {"hours": solved.relaxation.extra_hours.sum()}


@pytest.fixture(params=["simplex", "interior point"])
def either_method(request, monkeypatch):
    if request.param == "interior point":
        monkeypatch.setattr(highs, "MOST_ROWS_FOR_SIMPLEX", 0)


@pytest.mark.parametrize(
    ("size", "bill", "name"),
    [
        ((12, 3, 4), None, "ggub"),
        ((50, 40, 12), None, "ggub"),
        ((1200, 40, 12), "families", "ggub"),
        ((100, 40, 26), None, "highs"),
        ((800, 20, 4), "tangled", "highs"),
        ((3, 1, 500), None, "highs"),
    ],
)
def test_auto_goes_by_shape(size, bill, name):
    program = formulate(terms_of(*size, bill=bill), Form.STRICT).program
    assert solver_for(program, "auto", unwatched).name == name


def test_auto_never_gives_the_engine_what_it_would_refuse():
    assert not shape.Shape(10**8, structure.MOST_COUPLING_ROWS + 1, np.array([4])).suits_engine
    assert not shape.Shape(10**8, 1, np.full(structure.MOST_BLOCK_ENTRIES // 100**2 + 1, 100)).suits_engine


def test_a_failure_of_the_engine_is_not_covered_for(monkeypatch):
    def fail(*_):
        raise errors.no_verdict("numerical_trouble")

    monkeypatch.setattr(Ggub, "minimise", fail)
    with pytest.raises(PlanningError, match="numerical trouble"):
        solve_plan(terms_of())


def test_each_product_is_a_family_and_only_the_bolt_is_shared():
    products = [[f"P{product}-{part}" for part in range(30)] for product in range(20)]
    rows = [(tree[at // 3], tree[at], 1) for tree in products for at in range(1, 30)]
    rows += [(tree[0], "Bolt", 4) for tree in products]
    demand = {part: [0] * 4 for part in [*np.ravel(products).tolist(), "Bolt"]}
    found = partition(look_up(tiny_plant(demand, components=links(*rows))), "auto")
    assert np.flatnonzero(found.shared).tolist() == [600]
    assert found.family[:600].tolist() == np.repeat(np.arange(0, 600, 30), 30).tolist()


@pytest.mark.parametrize("solver", ["auto", "ggub"])
def test_a_long_wait_is_said_before_anything_is_solved(solver):
    seen = []

    def watch(progress):
        seen.append(progress)
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        solve_plan(terms_of(500, 100, 52), PlanOptions(solver=solver), watch)
    assert (seen[0].stage, seen[0].total >= 30) == (Stage.LONG_WAIT, True)


def test_a_short_one_is_not():
    seen = []
    solve_plan(terms_of(), HIGHS, seen.append)
    assert {progress.stage for progress in seen} == {Stage.SOLVING}


def test_the_watch_can_end_highs_in_the_middle_of_a_solve():
    def watch(progress):
        if progress.done:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        solve_plan(terms_of(400, 40, 26), HIGHS, watch)
    for thread in threading.enumerate():
        if thread.name == "HiGHS":
            thread.join(20)
            assert not thread.is_alive()


def test_highs_runs_in_a_thread_that_has_used_it_otherwise():
    import highspy

    other = highspy.Highs()
    other.setOptionValue("output_flag", False)
    other.setOptionValue("threads", 2)
    other.minimize(other.addVariable())
    try:
        assert solve_plan(terms_of(), HIGHS).relaxation.effort.name == "highs"
    finally:
        other.resetGlobalScheduler(True)


@pytest.mark.seeds(10, interpreted=3)
@pytest.mark.usefixtures("either_method")
def test_both_give_the_same_aims_hour_values_and_least_share_in_any_units(seed):
    figures = look_up(varied_factory(seed))
    ours = solve_plan(Terms.of(figures), PlanOptions(solver="ggub"))
    theirs = solve_plan(Terms.of(in_other_units(figures, np.random.default_rng(seed))), HIGHS)
    assert aims_of(theirs) == about(aims_of(ours))
    if ours.relaxation.schedule is not None:
        found, expected = (hour_values(each, unwatched, followed=100) for each in (theirs, ours))
        assert (found.rate, found.holds_for) == (
            about(expected.rate),
            pytest.approx(expected.holds_for, 1e-4),
        )
        assert least_share(theirs, unwatched) == about(least_share(ours, unwatched))


def test_highs_values_an_hour_at_nothing_on_either_of_two_full_machines():
    plant = tiny_plant(
        {"A": [50, 130]}, machines={"Lathe": {}, "Mill": {}}, times={"A": {"Lathe": 1, "Mill": 1}}
    )
    assert not hour_values(solve_plan(Terms.of(look_up(plant)), HIGHS), unwatched).rate.any()


def test_highs_takes_no_rounding_error_for_a_price():
    program = formulate(terms_of(40, 6, 6, load=1.3, bill="families", factory=True), Form.ELASTIC).program
    (result,) = highs.Highs(unwatched).minimise(program, [program.aims["late"]])
    prices = abs(np.append(result.row_duals, result.reduced_costs))
    assert prices[prices > 0].min() > 1e-9


def test_the_balances_of_highs_hold_to_the_last_digits():
    program = formulate(terms_of(150, 150, 8, load=0.85), Form.STRICT).program
    (result,) = highs.Highs(unwatched).minimise(program, [program.aims["cost"]])
    assert abs(program.activity(result.x) - program.row_upper)[program.row_lower > -np.inf].max() < 2e-12


@pytest.mark.usefixtures("either_method")
@pytest.mark.parametrize("factor", [1.001, 3])
def test_highs_starts_from_a_near_plan(factor):
    terms = terms_of(40, bill="tangled", load=0.8)
    base = solve_plan(terms, HIGHS)
    terms = replace(terms, figures=terms.figures.changed(night_limit=factor * terms.figures.night_limit))
    warm, cold = solve_plan(terms, HIGHS, near=base), solve_plan(terms, HIGHS)
    assert aims_of(warm) == about(aims_of(cold))
    assert factor > 2 or warm.relaxation.effort.iterations < cold.relaxation.effort.iterations / 4
