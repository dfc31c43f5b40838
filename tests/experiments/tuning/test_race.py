"""Races, on made-up scores."""

import numpy as np

from experiments.tuning.race import FAILED, SOLVED, UNSOLVED, Candidate, race


def run_race(*columns, proven=0):
    """Return the survivors' numbers, and how many blocks each candidate has met."""
    candidates = [Candidate(number, {}) for number in range(len(columns))]
    candidates[0].scores = columns[0][:proven]

    def evaluate(alive, blocks):
        for each in alive:
            each.scores = columns[each.number][: max(blocks, len(each.scores))]

    survivors = race(candidates, len(columns[0]), evaluate)
    return [each.number for each in survivors], [len(each.scores) for each in candidates]


def costs(values):
    return [(UNSOLVED, value) for value in values]


def test_the_clearly_worse_go_early_and_equals_stay():
    first, second = costs([1, 2] * 10), costs([2, 1] * 10)
    survivors, blocks = run_race(costs([9] * 20), first, second, costs([5] * 20))
    assert (sorted(survivors), blocks[1:3]) == ([1, 2], [20, 20])
    assert max(blocks[0], blocks[3]) <= 5


def test_one_large_instance_does_not_outvote_the_others():
    scales = np.array([1e12, 1, 1] * 4)
    assert run_race(costs(scales * ([1, 3, 3] * 4)), costs(scales * 2))[0][0] == 1


def test_solving_beats_any_cost_and_any_cost_beats_failing():
    columns = [[score] * 2 for score in ((FAILED, 0), (UNSOLVED, 1), (SOLVED, 90), (SOLVED, 80))]
    assert run_race(*columns)[0] == [3, 2, 1]


def test_an_elite_is_not_dropped_for_a_bad_start():
    assert run_race(costs([3] * 5 + [1] * 15), costs([2] * 20), proven=20)[0][0] == 0
