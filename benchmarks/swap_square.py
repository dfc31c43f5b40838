"""The cheapest kind of step: a swap in a square whose rows and columns should sum alike."""

import numpy as np

import hyflex


class Cells(hyflex.Solution):
    def __init__(self, order: int) -> None:
        self.numbers = np.arange(1, order * order + 1)
        self.deviations = np.zeros(2 * order, np.int64)
        self.cost = 0


class SwapSquare(hyflex.CompiledDomain):
    def __init__(self, order: int) -> None:
        self.order = order

    def blank_solution(self) -> Cells:
        return Cells(self.order)

    def construct(self, solution: Cells, rng: hyflex.Rng) -> None:
        order = self.order
        rng.shuffle(solution.numbers)
        for line in range(2 * order):
            solution.cost += self.shift(solution, line, -order * (order * order + 1) // 2)
        for cell in range(order * order):
            solution.cost += self.shift(solution, cell // order, solution.numbers[cell])
            solution.cost += self.shift(solution, order + cell % order, solution.numbers[cell])

    def cost(self, solution: Cells) -> int:
        return solution.cost

    def shift(self, solution: Cells, line: int, rise: int) -> int:
        before = solution.deviations[line]
        solution.deviations[line] = before + rise
        return abs(before + rise) - abs(before)

    @hyflex.mutation
    def swap(self, solution: Cells, rng: hyflex.Rng) -> None:
        order, numbers = self.order, solution.numbers
        row, column = rng.integers(order), rng.integers(order)
        other_row, other_column = rng.integers(order), rng.integers(order)
        first, second = row * order + column, other_row * order + other_column
        rise = numbers[second] - numbers[first]
        numbers[first], numbers[second] = numbers[second], numbers[first]
        change = self.shift(solution, row, rise) + self.shift(solution, other_row, -rise)
        change += self.shift(solution, order + column, rise)
        solution.cost += change + self.shift(solution, order + other_column, -rise)


class Naive(hyflex.HyperHeuristic):
    def solve(self, problem: hyflex.Problem) -> None:
        cost = problem.initialise_solution(0)
        while not problem.should_stop():
            heuristic = problem.rng.integers(problem.number_of_heuristics)
            candidate = problem.apply_heuristic(heuristic, 0, 1)
            if candidate <= cost or problem.rng.random() < 4e-5:
                problem.copy_solution(1, 0)
                cost = candidate


class CompiledNaive(Naive, hyflex.CompiledHyperHeuristic):
    pass
