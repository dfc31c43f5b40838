"""The strategy for heuristics that anneal by themselves, and only want their temperature set."""

import numpy as np

import hyflex
from hyflex import Problem
from hyflex.heuristics import DEFAULT_STRENGTH
from hyflex.kit import TEMPERATURE
from hyperheuristics.auto.walk import Walk
from hyperheuristics.slots import CURRENT

# At exactly 0 such a heuristic is left to choose for itself.
COLDEST = 1e-9
# Late in a cooling, the workers go on from the best of their solutions, at this pace.
MEETINGS = 15


class Tempering(hyflex.Compiled):
    """Lowers the parameter `temperature` evenly from 1 to 0, and accepts whatever comes of it."""

    def __init__(self, problem: Problem, walk: Walk) -> None:
        self.walk = walk
        found = [
            (heuristic, index)
            for heuristic in range(problem.number_of_heuristics)
            for index, parameter in enumerate(problem.parameters_of(heuristic))
            if (parameter.name, parameter.low, parameter.high) == (TEMPERATURE.name, 0, 1)
        ]
        self.parameters = np.array(found, np.int64).reshape(-1, 2)
        self.seconds = np.zeros(problem.number_of_heuristics)

    def is_offered(self) -> bool:
        """Tell whether the domain has such a heuristic."""
        return len(self.parameters) > 0

    def cool(self, problem: Problem, until: float) -> None:
        """Cool until that share of the budget."""
        began = problem.spent()
        next_meeting = began + 0.8 * (until - began)
        problem.intensity_of_mutation = problem.depth_of_search = DEFAULT_STRENGTH
        while problem.spent() < until and not problem.should_stop():
            self.set_temperature(problem, (until - problem.spent()) / (until - began))
            if problem.spent() > next_meeting:
                next_meeting += (until - began) / MEETINGS
                self.walk.join_the_best_worker(problem)
            for row in self.parameters:
                started = problem.elapsed()
                self.walk.arrive(problem, self.walk.apply(problem, row[0], CURRENT, CURRENT))
                self.seconds[row[0]] += problem.elapsed() - started
        self.set_temperature(problem, 0.0)

    def set_temperature(self, problem: Problem, temperature: float) -> None:
        problem.note("temperature", temperature)
        for row in self.parameters:
            problem.set_parameter(row[0], row[1], max(temperature, COLDEST))
