import math

import pandas as pd
import pytest

from experiments import statistics
from experiments.catalogue.entries import find_entry


def first_row(results):
    return statistics.summarise(results).iloc[0]


def test_costs_are_described_without_the_failed_runs(runs):
    results = pd.concat([runs({"a": [1, 2, 6]}), runs({"a": [math.nan]}, status="failed")])
    row = first_row(results)
    assert row[["runs", "mean", "median", "best"]].tolist() == [3, 3, 2, 1]
    assert row["deviation"] == pytest.approx(math.sqrt(7))
    assert math.isnan(row["success_rate"])


def test_unsolved_runs_count_in_the_median_time_but_not_in_the_mean(runs):
    outcomes = {"a": [(0, 1), (0, 3), (5, 10)], "b": [(0, 1), (2, 10), (5, 10)]}
    table = statistics.summarise(runs(outcomes, lower_bound=0))
    assert table["success_rate"].tolist() == pytest.approx([2 / 3, 1 / 3])
    assert table["mean_seconds_to_target"].tolist() == [2, 1]
    assert table["median_seconds_to_target"].tolist() == [3, math.inf]


def test_a_target_that_no_run_reaches_gives_a_success_rate_of_zero(runs):
    assert first_row(runs({"a": [5, 6]}, target=4))["success_rate"] == 0


@pytest.mark.parametrize(("options", "known"), [({}, 48191), ({"distance": "exact"}, 48194.9201)])
def test_the_gap_is_to_the_best_known_value_of_the_same_rounding(runs, options, known):
    row = first_row(runs({"a": [1.01 * known, 1.03 * known]}, name="PR299", options=options))
    assert [row["mean_gap"], row["best_gap"]] == pytest.approx([2, 1], abs=1e-4)


def test_a_file_is_a_benchmark_by_its_content_and_not_by_its_name(runs):
    checksum = find_entry("tsp", "pr299").sha256
    assert first_row(runs({"a": [48191]}, name="copy.tsp", checksum=checksum))["at_best_known"] == 1
    assert math.isnan(first_row(runs({"a": [48191]}, name="pr299.tsp"))["mean_gap"])


def test_options_that_may_change_costs_give_no_gap(runs):
    assert math.isnan(first_row(runs({"a": [5]}, name="pr299", options={"x": 1}))["mean_gap"])


def test_a_pair_of_objectives_is_compared_in_order(runs):
    delay, makespan = map(int, find_entry("project_scheduling", "A-4").best_known.split("/"))
    pairs = [(delay, makespan), (delay, makespan + 1), (2 * delay, 0)]
    objectives = [f'{{"tpd": {tpd}, "tms": {tms}}}' for tpd, tms in pairs]
    row = first_row(runs({"a": [1, 2, 3]}, "project_scheduling", "A-4", objectives=objectives))
    assert row["at_best_known"] == 1
    assert row["mean_gap"] == pytest.approx(100 / 3)


def test_run_time_is_fitted_through_the_origin_to_the_solved_runs(runs):
    by_order = {10: [(0, 0.01), (0, 0.03)], 20: [(0, 0.04), (9, 10)]}
    results = pd.concat(
        runs({"a": outcomes}, "magic_square", f"{order}@1,4", lower_bound=0)
        for order, outcomes in by_order.items()
    )
    fit = statistics.fit_run_time(results).iloc[0]
    assert fit.tolist() == pytest.approx([2, math.sqrt(200 / 3), 2, 3, 1])


@pytest.mark.parametrize(
    "name", ["summarise", "pairwise", "medians", "fit_run_time", "rank_against_chesc"]
)
def test_no_good_run_gives_an_empty_table(runs, name):
    assert getattr(statistics, name)(runs({"a": [math.nan]}, status="failed")).empty
