import math

import numpy as np
import pytest
from scipy import stats

from hyflex import Rng
from hyperheuristics import FSILS, SSHH, TSILS, LeanGIHH
from hyperheuristics.acceptance.annealing import MeanImprovementMetropolis
from hyperheuristics.baselines.fair_share import FairShare
from hyperheuristics.baselines.fs_ils import RestartRule
from hyperheuristics.baselines.lean_gihh import Performance, Relay
from hyperheuristics.baselines.thompson import ThompsonSampler, beta
from tests.hyperheuristics.toys import L, M, R, X, rate, run, scripted, started, walk


def frequency(draw, trials=3000):
    return pytest.approx(np.mean([draw() for _ in range(trials)]), abs=0.03)


def test_fair_share_tries_each_option_and_then_goes_by_acceptances_per_time():
    shares, rng, options = FairShare(2), Rng(1), np.arange(2)
    shares.charge(0, 1, True)
    assert {shares.draw(options, rng) for _ in range(20)} == {1}
    shares.charge(1, 2, False)
    assert frequency(lambda: shares.draw(options, rng)) == (1 / 3) / (2 / 2 + 1 / 3)


def test_the_ils_acceptance_is_strict_until_it_has_seen_an_improvement():
    acceptance = MeanImprovementMetropolis(0.5)
    problem = started(acceptance, 20)
    assert walk(acceptance, problem, 20, [20, 21, 18, 12, 12]) == [0, 0, 1, 1, 1]
    assert rate(acceptance, problem, 12, 14) == pytest.approx(math.exp(-1), abs=0.03)


def test_the_restart_rule_waits_in_proportion_to_the_budget_left():
    rule = RestartRule()
    rule.begin(100, 0.0)
    assert not any(rule.is_due(cost, 0.01) for cost in (100, 100, 100, 90))
    assert [rule.is_due(90, 0.25) for _ in range(13)] == [False] * 12 + [True]


def test_there_is_no_restart_without_the_time_to_match_the_record():
    rule = RestartRule()
    rule.begin(100, 0.0)
    rule.is_due(90, 0.6)
    assert not any(rule.is_due(90, 0.7) for _ in range(100))


def test_fs_ils_descends_until_every_local_search_has_failed():
    domain = scripted((M, 5), (L, [0, 0]), (L, [-1, -1, 0]), start=[100, 1000])
    run(domain, FSILS(), 40)
    heuristics = domain.calls.column("heuristic")
    last_gain = max(i for i, call in enumerate(domain.calls) if call.after < call.before)
    assert sorted(heuristics[last_gain + 1 : last_gain + 3]) == [1, 2]
    assert heuristics[last_gain + 3] == 0 or last_gain + 3 in domain.starts


def test_fs_ils_gives_no_credit_for_finding_the_current_solution_again():
    result = run(scripted((M, [-9, 0]), start=[100, 1000]), FSILS(restart=False), 50)
    assert list(result.learned["accepted"]) == [1, 0]


@pytest.mark.parametrize("restart", [True, False])
def test_fs_ils_restarts_unless_told_not_to(restart):
    result = run(scripted((M, 1)), FSILS(restart=restart), 200)
    assert (result.learned["restarts"] > 0) == restart


def test_lean_gihh_adapts_strengths_by_the_outcome():
    performance = Performance(1)
    for gain, new_best in [(1, True), (1, True), (1, False), (0, False), (-1, False)]:
        performance.note(0, 1, gain, new_best)
    assert performance.strengths[0] == pytest.approx(0.2 + 0.005 - 0.00005)
    for _ in range(30):
        performance.note(0, 1, -1, False)
    assert performance.strengths[0] == 0.2


@pytest.mark.parametrize(("left", "odds"), [(1.0, 16), (0.0, 2)])
def test_lean_gihh_favours_bests_per_time_most_at_the_start(left, odds):
    performance, rng = Performance(2), Rng(1)
    performance.note(0, 10, 1, True)
    performance.note(1, 10, 0, False)
    assert frequency(lambda: performance.draw(left, rng)) == 1 / (odds + 1)


def test_lean_gihh_relay_tables():
    relay, rng = Relay(2), Rng(1)
    assert relay.phase_length == 1000
    assert frequency(lambda: relay.is_due(2, rng), 3003) == 1 / 4  # the mean of x³
    relay.reward(1)
    assert relay.openers == pytest.approx([0.4, 0.6])
    relay.followers[0, :5] = 1
    assert frequency(lambda: relay.draw_follower(0, rng)) == 5 / 11 + 3 / 11


def test_lean_gihh_restarts_until_half_time_and_then_returns_to_the_best_run():
    domain = scripted((M, 1000), (X, 1000), start=[50, 10, 70])
    result = run(domain, LeanGIHH(), 3600)
    assert result.learned["restarts"] == 2
    assert max(domain.starts) <= 1800
    assert min(domain.calls.column("before")[1700:1790]) == 70
    assert min(domain.calls.column("before")[1810:1900]) == 10
    assert {call.partner for call in domain.calls[:400] if call.heuristic == 1} == {50}


def test_sshh_judges_whole_sequences_and_learns_only_from_new_bests():
    for seed in range(20):
        domain = scripted((M, [40, -45, 100]))
        learned = run(domain, SSHH(), 30, seed).learned
        if learned["successors"][0, 0] == 3 and domain.calls[1].before == 140:
            break
    assert domain.calls[2].before == 95
    assert learned["endings"].tolist() == [[2, 2]]
    strengths = np.ones(11)
    for call in domain.calls[:2]:
        strengths[round(10 * call.intensity)] += 1
    assert learned["strengths"][0].tolist() == strengths.tolist()


@pytest.mark.parametrize(("start", "limit"), [(100, 130), (-100, -70), (0.5, 0.503)])
def test_sshh_accepts_below_its_threshold(start, limit):
    for cost, passes in [(limit - 1e-4, True), (limit + 1e-4, False)]:
        domain = scripted((M, lambda _, cost=cost: cost), start=start)
        run(domain, SSHH(patience=None), 40)
        assert (start not in domain.calls.column("before")[20:]) == passes


def test_sshh_lowers_its_threshold_to_zero_as_it_stalls():
    assert run(scripted((M, 0)), SSHH(patience="50 steps"), 140).learned["threshold"] == 26
    assert run(scripted((M, 0)), SSHH(patience="1 step"), 140).learned["threshold"] == 0


@pytest.mark.parametrize(("a", "b"), [(1, 1), (2, 5), (30, 3000)])
def test_the_beta_sampler_is_exact(a, b):
    rng = Rng(1)
    assert stats.kstest([beta(a, b, rng) for _ in range(1500)], stats.beta(a, b).cdf).pvalue > 0.01


def test_thompson_sampling_forgets_what_leaves_its_window():
    sampler = ThompsonSampler(2, window=3)
    for arm, won in [(0, True), (0, False), (1, True), (1, True), (1, False)]:
        sampler.note(arm, won)
    assert (sampler.wins.tolist(), sampler.losses.tolist()) == ([0, 2], [0, 1])


def test_ts_ils_learns_the_plan_that_pays():
    mutate, ruin = (M, lambda cost: cost + 0.5), (R, lambda cost: cost - 1.5 if cost % 1 else cost)
    result = run(scripted(mutate, ruin), TSILS(temperature=1e-9), 300)
    assert result.learned["plan_wins"][0] > 100
    assert not result.learned["plan_wins"][1:].any()


def test_ts_ils_rewards_only_the_improving_calls_of_a_winning_descent():
    domain = scripted((M, [1, 50]), (L, [-2, -2, 0, -1, 0]))
    learned = run(domain, TSILS(), 7).learned
    assert domain.calls.column("heuristic") == [0, 1, 1, 1, 0, 1, 1]
    assert (learned["openers"][1], learned["successors"][1, 1]) == (2, 2)
    assert learned["strengths"].sum(axis=1).tolist() == [11 + 1, 11 + 2]
