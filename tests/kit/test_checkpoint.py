"""Checkpoints, against a domain that keeps whole copies by hand."""

import numpy as np
import pytest

import hyflex
from hyflex import arrays, kit

SIZE = 4000


class Numbers(hyflex.Solution):
    def __init__(self):
        self.values = np.zeros(SIZE, np.int64)
        self.odd = kit.SolutionIndexSet(SIZE)
        self.total = 0

    def put(self, place, value):
        self.total += value - self.values[place]
        self.values[place] = value
        if value % 2:
            self.odd.add(place)
        else:
            self.odd.discard(place)


class Mark(hyflex.Compiled):
    def __init__(self):
        self.checkpoint = kit.Checkpoint()
        self.values = np.zeros(SIZE, np.int64)

    def save(self, solution):
        self.checkpoint.save()
        arrays.copy_into(self.values, solution.values)

    def roll_back(self, solution):
        self.checkpoint.roll_back()
        if not arrays.equal(self.values, solution.values):
            raise AssertionError("rolled back to something else")


class Wanderer(hyflex.CompiledDomain):
    def __init__(self):
        self.marks = (Mark(), Mark(), Mark())

    def blank_solution(self):
        return Numbers()

    def construct(self, solution, rng):
        for mark in self.marks:
            solution.put(rng.integers(SIZE), rng.integers(100))
            mark.save(solution)

    def cost(self, solution):
        return solution.total + solution.odd.count

    @hyflex.mutation
    def wander(self, solution, rng):
        for _ in range(rng.integers(8)):
            # Now and then there are more writes than the journal holds.
            for _write in range(20_000 if rng.integers(100) == 0 else rng.integers(4)):
                solution.put(rng.integers(SIZE), rng.integers(100))
            mark, action = self.marks[rng.integers(3)], rng.integers(3)
            if action == 0:
                mark.save(solution)
            elif action == 1:
                mark.roll_back(solution)

    def export_solution(self, solution):
        return solution.values

    def import_solution(self, solution, values):
        for place in np.flatnonzero(values):
            solution.put(place, int(values[place]))

    def evaluate(self, values):
        return values.sum() + (values % 2).sum()


def test_checkpoints_keep_the_contract():
    hyflex.check_domain(Wanderer(), steps=1500, bounds_check=False)


def test_checkpoints_and_slots_survive_a_growing_memory():
    domain = Wanderer()
    domain.seed(1)
    domain.initialise_solution(0)
    for size in range(3, 30):
        domain.apply_heuristic(0, 0, 0)
        domain.set_memory_size(size)
        domain.copy_solution(0, size - 1)
        assert domain.same_solution(0, size - 1)
        cost = domain.apply_heuristic(0, size - 1, 0)
        assert cost == domain.evaluate(domain.get_solution(0))


def test_misuse_is_refused():
    with pytest.raises(hyflex.InputError, match="before it has saved"):
        kit.Checkpoint().roll_back()
    with pytest.raises(hyflex.InputError, match="only in a compiled domain"):
        kit.Checkpoint().save()
