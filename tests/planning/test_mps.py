import highspy
import pytest

from prodplan import Plant, plan
from prodplan.report.mps import write_mps
from tests.planning.variants import varied_plant
from tests.plants import tiny_plant


def optimum_of_file(plant, folder):
    """None if HiGHS finds the file's LP infeasible."""
    path, highs = folder / "plan.mps", highspy.Highs()
    with path.open("w", encoding="ascii") as file:
        write_mps(plant, file)
    highs.setOptionValue("output_flag", False)
    assert highs.readModel(str(path)) == highspy.HighsStatus.kOk
    highs.run()
    if highs.getModelStatus() == highspy.HighsModelStatus.kInfeasible:
        return None
    assert highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return highs.getInfo().objective_function_value


@pytest.mark.seeds(30, interpreted=10)
def test_highs_finds_the_cost_of_the_plan(seed, tmp_path):
    plant = varied_plant(seed)
    assert optimum_of_file(plant, tmp_path) == pytest.approx(plan(plant, fractional=True).bound, 1e-6, 1e-6)


def test_a_short_plant_may_not_save_by_being_shorter(tmp_path):
    plant = tiny_plant({"A": [50, 200]}, parts={"A": {"production_cost": 2}})
    assert optimum_of_file(plant, tmp_path) == pytest.approx(200 * 2 + 50)


def test_an_infeasible_plant_gives_an_infeasible_file(tmp_path):
    assert optimum_of_file(tiny_plant({"A": [50]}, parts={"A": {"min_production": 101}}), tmp_path) is None


def test_no_name_can_break_the_file(tmp_path):
    names = ["=1+1", "two words", "a\nENDATA", "* star", "RHS", "00123", "1E5", "peça\u2028\x07", "x" * 5000]
    plant = Plant(
        months=["Jan\r\nROWS", "$ Feb"],
        parts=[{"part": name, "holding_cost": 1} for name in names],
        machines=[{"machine": name, "regular_hours": 100} for name in names],
        routing=[{"part": name, "machine": name, "route": name, "hours_per_unit": 1} for name in names],
        demand=dict.fromkeys(names, (50, 130)),
    )
    assert optimum_of_file(plant, tmp_path) == pytest.approx(30 * len(names))
    legend = (tmp_path / "plan.mps").read_text(encoding="ascii").splitlines()
    assert '* p2 "two words"' in legend
    assert max(map(len, legend)) < 255
