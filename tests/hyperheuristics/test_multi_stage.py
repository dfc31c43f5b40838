"""The framework, its stages and its switching rules."""

import math

import numpy as np
import pytest

import hyflex
from hyperheuristics import MultiStage, create
from hyperheuristics.common.durations import Timer
from hyperheuristics.multi_stage import Dominance, RouletteWheel, RoundRobin, SelectAccept
from hyperheuristics.multi_stage.dominance import ParetoFront
from hyperheuristics.multi_stage.history import CAPACITY
from hyperheuristics.slots import CURRENT
from tests.hyperheuristics.toys import Clock, L, M, R, run, scripted


def column(result, name):
    return [row[name] for row in result.learned["history"]]


@pytest.mark.parametrize(
    ("duration", "clock", "length"),
    [
        ("15 ms", "seconds", 0.015),
        ("9s", "seconds", 9),
        (2.5, "seconds", 2.5),
        (1e-5, "seconds", 1e-5),
        ("1e3 steps", "steps", 1000),
        ("1.5%", "share", 0.015),
    ],
)
def test_a_timer_runs_on_the_clock_of_its_unit(duration, clock, length):
    timer, problem = Timer("tau", duration), Clock()
    timer.restart(problem)
    problem.steps = 1
    setattr(problem, clock, 0.99 * length)
    assert not timer.is_over(problem)
    setattr(problem, clock, 1.01 * length)
    assert timer.is_over(problem)


def test_a_duration_lasts_at_least_one_step():
    timer, problem = Timer("tau", "1%"), Clock()
    timer.restart(problem)
    problem.share = 0.5
    assert not timer.is_over(problem)


def scores_of(steps):
    front, moves, scores = ParetoFront(), np.arange(len(steps[0])), np.full(len(steps[0]), 7.0)
    for costs in steps:
        front.add(np.array(costs, float), moves, scores)
    return scores.tolist()


def test_the_worked_example_of_drw():
    steps = [[50, 50, 60, 70], [40, 45, 55, 48], [42, 44, 41, 40], [30, 35, 30, 38]]
    assert scores_of(steps) == [3, 1, 1, 0]


def test_a_first_step_that_produces_nothing_scores_every_move():
    assert scores_of([[math.inf] * 3, [5, 9, math.inf]]) == [2, 1, 1]


def test_the_worked_example_of_mshh():
    # Each step calls h0, h1, and then the pairs 00, 01, 10 and 11. The pairs that begin with h1
    # give back the cost of the input in the first step, and so are not recorded.
    first = [-10, -1, -1, -1, -5, -10, -1, -1, -1, -1, 0, 1, 1, 1, 1, -1, -9, -9, -1, -1]
    second = [-10, -1, 5, 0, 0, -1, -1, -1, -1, -1, 1, 1, 1, 1, 1, -1, -1, -1, -1, -1]
    domain = scripted((M, first), (M, second))
    result = run(domain, MultiStage([Dominance("all_moves", "1 step", steps=4)]), 41)
    assert domain.calls.column("heuristic")[:10] == [0, 1, 0, 0, 0, 1, 1, 0, 1, 1]
    assert domain.calls.column("before")[::10] == [100, 90, 80, 81, 63]
    assert column(result, "active_heuristics")[0] == [[0], [1], [0, 0]]
    assert column(result, "scores")[0] == [2, 1, 1]
    assert result.learned["pair_scores"].tolist() == [[1, 0], [0, 0]]


def test_dominance_ignores_a_heuristic_that_changes_nothing():
    stage = Dominance("all_moves", "2 steps", steps=2, relay=False)
    domain = scripted((L, 0), (M, 1), (M, 3))
    result = run(domain, MultiStage([stage]), 13)
    assert column(result, "active_heuristics")[0] == [[1]]
    assert domain.calls[12].before == 101  # the front's best, although the last step ended on 102


def test_the_wheel_uses_the_scores_and_pairs_of_the_dominance_stage():
    stages = [Dominance("all_moves", "1 step", steps=1), RouletteWheel("all_moves", patience=None)]
    domain = scripted((M, lambda cost: 500), (M, lambda cost: 7 if cost == 500 else 200))
    run(domain, MultiStage(stages), 16)
    assert domain.calls.column("heuristic")[10:] == [0, 1] * 3


def test_the_wheel_repeats_each_move_for_tau():
    domain = scripted((M, -1), (M, -1), (M, -1))
    run(domain, MultiStage([RouletteWheel(tau="4 steps")]), 80)
    spells = np.reshape(domain.calls.column("heuristic"), (-1, 4))
    assert (spells == spells[:, :1]).all()
    assert set(spells[:, 0]) == {0, 1, 2}


def test_a_strength_is_redrawn_only_after_a_failure():
    domain = scripted((M, [-1, -1, 1, -1, -1]))
    run(domain, MultiStage([RouletteWheel()]), 5)
    intensities = domain.calls.column("intensity")
    assert intensities[:3] == [0.2] * 3
    assert intensities[3] == intensities[4] != 0.2


def test_round_robin_gives_equal_turns_and_keeps_an_order_that_improves():
    domain = scripted((L, 0), (M, [-1] * 6 + [0]), (L, 0), (R, 0))
    run(domain, MultiStage([RoundRobin(duration="8 steps")]), 160)
    turns = np.reshape(domain.calls.column("heuristic"), (20, 4, 2))
    assert (turns[..., 0] == turns[..., 1]).all()
    orders = [tuple(order) for order in turns[..., 0]]
    assert all(set(order[:2]) == {1, 3} and set(order[2:]) == {0, 2} for order in orders)
    assert len(set(orders[:4])) == 1 < len(set(orders[4:]))


def test_a_stage_ends_by_its_duration_or_its_patience():
    stage = SelectAccept(duration="6 steps", patience="3 steps")
    result = run(scripted((M, [-1] * 6 + [0, -1, 0])), MultiStage([stage]), 14)
    assert column(result, "steps") == [6, 11, 14]


@pytest.mark.parametrize(("start", "cost"), [("current", 98), ("stage_best", 96), ("best", 90)])
def test_where_a_stage_starts_from(start, cost):
    walk = SelectAccept(acceptance="all_moves", duration="2 steps", patience=None)
    domain = scripted((M, [-10, 9, -3, 2]))
    run(domain, MultiStage([walk, walk, SelectAccept(start_from=start)]), 5)
    assert domain.calls[4].before == cost


@pytest.mark.parametrize(
    ("switching", "order"),
    [
        ("cycle", [0, 1, 0, 1, 0]),
        ("on_stall", [0, 0, 0, 1, 0]),
        ({"use": "at_random", "weights": [0, 1]}, [1] * 5),
    ],
)
def test_switching_rules_from_a_config(switching, order):
    stages = [{"use": "select_accept", "duration": "1 step"}] * 2
    method = create("multi_stage", {"stages": stages, "switching": switching})
    assert column(run(scripted((M, [-1, -1, 0])), method, 5), "stage") == order


class Kick:
    def step(self, problem, search):
        search.moved_to(problem, problem.apply_heuristic(0, CURRENT, CURRENT))


class Always:
    def __init__(self, position):
        self.position = position

    def next_stage(self, problem, search, stages):
        return self.position


def test_a_plain_stage_runs_beside_a_built_in_one():
    domain = scripted((M, 10), (L, [-3, -3, 0]))
    method = MultiStage([Kick(), SelectAccept(types="local_search", patience="1 step")])
    hyflex.solve(domain, method, steps=5)
    assert domain.calls.column("after") == [110, 107, 104, 104, 114]


@pytest.mark.parametrize(
    ("position", "message"),
    [
        (2, r"Always\.next_stage must be a whole number from 0 to 1, not 2"),
        (1, "apply no heuristic"),
    ],
)
def test_a_switching_rule_that_gets_nowhere_is_reported(position, message):
    method = MultiStage([Kick(), SelectAccept(types="local_search")], Always(position))
    with pytest.raises(hyflex.InputError, match=message):
        hyflex.solve(scripted((M, 1)), method, steps=5)


def test_the_history_is_bounded_and_spans_the_run():
    steps = column(run(scripted((M, 1)), MultiStage([Kick()]), 1001), "steps")
    assert CAPACITY // 2 <= len(steps) <= CAPACITY
    assert (steps[0], steps[-1]) == (1, 1001)
    assert len(set(np.diff(steps[:-1]))) == 1
