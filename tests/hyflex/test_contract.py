"""The contract suite passes sound domains and catches each kind of fault."""

import itertools

import numpy as np
import pytest

import hyflex
from tests.hyflex.toys import FastPartition, Partition


@pytest.mark.parametrize("kind", [Partition, FastPartition])
def test_a_sound_domain_passes_and_is_left_as_it_was(kind):
    domain = kind()
    hyflex.check_domain(domain, steps=500)
    assert list(vars(domain)) == ["weights"]


class WrongCost(Partition):
    def flip(self, solution, rng):
        return self.evaluate(solution) + 1


class Worsens(Partition):
    climb = hyflex.local_search(Partition.flip)


class OwnRandomness(Partition):
    turns = itertools.count()

    def flip(self, solution, rng):
        solution[next(self.turns) % len(solution)] *= -1


class WrongBound(Partition):
    lower_bound = 1e15


class WritesToPartner(FastPartition):
    def mix(self, solution, partner, rng):
        self.flip(partner, rng)


@pytest.mark.parametrize(
    ("kind", "message"),
    [
        (WrongCost, r"heuristic 0 \(flip\).*but evaluate gives"),
        (Worsens, "is a local search, but raised"),
        (OwnRandomness, "does not replay"),
        (WrongBound, "below lower_bound"),
        (WritesToPartner, r"changed slot \d too"),
    ],
)
def test_a_fault_is_named(kind, message):
    with pytest.raises(hyflex.ContractError, match=message):
        hyflex.check_domain(kind(), steps=200)


def test_heuristics_are_numbered_base_first_and_classic_drops_the_extras():
    class More(FastPartition):
        again = hyflex.mutation(FastPartition.flip)

    domain = More()
    names = [entry.name for entry in domain.heuristic_table()]
    assert names == ["flip", "mix", "flip_many", "again"]
    domain.heuristics = "classic"
    assert [entry.name for entry in domain.heuristic_table()] == ["flip", "mix", "again"]


def test_a_heuristic_with_the_wrong_arguments_is_refused():
    with pytest.raises(hyflex.InputError, match=r"\(self, solution, partner, rng\)"):
        hyflex.crossover(Partition.flip)


@pytest.mark.parametrize("solution", [np.array([[1, -1]], np.int8), [1, 2.5, "a"], {"a": [1]}])
def test_the_default_solution_file_round_trips(tmp_path, solution):
    Partition().write_solution(solution, tmp_path / "s.json")
    read = Partition().read_solution(tmp_path / "s.json")
    assert type(read) is type(solution)
    np.testing.assert_equal(read, solution)
