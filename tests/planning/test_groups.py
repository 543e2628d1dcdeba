import numpy as np

from prodplan.planning.groups import NONE, best_in_group, spread, value_at


def test_spread_lists_the_members_of_empty_and_repeated_groups():
    place, member = spread(np.array([0, 2, 2, 5]), np.array([2, 1, 0, 0]))
    assert place.tolist() == [0, 0, 0, 2, 2, 3, 3]
    assert member.tolist() == [2, 3, 4, 0, 1, 0, 1]


def test_the_last_score_counts_first_among_the_eligible():
    group, eligible = np.array([0, 0, 0, 0, 2]), np.array([True, True, True, False, False])
    best = best_in_group(group, 3, eligible, np.array([9, 2, 1, 9, 9]), np.array([0, 5, 5, 9, 9]))
    assert best.tolist() == [1, NONE, NONE]
    assert value_at(np.array([10, 11, 12, 13, 14]), best).tolist() == [11, NONE, NONE]
