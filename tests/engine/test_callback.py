"""A callback has its turn in every phase, and ends the solve by raising."""

import numpy as np
import pytest

from prodplan.engine import Options, run, simplex, solve
from tests.engine.lps import case_with_optimum, factory_case

CASES = {
    "primal": lambda: (case_with_optimum(0), "primal"),
    "sample": lambda: (case_with_optimum(0, blocks=300), "dual"),
    "ascent": lambda: (factory_case(0, goods=200, machines=8, periods=7), "dual"),
}


class Cancelled(Exception):
    pass


@pytest.mark.large
@pytest.mark.parametrize("name", CASES)
def test_it_can_end_the_solve_before_any_kernel(name, monkeypatch):
    case, method = CASES[name]()
    lp, events, call = case.lp, [], simplex.call
    monkeypatch.setattr(run, "SECONDS_BETWEEN_REPORTS", -1)
    monkeypatch.setattr(simplex, "call", lambda *given: events.append("kernel") or call(*given))
    whole = solve(lp, method, options=Options(callback=lambda _: events.append("turn")))
    assert "kernel kernel" not in " ".join(events)

    for last in np.linspace(0, events.count("turn") - 1, 15).astype(int):
        turns = iter(range(last))

        def cancel(_, turns=turns):
            if next(turns, None) is None:
                raise Cancelled

        with pytest.raises(Cancelled):
            solve(lp, method, options=Options(callback=cancel))
    assert solve(lp, method).x.tolist() == whole.x.tolist()
