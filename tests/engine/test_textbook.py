import pytest

from tests.engine.lps import INF, WAYS, check_answer, solved, written_case

pytestmark = [
    pytest.mark.parametrize("way", WAYS),
    pytest.mark.parametrize("blocks", [-1, 0, [0, -1, 0]], ids=["no blocks", "one block", "mixed"]),
]


def test_a_maximum_under_three_limits(way, blocks):
    matrix = [[2, 1, 4, 2], [1, 2, 5, 2], [0, 1, 3, 1]]
    case = written_case(-1, matrix, row_upper=[8, 7, 3], row_block=blocks)
    result = solved(case, way)
    check_answer(case, result, ("optimal", -5))
    assert result.x == pytest.approx([3, 2, 0, 0])


def test_a_minimum_that_needs_a_first_phase(way, blocks):
    case = written_case([4, 1], [[3, 1], [4, 3], [1, 2]], [3, 6, -INF], [3, INF, 4], row_block=blocks)
    result = solved(case, way)
    check_answer(case, result, ("optimal", 3.4))
    assert result.x == pytest.approx([0.4, 1.8])


def test_beales_cycling_example_ends(way, blocks):
    matrix = [[1 / 4, -60, -1 / 25, 9], [1 / 2, -90, -1 / 50, 3], [0, 0, 1, 0]]
    case = written_case([-3 / 4, 150, -1 / 50, 6], matrix, row_upper=[0, 0, 1], row_block=blocks)
    result = solved(case, way)
    check_answer(case, result, ("optimal", -1 / 20))
    assert result.x == pytest.approx([1 / 25, 0, 1, 0])
