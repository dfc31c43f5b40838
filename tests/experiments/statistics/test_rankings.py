import itertools
import math

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from experiments import statistics

# Kheiri (2014), Table 2.2, from the winner down.
PUBLISHED_TOTALS = {
    **{"AdapHH": 181, "VNS-TW": 134, "ML": 131.5, "PHUNTER": 93.25, "EPH": 89.75},
    **{"HAHA": 75.75, "NAHH": 75, "ISEA": 71, "KSATS-HH": 66.5, "HAEA": 53.5},
    **{"ACO-HH": 39, "GenHive": 36.5, "DynILS": 27, "SA-ILS": 24.25, "XCJ": 22.5},
    **{"AVEG-Nep": 21, "GISS": 16.75, "SelfSearch": 7, "MCHH-S": 4.75, "Ant-Q": 0},
}


def test_formula_one_gives_the_twenty_published_totals():
    totals = statistics.formula_one(statistics.chesc_medians(), tolerance=0).sum()
    assert totals.to_dict() == pytest.approx(PUBLISHED_TOTALS)


def test_the_shipped_medians_are_the_published_ones(published_dir):
    published = pd.read_csv(published_dir / "chesc2011_medians.csv", converters={"median": float})
    expected = published.set_index(["domain", "instance", "algorithm"])["median"]
    assert statistics.chesc_medians().stack().to_dict() == expected.to_dict()


def test_ties_share_the_points_of_their_places_even_past_the_eighth():
    points = statistics.formula_one(pd.DataFrame([[1, 1, 2, 3, 4, 5, 6, 7, 7, 8]]))
    assert points.iloc[0].tolist() == [9, 9, 6, 5, 4, 3, 2, 0.5, 0.5, 0]


def test_mean_ranks_and_normalised_medians():
    medians = pd.DataFrame([[-10, 0, 30], [5, 5, 5]])
    assert statistics.mean_ranks(medians).tolist() == [1.5, 2, 2.5]
    assert statistics.normalise(medians).to_numpy().tolist() == [[0, 0.25, 1], [0, 0, 0]]


def test_friedman_needs_three_methods_and_copes_with_all_ties():
    assert statistics.friedman(pd.DataFrame([[1, 2, 3]] * 4)) == pytest.approx(6 / 6**4)
    assert statistics.friedman(pd.DataFrame([[1, 1, 1]] * 4)) == 1
    assert math.isnan(statistics.friedman(pd.DataFrame([[1, 2]] * 4)))


def test_an_instance_that_lacks_a_method_is_not_ranked(runs):
    results = pd.concat([runs({"a": [1, 2, 9], "b": [3]}), runs({"a": [1]}, name="other")])
    assert statistics.medians(results).to_dict("index") == {("tsp", "mine"): {"a": 2, "b": 3}}


def test_each_method_meets_the_chesc_field_alone(runs):
    results = pd.concat(
        runs(
            {"best": [row.min() - 1], "second": [row.min() - 0.5], "last": [row.max() + 1]},
            *instance,
            options={"distance": "exact"} if instance[0] == "tsp" else {},
        )
        for instance, row in statistics.chesc_medians().iterrows()
    )
    own = statistics.rank_against_chesc(results).xs("", level="entrant").loc["all"]
    assert own["total"].to_dict() == {"best": 300, "second": 300, "last": 0}
    assert own["instances"].tolist() == [30] * 3


def test_rounded_tours_are_not_ranked_against_unrounded_ones(runs):
    assert statistics.rank_against_chesc(runs({"a": [48191]}, name="pr299")).empty


def test_friedman_is_the_share_of_all_shuffles_whether_counted_or_drawn(monkeypatch):
    assert statistics.friedman(pd.DataFrame([[1, 2, 2]] * 3)) == pytest.approx(1 / 9)
    for table in np.random.default_rng(2).integers(3, size=(6, 4, 3)):
        ranks = stats.rankdata(table, axis=1)
        shuffles = np.array(list(itertools.product(*map(itertools.permutations, ranks))))
        spreads = (shuffles.sum(axis=1) ** 2).sum(axis=1)
        share = np.mean(spreads >= spreads[0])
        assert statistics.friedman(pd.DataFrame(table)) == pytest.approx(share)
        with monkeypatch.context() as patch:
            patch.setattr("experiments.statistics.permutations._MOST_STATE_WORK", 0)
            assert statistics.friedman(pd.DataFrame(table)) == pytest.approx(share, abs=0.01)


def test_the_critical_difference_is_nemenyis_once_friedman_finds_a_difference():
    # For four methods, the studentized range over the root of two is 2.569.
    expected = 2.569 * math.sqrt(4 * 5 / (6 * 14))
    found = statistics.critical_difference(pd.DataFrame([[1, 2, 3, 4]] * 14))
    assert found == pytest.approx(expected, abs=1e-3)
    assert statistics.critical_difference(pd.DataFrame([[1, 2]] * 5)) == math.inf


def test_medians_are_of_times_where_runs_are_solved_unless_costs_are_asked_for(runs):
    results = runs({"a": [(0, 1)], "b": [(0, 2)]}, lower_bound=0)
    assert statistics.medians(results).iloc[0].tolist() == [1, 2]
    assert statistics.medians(results, by="cost").iloc[0].tolist() == [0, 0]
