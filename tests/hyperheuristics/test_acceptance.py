import math

import pytest

from hyperheuristics.acceptance import (
    AILLA,
    EMCQ,
    AllMoves,
    DRWThreshold,
    GreatDeluge,
    GroupVote,
    HySSTThreshold,
    ImprovingOrEqual,
    LateAcceptance,
    MSHHThreshold,
    Naive,
    OnlyImproving,
    SimulatedAnnealing,
)
from tests.hyperheuristics.toys import rate, started, walk


def about(probability):
    return pytest.approx(probability, abs=0.03)


@pytest.mark.parametrize(
    ("acceptance", "verdicts"),
    [
        (AllMoves(), [True, True, True]),
        (OnlyImproving(), [True, False, False]),
        (ImprovingOrEqual(), [True, True, False]),
        (Naive(0), [True, True, False]),
        (Naive(1), [True, True, True]),
    ],
)
def test_verdicts_on_a_better_an_equal_and_a_worse_move(acceptance, verdicts):
    assert walk(acceptance, started(acceptance, 10), 10, [9, 9, 12]) == verdicts


def test_naive_accepts_worse_moves_at_its_probability():
    naive = Naive(0.3)
    assert rate(naive, started(naive, 0), 0, 1e9) == about(0.3)


@pytest.mark.parametrize(
    ("schedule", "share", "temperature"),
    [("linear", 0, 4), ("linear", 0.75, 1), ("geometric", 0, 4), ("geometric", 0.5, 2)],
)
def test_annealing_follows_its_schedule(schedule, share, temperature):
    annealing = SimulatedAnnealing(schedule, temperature=4, final_ratio=0.25)
    problem = started(annealing, 10)
    problem.share = share
    assert rate(annealing, problem, 10, 12) == about(math.exp(-2 / temperature))


def test_linear_annealing_ends_as_improving_or_equal():
    annealing = SimulatedAnnealing(temperature=1e9)
    problem = started(annealing, 10)
    problem.share = 1.0
    assert walk(annealing, problem, 10, [9, 9, 9.001]) == [True, True, False]


@pytest.mark.parametrize("scale", [1e-6, 1, 1e9])
def test_annealing_takes_its_temperature_from_the_improvements(scale):
    annealing = SimulatedAnnealing()
    problem = started(annealing, 0)
    walk(annealing, problem, 0, [-1 * scale, -4 * scale])
    assert rate(annealing, problem, -4 * scale, -2 * scale) == about(math.exp(-1))


def test_published_annealing_is_scaled_by_the_largest_change():
    annealing = SimulatedAnnealing(scale="largest_change")
    problem = started(annealing, 0)
    walk(annealing, problem, 0, [-1, 39, math.inf, -3])
    problem.share = 0.75
    assert rate(annealing, problem, -3, 7) == about(math.exp(-10 / (40 * 0.25)))


def test_the_published_members_are_equations_2_and_3():
    _, annealing, deluge = GroupVote("published").members
    walk(annealing, started(annealing, 100), 100, [99, 60])
    walk(deluge, started(deluge, 100), 100, [99, 60])
    assert (annealing.first_temperature(), deluge.level(0.75)) == (39, 25)


@pytest.mark.parametrize("acceptance", [SimulatedAnnealing(), GreatDeluge(), EMCQ()])
def test_a_run_that_starts_at_a_local_optimum_can_leave_it(acceptance):
    assert any(walk(acceptance, started(acceptance, 10), 10, [13, 11] * 20))


def test_the_deluge_sinks_in_a_straight_line():
    deluge = GreatDeluge(final_cost=-20, cost_range=100)
    problem = started(deluge, -10)
    problem.share = 0.75
    assert walk(deluge, problem, -10, [5.1, 5]) == [False, True]


def test_the_deluge_runs_from_the_first_cost_to_the_best():
    deluge = GreatDeluge()
    problem = started(deluge, 100)
    assert walk(deluge, problem, 100, [80, 60, 101, 100]) == [True, True, False, True]
    problem.share = 0.5
    assert walk(deluge, problem, 60, [81, 80]) == [False, True]


def test_late_acceptance_compares_with_the_cost_of_some_moves_ago():
    late = LateAcceptance(2)
    verdicts = walk(late, started(late, 10), 10, [5, 10, 11, 6, 10, 7])
    assert verdicts == [True, True, False, True, True, True]
    assert walk(late, started(late, 10), 10, [5, 4, 6, 5]) == [True, True, False, False]


@pytest.mark.parametrize("final_form", [True, False])
def test_only_the_final_form_of_late_acceptance_passes_every_improvement(final_form):
    late = LateAcceptance(2, accept_no_worse=final_form)
    assert walk(late, started(late, 10), 10, [5, 10, 8]) == [True, True, final_form]


def test_emcq_loosens_with_each_worsening_until_an_improvement():
    emcq = EMCQ(unit=1, timed=False)
    problem = started(emcq, 10)
    assert rate(emcq, problem, 10, 12) == about(math.exp(-2))
    walk(emcq, problem, 10, [1000, 1000, 10, 1000])
    assert rate(emcq, problem, 10, 12) == about(math.exp(-2 / 4))
    walk(emcq, problem, 10, [9])
    assert rate(emcq, problem, 10, 12) == about(math.exp(-2))


def test_emcq_is_stricter_with_slow_moves():
    emcq = EMCQ(unit=1)
    problem = started(emcq, 10)
    votes = {1: [], 3: []}
    for seconds in [1, 3] * 3000:
        problem.seconds += seconds
        votes[seconds].append(emcq.accept(problem, 10, 11))
    assert sum(votes[1]) / 3000 == about(math.exp(-0.5))
    assert sum(votes[3]) / 3000 == about(math.exp(-1.5))


def test_ailla_reaches_back_to_older_bests_as_it_stalls():
    ailla = AILLA(length=3, patience=2, wait=0)
    problem = started(ailla, 30)
    walk(ailla, problem, 30, [20, 10])
    assert walk(ailla, problem, 10, [21, 20, 31, 30]) == [False, True, False, True]
    assert ailla.stuck
    assert walk(ailla, problem, 30, [5, 11, 10]) == [True, False, True]


def test_ailla_waits_before_each_worsening():
    ailla = AILLA(wait=2)
    verdicts = walk(ailla, started(ailla, 30), 30, [10, 11, 11, 11, 12, 12, 12])
    assert verdicts == [True, False, False, True, False, False, True]


@pytest.mark.parametrize(("best", "limit"), [(100, 110), (-100, -90), (0.01, 0.011), (0, 0)])
def test_hysst_threshold_is_a_share_of_the_best_cost(best, limit):
    threshold = HySSTThreshold([0.1])
    walk(threshold, started(threshold, 500), 500, [best])
    assert threshold.highest_accepted() == pytest.approx(limit)


def test_a_threshold_moves_through_its_levels_as_it_stalls():
    threshold = HySSTThreshold([0.1, 0.5], patience="2 steps")
    problem = started(threshold, 100)
    assert walk(threshold, problem, 100, [140, 140, 140, 151, 141]) == [0, 0, 1, 0, 0]


def test_a_threshold_passes_improvements_and_ties_with_the_best():
    threshold = HySSTThreshold([0])
    assert walk(threshold, started(threshold, 10), 50, [40, 40, 10, 10]) == [1, 0, 1, 1]


@pytest.mark.parametrize(
    ("best", "level", "slack"),
    [(100, 0, 4), (100, 3, 13), (-100, 1, 7), (1e12, 0, 27), (2, 0, 0), (0.5, 3, 5e-5), (0, 3, 0)],
)
def test_mshh_slack_is_equation_4_2(best, level, slack):
    threshold = MSHHThreshold()
    threshold.set_level(level)
    started(threshold, best)
    assert threshold.slack == pytest.approx(slack)


def test_mshh_threshold_is_strict_and_is_renewed_after_a_stall():
    threshold = MSHHThreshold([0], patience="3 steps")
    problem = started(threshold, 1000)
    assert walk(threshold, problem, 1000, [10, 10.07, 10.05, 10, 12, 11]) == [1, 0, 1, 1, 0, 1]


@pytest.mark.parametrize(
    ("first", "best", "slack"), [(100, 50, 2), (-100, -200, 8), (0, -100, 4), (math.inf, 100, 4)]
)
def test_epsilon_outlasts_a_new_best_unless_the_first_cost_gave_none(first, best, slack):
    threshold = MSHHThreshold()
    walk(threshold, started(threshold, first), first, [best])
    assert threshold.slack == slack


@pytest.mark.parametrize(("best", "passes"), [(100, True), (2, False), (0, True), (math.inf, True)])
def test_a_tie_needs_an_epsilon_where_the_equation_is_defined(best, passes):
    threshold = MSHHThreshold()
    assert walk(threshold, started(threshold, best), best, [best]) == [passes]


@pytest.mark.parametrize(
    ("best", "unit", "slacks"),
    [(100, 1, {6, 7, 8, 9, 10}), (-5, 1, {3, 4}), (1, 1, {2}), (50, 10, {30, 40})],
)
def test_drw_slack_is_equation_4_1(best, unit, slacks):
    threshold, drawn = DRWThreshold(unit=unit), set()
    for seed in range(60):
        started(threshold, best, seed)
        drawn.add(threshold.slack)
    assert drawn == slacks
