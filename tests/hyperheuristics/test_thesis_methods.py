"""The stage switches of the six multi-stage methods."""

import itertools

import numpy as np
import pytest

from hyperheuristics import DRD, DRW, GGHH, MSHH, RHH, HySST
from tests.hyperheuristics.toys import L, M, run, scripted

QUICK = {"tau": "1 step", "s1": "3 steps", "s2": 1, "relay": False}


def column(result, name):
    return [row[name] for row in result.learned["history"]]


def test_mshh_widens_its_threshold_while_stage_one_stalls():
    result = run(scripted((M, 50)), MSHH(**QUICK, stage_two_probability=1), 20)
    assert column(result, "stage") == [0, 1] * 5
    assert column(result, "level") == [0, 1, 1, 2, 2, 3, 3, 0, 0, 1]
    assert column(result, "threshold") == [104, 107, 107, 110, 110, 113, 113, 104, 104, 107]


def test_mshh_goes_back_to_the_first_offset_when_stage_one_improves():
    domain = scripted((M, [50] * 8 + [-1, 50]))
    result = run(domain, MSHH(**QUICK, stage_two_probability=1), 13)
    assert column(result, "level") == [0, 1, 1, 2, 2, 0]


def test_mshh_feeds_stage_two_the_current_solution_only_after_the_last_offset():
    domain = scripted((M, 1))
    run(domain, MSHH(**QUICK, stage_two_probability=1, offsets=[0, 3]), 9)
    assert domain.calls.column("before") == [100, 101, 102, 100, 100, 101, 102, 103, 103]


def test_mshh_draws_the_offset_when_the_equation_gives_nothing():
    result = run(scripted((M, 50), start=0.5), MSHH(**QUICK, stage_two_probability=1), 120)
    assert set(np.diff(column(result, "level")[1::2]) % 4) == {0, 1, 2, 3}


def test_mshh_runs_stage_two_at_its_probability_and_else_resets_the_scores():
    history = run(scripted((M, 1), (M, 50)), MSHH(**QUICK), 170).learned["history"]
    after_one = [new for old, new in itertools.pairwise(history) if old["stage"] == 0]
    assert 0.1 < np.mean([row["stage"] for row in after_one]) < 0.5
    for row in after_one:
        assert row["active_heuristics"] == ([[0]] if row["stage"] else [[0], [1]])


@pytest.mark.parametrize(("stages", "position"), [("one", 0), ("two", 1)])
def test_each_stage_of_mshh_runs_alone(stages, position):
    result = run(scripted((M, 1)), MSHH(**QUICK, stages=stages), 60)
    assert set(column(result, "stage")) == {position}


def test_drw_returns_to_the_best_and_later_scores_the_heuristics():
    domain = scripted((M, [-10, 1]))
    result = run(domain, DRW(return_after="2 steps", patience="5 steps", tau="1 step"), 8)
    assert domain.calls.column("before") == [100, 90, 91, 90, 91, 90, 90, 91]
    assert column(result, "stage") == [0, 1, 0]
    assert column(result, "steps") == [6, 7, 8]


def test_drw_scores_the_worked_example_in_one_step_for_each_heuristic():
    scripts = [-5, -5, 1, -9], [-5, -1, 2, -1], [-1, -1, 3, -9], [-1, -1, 4, -1]
    domain = scripted(*[(M, script) for script in scripts])
    method = DRW(tau="1 step")
    method.stages = method.stages[::-1]
    assert column(run(domain, method, 17), "scores")[0] == [3, 1, 1]


def test_gghh_alternates_greedy_and_gradient_stages():
    domain = scripted((M, [-3, 0]), (M, [-9, -5, 0]), (M, 1))
    result = run(domain, GGHH("improving_or_equal"), 10)
    assert domain.calls.column("heuristic")[:9] == [0, 1, 2, 1, 1, 0, 0, 1, 2]
    assert domain.calls.column("before") == [100] * 4 + [95] * 6
    assert column(result, "stage") == [0, 1, 0, 1]


def test_gghh_breaks_a_tie_of_zeros_at_random():
    domain = scripted((M, 0), (M, 0))
    run(domain, GGHH(), 60)
    assert set(domain.calls.column("heuristic")[2::3]) == {0, 1}


@pytest.mark.parametrize(
    ("switch", "update", "heuristics", "inputs"),
    [
        (1, 0, [0, 0, 0], [90, 89, 89]),
        (0, 1, [0, 0, 0, 1], [90, 89, 89, 89]),
        (0, 0, [0, 0, 0], [90, 89, 94]),
    ],
)
def test_the_three_outcomes_of_a_failed_drd_move(switch, update, heuristics, inputs):
    domain = scripted((M, [-10, -1, 5]), (M, 3))
    run(domain, DRD(switch, update, greedy_steps=1), 2 + len(inputs))
    assert domain.calls.column("heuristic")[2:] == heuristics
    assert domain.calls.column("before")[2:] == inputs


@pytest.mark.parametrize(("budget", "greedy_steps"), [(400, 9), (50, 8)])
def test_drd_has_fewer_greedy_steps_when_one_takes_much_of_the_budget(budget, greedy_steps):
    result = run(scripted(*[(M, -1)] * 5), DRD(), budget)
    assert column(result, "steps")[0] == 5 * greedy_steps


def test_rhh_loosens_when_stuck_and_tightens_otherwise():
    domain = scripted((M, [5, 5, 5, 5, -20, 5]))
    result = run(domain, RHH(rounds=7, delta=1), 7)
    assert column(result, "level") == [0, 1, 2, 1, 2, 0, 1]
    assert domain.calls.column("before") == [100, 100, 100, 105, 105, 85, 85]


def test_hysst_climbs_only_after_a_failed_stage_and_then_widens():
    domain = scripted((M, [-10, 5]), (L, 0))
    result = run(domain, HySST([0.01, 0.1], "1 step", "1 step"), 6)
    assert column(result, "stage") == [0, 0, 1, 0, 1, 0]
    assert column(result, "level") == [0, 0, 0, 1, 1, 0]
    # After the last level, the search is back where the round began.
    assert domain.calls.column("before") == [100, 90, 90, 90, 95, 90]


def test_hysst_keeps_its_level_when_the_climb_pays():
    result = run(scripted((M, 50), (L, -1)), HySST([0.01, 0.1], "1 step", "1 step"), 6)
    assert column(result, "stage") == [0, 1] * 3
    assert set(column(result, "level")) == {0}
