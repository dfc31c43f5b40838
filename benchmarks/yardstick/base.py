"""What the small domains share: a vector of values, some sums, and a running cost."""

import numpy as np

import hyflex
from hyflex.kit import RaggedLists


class Vector(hyflex.Solution):
    def __init__(self, size: int, sums: int) -> None:
        self.values = np.zeros(size, np.int64)
        self.sums = np.zeros(sums, np.int64)
        self.cost = 0.0


class Small(hyflex.CompiledDomain):
    """A subclass gives `total`, which fills a vector's sums and returns its cost."""

    size = 0
    options = 2
    sums = 1

    def blank_solution(self):
        return Vector(self.size, self.sums)

    def construct(self, solution, rng):
        for index in range(self.size):
            solution.values[index] = rng.integers(self.options)
        self.refresh(solution)

    def refresh(self, solution):
        hyflex.arrays.fill(solution.sums, 0)
        solution.cost = self.total(solution)

    def cost(self, solution):
        return solution.cost

    def export_solution(self, solution):
        return solution.values

    def import_solution(self, solution, values):
        solution.values[:] = values

    def evaluate(self, values):
        self.import_solution(solution := self.blank_solution(), values)
        return float(self.total(solution))


class SmallOrder(Small):
    """The values are a permutation."""

    def construct(self, solution, rng):
        for index in range(self.size):
            other = rng.integers(index + 1)
            solution.values[index] = solution.values[other]
            solution.values[other] = index
        self.refresh(solution)


def random_graph(nodes: int, edges: int, seed: int) -> RaggedLists:
    """Return each node's neighbours."""
    pairs = np.random.default_rng(seed).integers(nodes, size=(edges, 2))
    neighbours: list[set[int]] = [set() for _ in range(nodes)]
    for one, other in pairs[pairs[:, 0] != pairs[:, 1]].tolist():
        neighbours[one].add(other)
        neighbours[other].add(one)
    return RaggedLists(map(sorted, neighbours))


def holders(table: np.ndarray, count: int) -> RaggedLists:
    """Return, for each number below `count`, the rows of a table that hold it."""
    return RaggedLists(np.flatnonzero((table == number).any(axis=1)) for number in range(count))
