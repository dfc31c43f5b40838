"""Slots that copy only what changed hold what plain copies would."""

import copy
import pickle

import numpy as np
import pytest

import hyflex
from hyflex.jit.journal import RING
from tests.hyflex.toys import WEIGHTS, FastPartition, Partition


class Cells(hyflex.Solution):
    def __init__(self, size):
        self.values = np.zeros(size, np.int64)
        self.stamps = (0, 0, 0, 0, 0)


class Scribbles(hyflex.CompiledDomain):
    """Its heuristics write where they are told, so that a test can do the same to plain arrays."""

    def __init__(self, size):
        self.size = size

    def blank_solution(self):
        return Cells(self.size)

    def construct(self, solution, rng):
        solution.values[0] = 1

    def cost(self, solution):
        return solution.stamps[4]

    @hyflex.mutation(parameters=[hyflex.Parameter(name, 0, 1e9, 0) for name in ("start", "count")])
    def dots(self, solution, rng, start, count):
        for step in range(int(count)):
            solution.values[(int(start) + 37 * step) % self.size] += 1
        solution.stamps = (0, 0, 0, 0, solution.stamps[4] + 1)

    @hyflex.crossover(parameters=[hyflex.Parameter(name, 0, 1e9, 0) for name in ("start", "count")])
    def stretch(self, solution, partner, rng, start, count):
        part = hyflex.arrays.edit(solution.values, int(start), int(start + count))
        for index in range(len(part)):
            part[index] += partner.values[index] % 7 + 1


def scribble(values, partner, heuristic, start, count):
    values = values.copy()
    if heuristic == 0:
        np.add.at(values, (start + 37 * np.arange(count)) % len(values), 1)
    else:
        part = values[start : start + count]
        part += partner[: len(part)] % 7 + 1
    return values


@pytest.mark.parametrize(("size", "slots"), [(3, 2), (500, 3), (5000, 6), (10 * RING, 3)])
def test_random_operations_match_a_model(size, slots):
    random = np.random.default_rng(size)
    domain = Scribbles(size)
    domain.set_memory_size(slots)
    problem = domain._session.problem
    for slot in range(slots):
        domain.initialise_solution(slot)
    model = [domain.get_solution(0).values] * slots
    source, destination = 0, 1
    for _ in range(1500 if size < RING else 250):
        if random.random() < 0.3:
            source, destination = random.integers(slots, size=2)
        if random.random() < 0.2:
            domain.copy_solution(destination, source)
            model[source] = model[destination]
        else:
            heuristic, partner, start = random.integers([2, slots, size])
            count = random.choice(
                [0, 1, 9, 200, RING // 3, 3 * RING], p=[0.1, 0.4, 0.3, 0.1, 0.08, 0.02]
            )
            problem.set_parameter(heuristic, 0, start)
            problem.set_parameter(heuristic, 1, count)
            domain.apply_heuristic(heuristic, source, destination, partner)
            model[destination] = scribble(model[source], model[partner], heuristic, start, count)
        for slot in (source, destination):
            assert np.array_equal(domain.get_solution(slot).values, model[slot])


@pytest.mark.parametrize("kind", [Partition, FastPartition])
class TestDirectUse:
    def test_the_operations(self, kind):
        domain = kind()
        domain.seed(4)
        first = domain.initialise_solution(0)
        second = domain.apply_heuristic(0, 0, 1)
        assert (domain.get_cost(0), domain.best_cost) == (first, min(first, second))
        assert second == domain.evaluate(domain.get_solution(1))
        assert not domain.same_solution(0, 1)
        domain.set_memory_size(5)
        domain.copy_solution(1, 4)
        assert domain.same_solution(1, 4)
        assert domain.heuristics_of_type(hyflex.HeuristicType.CROSSOVER).tolist() == [1]
        domain.seed(4)
        assert domain.initialise_solution(2) == first

    def test_solutions_go_in_and_out_as_copies(self, kind):
        domain, signs = kind(), np.ones(len(WEIGHTS), np.int64)
        assert domain.set_solution(1, signs) == WEIGHTS.sum()
        signs[0] = domain.get_solution(1)[1] = -1
        assert domain.get_solution(1).min() == 1

    def test_a_used_domain_copies_and_pickles_without_its_slots(self, kind):
        domain = kind()
        domain.depth_of_search = 0.7
        cost = domain.initialise_solution(0)
        for other in (pickle.loads(pickle.dumps(domain)), copy.deepcopy(domain)):
            assert other.depth_of_search == 0.7
            assert other.best_cost == np.inf
            other.initialise_solution(0)
        assert domain.get_cost(0) == cost


def test_a_compiled_heuristic_sees_the_intensity_set_on_the_domain():
    domain = FastPartition()
    domain.initialise_solution(0)
    for intensity, most in ((0, 3), (1, 13)):
        domain.intensity_of_mutation = intensity
        domain.apply_heuristic(2, 0, 1)
        assert most - 4 <= (domain.get_solution(0) != domain.get_solution(1)).sum() <= most
    assert [domain.uses_intensity(number) for number in range(3)] == [False, False, True]
