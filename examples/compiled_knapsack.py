"""The knapsack domain again, compiled, with its sums kept up to date."""

import numpy as np
from knapsack import Knapsack

import hyflex
from hyperheuristics import LAHC


class Packing(hyflex.Solution):
    def __init__(self, size: int) -> None:
        self.packed = np.zeros(size, bool)
        self.weight = 0
        self.value = 0


class CompiledKnapsack(hyflex.CompiledDomain, Knapsack):
    """It inherits the instance, `flip_two`, and `evaluate` to check the running sums against."""

    def blank_solution(self):
        return Packing(len(self.weights))

    def construct(self, solution, rng):
        for item in range(len(self.weights)):
            if rng.random() < 0.25:
                self.toggle(solution, item)

    def cost(self, solution):
        excess = solution.weight - self.capacity
        return excess if excess > 0 else -solution.value

    def toggle(self, solution, item):
        sign = -1 if solution.packed[item] else 1
        solution.packed[item] = sign > 0
        solution.weight += sign * self.weights[item]
        solution.value += sign * self.values[item]

    @hyflex.mutation
    def flip(self, solution, rng):
        self.toggle(solution, rng.integers(len(self.weights)))

    def export_solution(self, solution):
        return solution.packed

    def import_solution(self, solution, packed):
        for item in np.flatnonzero(packed):
            self.toggle(solution, item)


if __name__ == "__main__":
    hyflex.check_domain(CompiledKnapsack())
    plain, fast = (
        hyflex.solve(domain, LAHC(), steps=100_000, seed=1)
        for domain in (Knapsack(), CompiledKnapsack())
    )
    print(
        f"costs {plain.cost:g} and {fast.cost:g}; {plain.seconds / fast.seconds:.0f} times as fast"
    )
