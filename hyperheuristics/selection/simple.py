"""The random selections of Cowling, Kendall and Soubeiga (2001)."""

import numpy as np

from hyflex import Problem
from hyperheuristics.common.sampling import uniform
from hyperheuristics.selection.base import Selection


class SimpleRandom(Selection):
    """Any heuristic, with equal odds (Cowling, Kendall and Soubeiga 2001)."""

    def select(self, problem: Problem, heuristics: np.ndarray) -> int:
        return uniform(heuristics, problem.rng)


class RandomDescent(Selection):
    """A random heuristic, repeated while it improves (Cowling, Kendall and Soubeiga 2001)."""

    def __init__(self) -> None:
        self.improving = -1

    def select(self, problem: Problem, heuristics: np.ndarray) -> int:
        return self.improving if self.improving >= 0 else uniform(heuristics, problem.rng)

    def update(self, problem: Problem, heuristic: int, current: float, candidate: float) -> None:
        self.improving = heuristic if candidate < current else -1


class RandomPermutation(Selection):
    """The heuristics in turn, in one random order (Cowling, Kendall and Soubeiga 2001)."""

    def prepare(self, problem: Problem, heuristics: np.ndarray) -> None:
        self.order = heuristics.copy()
        self.shuffled = False
        self.position = 0

    def select(self, problem: Problem, heuristics: np.ndarray) -> int:
        if not self.shuffled:
            problem.rng.shuffle(self.order)
            self.shuffled = True
        return self.order[self.position]

    def update(self, problem: Problem, heuristic: int, current: float, candidate: float) -> None:
        self.position = self.position + 1 if self.position + 1 < len(self.order) else 0


class RandomPermutationDescent(RandomPermutation):
    """The heuristics in one random order, each repeated while it improves (Cowling, Kendall and
    Soubeiga 2001)."""

    def update(self, problem: Problem, heuristic: int, current: float, candidate: float) -> None:
        if candidate >= current:
            super().update(problem, heuristic, current, candidate)
