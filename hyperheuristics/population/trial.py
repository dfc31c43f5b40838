"""What a worker of MSH does: it runs one heuristic, with given parameters, from one start."""

import numpy as np

import hyflex
from hyflex import Problem
from hyperheuristics.population.chromosomes import DEPTH, INTENSITY, Genes, Species

CURRENT, CANDIDATE, BEST = range(3)


class Trial(hyflex.CompiledHyperHeuristic):
    """Repeats a heuristic until the task ends, so that short and long calls compare fairly.

    When a call gains nothing, the next starts from the best solution after one of the `kicks`.
    """

    memory_size = 3

    def __init__(self, species: Species, genes: Genes) -> None:
        self.heuristic = species.heuristic
        self.kicks = np.array(species.kicks, np.int64)
        self.genes = np.array(genes, float)
        self.named = len(species.named)
        self.intensity = float(species.strength(INTENSITY, genes))
        self.depth = float(species.strength(DEPTH, genes))

    def solve(self, problem: Problem) -> None:
        problem.intensity_of_mutation = self.intensity
        problem.depth_of_search = self.depth
        for index in range(self.named):
            problem.set_parameter(self.heuristic, index, self.genes[index])
        problem.initialise_solution(CURRENT)
        problem.copy_solution(CURRENT, BEST)
        while not problem.should_stop():
            before = problem.get_cost(CURRENT)
            after = problem.apply_heuristic(self.heuristic, CURRENT, CANDIDATE, BEST)
            if after <= before:
                problem.copy_solution(CANDIDATE, CURRENT)
            if after <= problem.get_cost(BEST):
                problem.copy_solution(CANDIDATE, BEST)
            if after >= before and len(self.kicks) > 0:
                kick = self.kicks[problem.rng.integers(len(self.kicks))]
                problem.apply_heuristic(kick, BEST, CURRENT, CURRENT)
