import csv

import pytest

from prodplan.engine import solve
from tests.engine.lps import METHODS, check_evidence, read_case
from tests.shared import SHARED, needs_shared

FOLDER = SHARED / "data" / "lp"
SMALL = ("afiro", "sc50a", "kb2", "adlittle", "itest2", "galenet", "woodinfe", "TEST0055")


def problems():
    if not FOLDER.is_dir():
        return []
    return [
        pytest.param(
            row, id=row["file"], marks=() if row["file"].split(".")[0] in SMALL else pytest.mark.large
        )
        for row in csv.DictReader((FOLDER / "optima.csv").read_text(encoding="utf-8").splitlines())
    ]


@needs_shared
@pytest.mark.parametrize("problem", problems())
@pytest.mark.parametrize("method", METHODS)
def test_the_known_answer_is_reached(problem, method, tmp_path):
    case, sign, offset = read_case(FOLDER / problem["file"], tmp_path)
    assert not problem["blocks"] or case.row_block.max() > 0
    result = solve(case.lp, method)
    if problem["optimum"] == "infeasible":
        assert result.status == "infeasible"
    else:
        assert result.status == "optimal"
        assert sign * result.objective + offset == pytest.approx(float(problem["optimum"]), 1e-7, 1e-7)
    check_evidence(case, result)
