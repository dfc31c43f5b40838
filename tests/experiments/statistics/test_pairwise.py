import itertools

import numpy as np
import pytest
from scipy import stats

from experiments.statistics import pairwise
from experiments.statistics.pairwise import adjust_holm


def outcomes_of(results, **options):
    return pairwise(results, **options).droplevel(["domain", "instance"])


@pytest.mark.parametrize(
    ("other", "sign", "mirrored"),
    [([7, 8, 9, 10, 11], ">", "<"), ([2, 3, 4, 5, 6], "≥", "≤"), ([3, 3, 3, 3, 3], "=", "=")],
)
def test_signs_follow_the_papers(runs, other, sign, mirrored):
    signs = outcomes_of(runs({"a": [1, 2, 3, 4, 5], "b": other}))["sign"]
    assert (signs["a", "b"], signs["b", "a"]) == (sign, mirrored)


def test_batched_tests_agree_with_one_test_at_a_time(runs):
    rng = np.random.default_rng(3)
    costs = {
        f"m{index}": rng.integers(rng.choice([6, 10**6]), size=rng.choice([4, 7, 31])).tolist()
        for index in range(12)
    }
    p_values = outcomes_of(runs(costs))["p_value"]
    assert len(p_values) == 12 * 11
    for (first, second), p_value in p_values.items():
        one_pair = outcomes_of(runs({"a": costs[first], "b": costs[second]}))
        assert p_value == pytest.approx(one_pair["p_value"]["a", "b"])
        if len({*costs[first], *costs[second]}) == len(costs[first] + costs[second]):
            assert p_value == pytest.approx(stats.mannwhitneyu(costs[first], costs[second]).pvalue)


@pytest.mark.parametrize(
    ("first", "second", "p_value"),
    [([0] * 31, [0] * 27 + [1] * 4, 0.1128), ([1, 1, 1], [2, 2, 2], 0.1)],
)
def test_ties_make_no_false_finding(runs, first, second, p_value):
    outcome = outcomes_of(runs({"a": first, "b": second})).loc["a", "b"]
    assert (outcome["sign"], outcome["p_value"]) == ("≥", pytest.approx(p_value, abs=1e-4))


def test_tied_samples_get_the_share_of_all_splits_and_their_effect_size(runs):
    rng = np.random.default_rng(1)
    for _ in range(40):
        first, second = (rng.integers(4, size=rng.integers(2, 7)) for _ in range(2))
        second[0] = first[0]
        ranks = stats.rankdata([*first, *second]) - (len(first) + len(second) + 1) / 2
        splits = np.abs([sum(split) for split in itertools.combinations(ranks, len(first))])
        outcome = outcomes_of(runs({"a": first, "b": second})).loc["a", "b"]
        assert outcome["p_value"] == pytest.approx(np.mean(splits >= splits[0]))
        wins = (np.sign(second - first[:, None]) + 1) / 2
        assert outcome["effect_size"] == pytest.approx(wins.mean())


def test_large_tied_samples_get_a_seeded_estimate(runs):
    results = runs({"a": [0] * 400, "b": [0] * 396 + [1] * 4})
    first, again = (outcomes_of(results)["p_value"]["a", "b"] for _ in range(2))
    assert first == again == pytest.approx(stats.fisher_exact([[400, 0], [396, 4]])[1], abs=0.005)


def test_rounding_noise_is_no_difference_but_one_unit_of_a_large_cost_is(runs):
    noisy = runs({"a": [48194.92] * 9, "b": [48194.92 + 1e-10] * 9})
    large = runs({"a": [10**12] * 9, "b": [10**12 + 1] * 9})
    assert outcomes_of(noisy)["sign"]["a", "b"] == "="
    assert outcomes_of(large)["sign"]["a", "b"] == ">"


def test_solved_runs_are_compared_by_time_and_beat_unsolved_ones(runs):
    outcomes = {
        "fast": [(0, 1 + k / 10) for k in range(6)],
        "slow": [(0, 5 + k / 10) for k in range(6)],
        "gives_up": [(1, 0.1)] * 6,
        "far_off": [(9, 0.1)] * 6,
    }
    signs = outcomes_of(runs(outcomes, target=0))["sign"]
    assert signs["fast", "slow"] == signs["slow", "gives_up"] == signs["gives_up", "far_off"] == ">"


def test_a_step_budget_compares_steps(runs):
    results = runs(
        {"a": [(0, 1)] * 5, "b": [(0, 2)] * 5},
        **{"target": 0, "budget_steps": 99, "budget_seconds": None, "steps": [50] * 5 + [5] * 5},
    )
    assert outcomes_of(results)["sign"]["a", "b"] == "<"


def test_holm_multiplies_in_order_and_never_falls():
    adjusted = adjust_holm(np.array([0.04, 0.01, 0.03, 0.9, 0.8]))
    assert adjusted == pytest.approx([0.12, 0.05, 0.12, 1, 1])


def test_holm_withdraws_a_marginal_finding(runs):
    results = runs({"a": [1, 2, 3, 4], "b": [5, 6, 7, 8], "c": [9, 10, 11, 12]})
    assert outcomes_of(results)["sign"]["a", "b"] == ">"
    assert outcomes_of(results, holm=True)["sign"]["a", "b"] == "≥"
