import itertools

import numpy as np
import pytest

import hyflex
from domains import MaxSat
from tests.domains.common import helpers
from tests.domains.common.helpers import applied


def untidy(variables, clauses, seed):
    """A formula with empty clauses, repeats, and clauses that have both signs of a variable."""
    rng = np.random.default_rng(seed)
    literals = np.setdiff1d(np.arange(-variables, variables + 1), [0])
    return MaxSat([rng.choice(literals, rng.integers(6)) for _ in range(clauses)], variables)


def costs_of_flips(domain, values):
    return np.array([domain.evaluate(values ^ row) for row in np.eye(len(values), dtype=np.int8)])


def test_costs_equal_hyflex(data_dir, oracle_dir):
    helpers.check_oracle(MaxSat, "max_sat", ".cnf", data_dir, oracle_dir)


def test_classic_heuristics_are_listed_as_in_hyflex():
    domain = MaxSat.load("random:9", heuristics="classic")
    assert helpers.signature(domain) == ("MMMMMMRLLCC", list(range(7)), [7, 8])


@pytest.mark.parametrize(
    "domain",
    [
        MaxSat.load("random:60:1"),
        untidy(12, 150, 0),
        untidy(40, 2500, 1),
        MaxSat([[1], [-1]]),
        MaxSat([[1, -1], []]),
        MaxSat([], 2),
    ],
)
def test_contract(domain):
    hyflex.check_domain(domain, steps=150)


@pytest.mark.parametrize("name", ["gsat", "hsat"])
def test_greedy_flips_take_the_best_variable(name):
    domain = untidy(12, 90, 2)
    for seed in range(10):
        values = np.random.default_rng(seed).integers(2, size=12)
        costs = costs_of_flips(domain, values)
        (flipped,) = np.flatnonzero(applied(domain, name, values, seed=seed) != values)
        assert costs[flipped] == costs.min()
        assert name == "gsat" or flipped == costs.argmin()


def test_walksat_breaks_the_fewest_clauses():
    domain = MaxSat([[1, 2, 3], [-1], [-1], [-2], [-3], [-3]])
    assert applied(domain, "walksat", [0, 0, 0]).tolist() == [0, 1, 0]


def test_novelty_often_avoids_the_youngest_variable():
    domain = MaxSat([[1, 2], [-2]])
    seconds = [applied(domain, "novelty", [0, 0], seed=seed)[1] for seed in range(200)]
    assert 0.6 < np.mean(seconds) < 0.8


def test_a_satisfying_assignment_is_left_alone():
    domain = MaxSat([[1, 2, 3, 4, 5, 6]])
    for heuristic in domain.heuristic_table():
        assert applied(domain, heuristic.name, [1] * 6, strength=1.0).all()


def test_crossovers_take_one_stretch_from_the_partner():
    domain = MaxSat.load("random:30")
    for seed in range(10):
        child = applied(domain, "one_point_crossover", [0] * 30, [1] * 30, seed=seed)
        assert child[-1] == 1 and (np.diff(child) >= 0).all()
        child = applied(domain, "two_point_crossover", [0] * 30, [1] * 30, seed=seed)
        assert child[-1] == 0 and np.count_nonzero(np.diff(child)) <= 2


@pytest.mark.parametrize("name", ["probsat", "weigh_clauses"])
def test_walks_find_the_optimum_of_a_small_formula(name):
    domain = untidy(10, 70, 3)
    optimum = min(map(domain.evaluate, itertools.product([0, 1], repeat=10)))
    assert domain.evaluate(applied(domain, name, [0] * 10, strength=0.6)) == optimum


class Late(MaxSat):
    """A domain whose deadline passes as soon as a heuristic has begun."""

    def out_of_time(self):
        return True


def test_clause_weighting_sets_up_in_parts_that_see_the_deadline():
    late, values = Late.load("random:9000"), np.zeros(9000, np.int8)
    for _ in range(10):
        assert not applied(late, "weigh_clauses", values).any()
    in_time = MaxSat.load("random:9000")
    in_time.set_solution(0, values)
    cost = in_time.apply_heuristic(12, 0, 0)
    assert cost == in_time.evaluate(in_time.get_solution(0)) < in_time.evaluate(values)


def test_equality_ignores_ages():
    domain = MaxSat([[1], [-1]])
    domain.initialise_solution(0)
    domain.apply_heuristic(4, 0, 1)
    assert not domain.same_solution(0, 1)
    domain.apply_heuristic(4, 1, 1)
    assert domain.same_solution(0, 1)


def test_broken_clauses_are_named():
    assert MaxSat([[1], [-1, 2]]).explain([1, 0]) == ["clause 2 is broken: [-1, 2]"]


def test_files_and_start(tmp_path):
    helpers.check_files_and_start(MaxSat.load("random:50"), tmp_path)
