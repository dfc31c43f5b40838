from collections import Counter

import numpy as np
import pytest

from hyflex import InputError, Rng
from hyperheuristics import MCHH, SingleStage
from hyperheuristics.common.sampling import highest, roulette
from hyperheuristics.selection import (
    ChoiceFunction,
    MarkovChain,
    ModifiedChoiceFunction,
    ReinforcementLearning,
    Tabu,
)
from tests.hyperheuristics.toys import Clock, M, run, scripted

THREE = np.arange(3)


def picks(selection, scripts, steps, acceptance="all_moves", seed=1):
    domain = scripted(*[(M, script) for script in scripts])
    run(domain, SingleStage(selection, acceptance), steps, seed)
    return domain.calls.column("heuristic")


def shares(draws):
    return {value: count / len(draws) for value, count in Counter(draws).items()}


def prepared(selection):
    problem = Clock()
    selection.prepare(problem, THREE)
    return problem


def choices(selection, problem):
    return {selection.select(problem, THREE) for _ in range(50)}


@pytest.mark.parametrize(
    ("pick", "table", "expected"),
    [
        (roulette, [3, 9, 1, 0, 1], {0: 0.6, 2: 0.2, 4: 0.2}),
        (roulette, [0, 9, 0, 2, 0], {3: 1}),
        (roulette, [0, 9, 0, 0, 0], {0: 0.25, 2: 0.25, 3: 0.25, 4: 0.25}),
        (highest, [-2, 9, -1, -3, -1], {2: 0.5, 4: 0.5}),
    ],
)
def test_picking_among_some_entries_of_a_table(pick, table, expected):
    rng, among = Rng(1), np.array([0, 2, 3, 4])
    draws = [pick(np.array(table, float), among, rng) for _ in range(3000)]
    assert shares(draws) == pytest.approx(expected, abs=0.03)


def test_simple_random_is_uniform():
    drawn = picks("simple_random", [1, -1], 1000)
    assert shares(drawn) == pytest.approx({0: 0.5, 1: 0.5}, abs=0.05)


def test_random_descent_repeats_a_heuristic_until_it_fails():
    drawn = picks("random_descent", [[-1] * 7 + [0], 1, 1], 60)
    first = drawn.index(0)
    assert drawn[first : first + 8] == [0] * 8
    assert set(drawn[first + 8 :]) == {0, 1, 2}


def test_random_permutation_keeps_one_order_that_the_seed_decides():
    runs = [picks("random_permutation", [-1, 0, 1, 1], 12, seed=seed) for seed in range(5)]
    for drawn in runs:
        assert sorted(drawn[:4]) == [0, 1, 2, 3]
        assert drawn == drawn[:4] * 3
    assert len({tuple(drawn) for drawn in runs}) > 1


def test_random_permutation_descent_stays_while_it_improves():
    drawn = picks("random_permutation_descent", [[-1, -1, 0], 1, 1], 8)
    order = list(dict.fromkeys(drawn))
    assert drawn == [each for h in order for each in [h] * (3 if h == 0 else 1)] + order


def test_greedy_tries_all_on_the_same_solution_and_proposes_the_best():
    domain = scripted((M, [-1, 4]), (M, [-5, 3]), (M, [2, 1]))
    run(domain, SingleStage("greedy", "all_moves"), 7)
    assert domain.calls.column("heuristic") == [0, 1, 2, 0, 1, 2, 0]
    assert domain.calls.column("before") == [100] * 3 + [95] * 3 + [96]


def test_greedy_gradient_follows_the_gains_until_none_is_left():
    drawn = picks("greedy_gradient", [[-3, 0], [-9, -5, -2, 1], 1], 10, "improving_or_equal")
    assert drawn == [0, 1, 2, 1, 1, 0, 1, 0, 1, 2]


def test_roulette_keeps_given_odds():
    selection = {"use": "roulette", "scores": [3, 1, 0], "reward": 0}
    assert shares(picks(selection, [1, -1, -1], 1000)) == pytest.approx(
        {0: 0.75, 1: 0.25}, abs=0.05
    )


def test_roulette_rewards_improvements():
    result = run(scripted((M, -1), (M, 0)), SingleStage("roulette"), 50)
    assert list(result.learned["scores"]) == [1 + result.heuristics[0].calls, 1]


def test_roulette_needs_a_score_for_each_heuristic():
    with pytest.raises(InputError, match="each of the domain's 3 heuristics, not 2"):
        picks({"use": "roulette", "scores": [1, 2]}, [0, 0, 0], 5)


def test_reinforcement_learning_rewards_punishes_and_stays_in_bounds():
    selection = ReinforcementLearning(reward=3, penalty=2, limit=10)
    problem = prepared(selection)
    for heuristic, candidate in [(0, 9), (0, 9), (1, 10), (2, 11), (2, 11), (2, 11)]:
        selection.update(problem, heuristic, 10, candidate)
    assert selection.utilities.tolist() == [10, 3, 0]
    assert choices(selection, problem) == {0}


def test_markov_scores_rise_only_for_a_transition_to_a_new_best():
    chain = MarkovChain()
    problem = prepared(chain)
    chain.previous = 0
    for heuristic, current, candidate in [(1, 10, 8), (2, 8, 12), (0, 12, 9), (1, 9, 7), (1, 7, 7)]:
        chain.update(problem, heuristic, current, candidate)
    assert chain.scores.tolist() == [[1, 3, 1], [1, 1, 1], [1, 1, 1]]
    assert chain.learned()["transition_matrix"][0].tolist() == [0.2, 0.6, 0.2]
    chain.previous = 0
    drawn = [chain.select(problem, THREE) for _ in range(3000)]
    assert shares(drawn) == pytest.approx({0: 0.2, 1: 0.6, 2: 0.2}, abs=0.03)


def test_mchh_reports_its_transition_matrix():
    matrix = np.array(run(scripted((M, 1), (M, -1)), MCHH(), 300).learned["transition_matrix"])
    assert matrix.sum(axis=1) == pytest.approx([1, 1])
    assert matrix[1, 1] > 0.9


def test_tabu_rules():
    tabu = Tabu()
    problem = prepared(tabu)
    for _ in range(5):
        tabu.update(problem, 1, 10, 9)
    assert (tabu.ranks.tolist(), choices(tabu, problem)) == ([0, 3, 0], {1})
    tabu.update(problem, 1, 10, 10)
    assert (tabu.ranks.tolist(), choices(tabu, problem)) == ([0, 2, 0], {0, 2})
    tabu.update(problem, 0, 10, 11)  # a worsening frees the others
    assert choices(tabu, problem) == {1}
    tabu.update(problem, 1, 10, 10)
    tabu.update(problem, 2, 10, 10)
    assert tabu.select(problem, THREE) == 0  # all are tabu, and this one for longest


def timed_moves(selection, problem, moves):
    for heuristic, gain, seconds in moves:
        problem.seconds += seconds
        selection.update(problem, heuristic, 100, 100 - gain)


def test_choice_function_tables():
    function = ChoiceFunction(alpha=0.5, beta=0.25, delta=1, unit=1, tick=1)
    problem = prepared(function)
    timed_moves(function, problem, [(0, 80, 1), (1, -8, 3), (0, 16, 1), (1, 4, 0)])
    assert function.f1.tolist() == [8 + 0.5 * 40, 4 + 0.5 * -2, 0]
    assert (function.f2[0, 1], function.f2[1, 0]) == (4 + 0.25 * -2, 8)
    assert function.f3.tolist() == [1, 0, 9]
    assert choices(function, problem) == {0}
    timed_moves(function, problem, [(0, 0, 9)])
    assert choices(function, problem) == {2}  # it has been idle for longest


@pytest.mark.parametrize("scale", [1e-6, 1, 1e9])
def test_the_choice_function_retries_a_failed_heuristic_at_any_scale_of_cost(scale):
    selection = {"use": "choice_function", "tick": 1}
    drawn = picks(selection, [[-scale, 0], [10 * scale, 0]], 40)
    assert drawn.count(1) >= 18


def test_modified_choice_function_tables_and_weights():
    function = ModifiedChoiceFunction(tick=1)
    problem = prepared(function)
    timed_moves(function, problem, [(0, 20, 1), (0, 10, 1)])
    assert function.f1[0] == pytest.approx(5 + 0.99 * 10)
    assert function.f2[0, 0] == 10 + 5
    assert choices(function, problem) == {0}
    timed_moves(function, problem, [(0, 0, 0)] * 3)
    assert function.phi_percent == 96
    timed_moves(function, problem, [(0, 0, 0)] * 200)
    assert function.phi_percent == 1
    assert choices(function, problem) == {1}  # the lower of two that tie
