"""A domain of your own: the knapsack problem, in plain Python."""

import numpy as np

import hyflex
from hyperheuristics import LAHC


class Knapsack(hyflex.ProblemDomain):
    """A solution says of each item whether it is packed. Too heavy a one costs its excess."""

    def __init__(self, size: int | str = 200) -> None:
        random = np.random.default_rng(1)
        self.weights = random.integers(1, 100, int(size))
        self.values = self.weights + random.integers(1, 30, int(size))
        self.capacity = self.weights.sum() // 2

    def create_solution(self, rng):
        return rng.random(len(self.weights)) < 0.25

    def evaluate(self, packed):
        excess = self.weights @ packed - self.capacity
        return excess if excess > 0 else -(self.values @ packed)

    @hyflex.mutation
    def flip(self, packed, rng):
        packed[rng.integers(len(packed))] ^= True

    @hyflex.mutation
    def flip_two(self, packed, rng):
        self.flip(packed, rng)
        self.flip(packed, rng)


if __name__ == "__main__":
    hyflex.check_domain(Knapsack())
    print(hyflex.solve(Knapsack(), LAHC(), steps=20_000, seed=1))
