"""The choice between interpreted and compiled kernels."""

import itertools
import os
import subprocess
import sys

import numpy as np
import pytest

from prodplan.engine import screening, simplex
from tests.engine.lps import WAYS, case_with_optimum, factory_case, random_case, solved
from tests.shared import ROOT


def check_same_bits(case, way, monkeypatch):
    results = []
    for mode in ("compiled", "interpreted"):
        monkeypatch.setenv("PRODPLAN_KERNELS", mode)
        results.append(solved(case, way))
    for name in ("status", "iterations", "x", "row_duals", "reduced_costs", "farkas_ray", "ray"):
        assert np.array_equal(*(getattr(result, name) for result in results)), name


@pytest.mark.large
@pytest.mark.seeds(10)
def test_both_give_the_same_bits(seed, monkeypatch):
    for way in WAYS:
        check_same_bits(random_case(seed), way, monkeypatch)


@pytest.mark.large
def test_both_give_the_same_bits_through_screening(monkeypatch):
    check_same_bits(case_with_optimum(0, blocks=300), "dual", monkeypatch)


@pytest.mark.large
def test_both_give_the_same_bits_through_an_ascent(monkeypatch):
    monkeypatch.setattr(screening, "LEAST_BLOCKS", 30)
    check_same_bits(factory_case(0, goods=30, machines=6, periods=9), "dual", monkeypatch)


@pytest.mark.large
@pytest.mark.parametrize("way", ["dual", "primal, devex, two-phase"])
def test_a_solve_may_change_over_between_any_two_calls(way, monkeypatch):
    case = case_with_optimum(0, blocks=30)
    steady, modes = solved(case, way), itertools.cycle(["compiled", "interpreted", "interpreted"])
    monkeypatch.setattr(simplex, "INTERPRETED_EFFORT", 1)
    monkeypatch.setattr(simplex, "prepare", lambda *_: monkeypatch.setenv("PRODPLAN_KERNELS", next(modes)))
    changing = solved(case, way)
    assert (changing.iterations, changing.x.tolist()) == (steady.iterations, steady.x.tolist())


def test_a_small_plant_never_imports_numba(tmp_path):
    script = (
        "import sys, prodplan\n"
        "plan = prodplan.plan(prodplan.read_plant('sample_data/plant.xlsx'))\n"
        "print(plan.status, 'numba' in sys.modules)"
    )
    environment = os.environ | {"PRODPLAN_KERNELS": "", "PRODPLAN_CACHE": str(tmp_path)}
    output = subprocess.check_output([sys.executable, "-c", script], cwd=ROOT, env=environment, text=True)
    assert output.split() == ["optimal", "False"]
