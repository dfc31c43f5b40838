import numpy as np
import pytest

import hyflex
from domains import BinPacking
from tests.domains.common import helpers
from tests.domains.common.helpers import applied

RNG = np.random.default_rng(0)
DOMAINS = [
    BinPacking.load("random:80:1"),
    BinPacking(RNG.integers(1, 11, 60), 10),
    BinPacking(RNG.integers(1, 4, 400), 299),
    BinPacking(RNG.integers(1, 10**15, 40), 2 * 10**15),
    BinPacking([3] * 7, 10),
    BinPacking([5, 5], 5),
    BinPacking([0.1], 0.3),
]


def sizes_in(domain, bins):
    return sorted(sorted(domain.instance.sizes[items].tolist()) for items in bins)


def test_costs_equal_hyflex(data_dir, oracle_dir):
    helpers.check_oracle(BinPacking, "bin_packing", ".txt", data_dir, oracle_dir)


def test_classic_heuristics_are_listed_as_in_hyflex():
    domain = BinPacking.load("random:9", heuristics="classic")
    assert helpers.signature(domain) == ("MRRMLMLC", [0, 1, 2, 3, 5], [4, 6])


@pytest.mark.parametrize("domain", DOMAINS)
def test_contract(domain):
    hyflex.check_domain(domain, steps=200)


@pytest.mark.parametrize("domain", DOMAINS)
def test_every_heuristic_leaves_a_feasible_packing(domain):
    rng = np.random.default_rng(1)
    domain.seed(1)
    domain.initialise_solution(0)
    domain.initialise_solution(1)
    for step in range(15 * domain.number_of_heuristics):
        domain.intensity_of_mutation, slot = rng.random(), int(rng.integers(2))
        domain.apply_heuristic(step % domain.number_of_heuristics, slot, slot, 1 - slot)
        assert domain.violations(domain.get_solution(slot)) == []


def test_repacking_takes_the_fullest_or_the_emptiest_bins():
    domain = BinPacking([8, 7, 6, 3, 2, 1], 14)
    singles = [[item] for item in range(6)]
    fullest, emptiest = (
        applied(domain, f"repack_{end}", singles) for end in ("fullest", "emptiest")
    )
    assert sizes_in(domain, fullest) == [[1, 6], [2, 7], [3, 8]]
    assert sizes_in(domain, emptiest) == [[1, 2, 3, 8], [6], [7]]


@pytest.mark.parametrize(
    ("sizes", "expected"),
    [([2, 4, 4], [[2, 4, 4]]), ([5, 5, 4], [[4], [5, 5]]), ([5, 5, 2, 2], [[2, 2], [5, 5]])],
)
def test_the_emptiest_bin_trades_for_nothing_one_item_or_two(sizes, expected):
    domain = BinPacking(sizes, 10)
    bins = [[0], list(range(1, len(sizes)))]
    assert sizes_in(domain, applied(domain, "relieve_emptiest", bins)) == expected


def test_an_exchange_within_a_bin_opens_no_other():
    assert applied(BinPacking([6, 4], 10), "exchange", [[0, 1]], strength=1.0) == [[0, 1]]


def test_splitting_halves_a_crowded_bin():
    bins = applied(BinPacking([1] * 5 + [6], 10), "split_bin", [[0, 1, 2, 3, 4], [5]])
    assert sorted(map(len, bins)) == [1, 2, 3]


def test_crossover_keeps_the_fullest_bins_of_both_parents():
    domain = BinPacking([6, 4, 7, 3], 10)
    child = applied(domain, "exon_shuffling", [[0, 1], [2], [3]], [[0], [1], [2, 3]])
    assert child == [[0, 1], [2, 3]]


@pytest.mark.parametrize("name", ["exchange_subsets", "repack_tightly", "tighten"])
def test_extra_heuristics_beat_best_fit_decreasing(name):
    domain = BinPacking([5, 4, 4, 3, 2, 2], 10)
    assert domain.evaluate(applied(domain, name, [[0, 1], [2, 3, 4], [5]], strength=1.0)) == 0


def test_equality_ignores_the_order_of_bins_and_items():
    domain = BinPacking([3, 3, 3, 3], 6)
    domain.set_solution(0, [[0, 1], [2, 3]])
    domain.set_solution(1, [[3, 2], [1, 0]])
    assert domain.same_solution(0, 1)
    domain.set_solution(1, [[0, 2], [1, 3]])
    assert not domain.same_solution(0, 1)


def test_files_and_start(tmp_path):
    helpers.check_files_and_start(BinPacking.load("random:50"), tmp_path)
