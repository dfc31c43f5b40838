"""Small domains and methods, in plain and compiled form."""

import numpy as np

import hyflex

WEIGHTS = np.random.default_rng(0).integers(1, 10**9, 300)


class Partition(hyflex.ProblemDomain):
    lower_bound = 0

    def __init__(self, weights=WEIGHTS):
        self.weights = np.asarray(weights)

    def create_solution(self, rng):
        return rng.choice([-1, 1], len(self.weights))

    def evaluate(self, solution):
        return abs(solution @ self.weights)

    @hyflex.mutation
    def flip(self, solution, rng):
        solution[rng.integers(len(solution))] *= -1

    @hyflex.crossover
    def mix(self, solution, partner, rng):
        solution[::2] = partner[::2]


class Sides(hyflex.Solution):
    def __init__(self, size):
        self.signs = np.ones(size, np.int64)
        self.difference = 0


class FastPartition(hyflex.CompiledDomain):
    lower_bound = 0

    def __init__(self, weights=WEIGHTS):
        self.weights = np.asarray(weights, np.int64)

    def blank_solution(self):
        return Sides(len(self.weights))

    def construct(self, solution, rng):
        for item in range(len(self.weights)):
            solution.signs[item] = 2 * rng.integers(2) - 1
        self.refresh(solution)

    def refresh(self, solution):
        solution.difference = 0
        for item in range(len(self.weights)):
            solution.difference += solution.signs[item] * self.weights[item]

    def cost(self, solution):
        return abs(solution.difference)

    def turn(self, solution, item):
        solution.signs[item] = -solution.signs[item]
        solution.difference += 2 * solution.signs[item] * self.weights[item]

    @hyflex.mutation
    def flip(self, solution, rng):
        self.turn(solution, rng.integers(len(self.weights)))

    @hyflex.crossover
    def mix(self, solution, partner, rng):
        start = rng.integers(len(self.weights))
        part = hyflex.arrays.edit(solution.signs, start, start + 20)
        for index in range(len(part)):
            part[index] = partner.signs[len(self.weights) - 1 - start - index]
        self.refresh(solution)

    @hyflex.ruin_recreate(extra=True, parameters=[hyflex.Parameter("count", 0, 200, 3)])
    def flip_many(self, solution, rng, count):
        for _ in range(int(count + 10 * self.intensity_of_mutation)):
            self.flip(solution, rng)
        self.add_work(count)
        return self.cost(solution)

    def export_solution(self, solution):
        return solution.signs

    def import_solution(self, solution, signs):
        solution.signs[:] = signs

    def evaluate(self, signs):
        return abs(signs @ self.weights)


class Descent(hyflex.HyperHeuristic):
    def solve(self, problem):
        moves = problem.heuristics_of_type(hyflex.HeuristicType.MUTATION)
        cost = problem.initialise_solution(0)
        while not problem.should_stop():
            candidate = problem.apply_heuristic(moves[problem.rng.integers(len(moves))], 0, 1)
            if candidate <= cost:
                problem.copy_solution(1, 0)
                cost = candidate


class FastDescent(Descent, hyflex.CompiledHyperHeuristic):
    pass
