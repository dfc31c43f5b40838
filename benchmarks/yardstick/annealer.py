"""The rival: a plain annealer whose two temperatures are the best of a grid for each instance."""

import itertools
import math
import statistics

import numpy as np

import hyflex
from hyflex import HeuristicType, Problem

_GRID_RATIO = math.sqrt(10)


class Annealer(hyflex.CompiledHyperHeuristic):
    """Random mutations and ruins, cooled geometrically over the budget."""

    def __init__(self, hot: float = 1.0, cold: float = 1.0) -> None:
        self.hot, self.cold = hot, cold

    def prepare(self, problem: Problem) -> None:
        kinds = (HeuristicType.MUTATION, HeuristicType.RUIN_RECREATE)
        self.moves = np.concatenate([problem.heuristics_of_type(kind) for kind in kinds])

    def solve(self, problem: Problem) -> None:
        cost, temperature = problem.initialise_solution(0), self.hot
        while not problem.should_stop():
            if problem.steps % 256 == 0:
                temperature = self.hot * (self.cold / self.hot) ** problem.progress()
            candidate = problem.apply_heuristic(problem.rng.choice(self.moves), 0, 1)
            if candidate <= cost or problem.rng.random() < math.exp(
                (cost - candidate) / temperature
            ):
                problem.copy_solution(1, 0)
                cost = candidate


def median_cost(
    domain: hyflex.ProblemDomain, method: hyflex.HyperHeuristic, seconds: float, seeds: range
) -> float:
    """Return the median of runs that each get so much processor time."""
    runs = (hyflex.solve(domain, method, cpu_seconds=seconds, seed=seed) for seed in seeds)
    return statistics.median(result.cost for result in runs)


def tuned(domain: hyflex.ProblemDomain, seconds: float) -> Annealer:
    """Return the best of a coarse grid around the size of a move, and then of its best few."""
    domain.seed(0)
    cost = domain.initialise_solution(0)
    size = np.mean([abs(domain.apply_heuristic(0, 0, 1) - cost) for _ in range(200)])
    starts = size * _GRID_RATIO ** np.arange(1, -8, -1)
    grid = [Annealer(hot, hot / fall) for hot, fall in itertools.product(starts, (3, 10, 100))]
    grid.sort(key=lambda method: median_cost(domain, method, seconds / 5, range(100, 101)))
    return min(grid[:4], key=lambda method: median_cost(domain, method, seconds, range(101, 104)))
