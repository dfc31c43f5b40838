"""What the iterated local searches share: picking perturbations, and judging the outcome."""

import numpy as np

import hyflex
from hyflex import Problem, Rng
from hyflex.arrays import fill
from hyperheuristics.acceptance.annealing import MeanImprovementMetropolis
from hyperheuristics.common.sampling import roulette
from hyperheuristics.slots import CANDIDATE, CURRENT


class FairShare(hyflex.Compiled):
    """Draws options in proportion to their accepted candidates per unit of time, after trying each
    once (Adriaensen, Brys and Nowé 2014)."""

    def __init__(self, count: int) -> None:
        self.accepted = np.zeros(count)
        self.time = np.zeros(count)
        self.weights = np.zeros(count)

    def clear(self) -> None:
        fill(self.accepted, 0.0)
        fill(self.time, 0.0)

    def draw(self, among: np.ndarray, rng: Rng) -> int:
        untried = 0
        for option in among:
            untried += self.time[option] == 0
        for option in among:
            if untried:
                self.weights[option] = self.time[option] == 0
            else:
                self.weights[option] = (1 + self.accepted[option]) / self.time[option]
        return roulette(self.weights, among, rng)

    def charge(self, option: int, ticks: float, accepted: bool) -> None:
        """Note an option's use. The extra tick keeps the fastest from taking over."""
        self.time[option] += ticks + 1
        self.accepted[option] += accepted


@hyflex.compiled
def accept_if_new(
    problem: Problem, acceptance: MeanImprovementMetropolis, current: float, candidate: float
) -> bool:
    """Judge the candidate, and make it current if it passes. The current solution itself fails."""
    if candidate == current and problem.same_solution(CURRENT, CANDIDATE):
        return False
    accepted = acceptance.accept(problem, current, candidate)
    acceptance.update(problem, current, candidate, accepted)
    if accepted:
        problem.copy_solution(CANDIDATE, CURRENT)
    return accepted
