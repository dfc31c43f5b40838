"""Selections that try every heuristic before they choose."""

import math
from typing import Any

import numpy as np

import hyflex
from hyflex import Problem
from hyperheuristics.common.means import gain
from hyperheuristics.common.sampling import highest
from hyperheuristics.selection.base import Selection
from hyperheuristics.slots import CANDIDATE, CURRENT, TRIAL


class Greedy(Selection):
    """Applies every heuristic and proposes the best result (Cowling, Kendall and Soubeiga 2001).

    Ties are broken at random.
    """

    memory_size = TRIAL + 1

    def propose(
        self, problem: Problem, heuristics: np.ndarray, current: float
    ) -> tuple[int, float]:
        winner, lowest, ties = heuristics[0], math.inf, 0
        for heuristic in heuristics:
            cost = problem.apply_heuristic(heuristic, CURRENT, TRIAL, self.partner)
            if cost > lowest:
                continue
            ties = 1 if cost < lowest else ties + 1
            if ties == 1 or problem.rng.integers(ties) == 0:
                winner, lowest = heuristic, cost
                problem.copy_solution(TRIAL, CANDIDATE)
        return winner, lowest


class GreedyGradient(Selection):
    """The heuristic whose last move gained most; when none gained, all are tried again (Kalender,
    Kheiri, Özcan and Burke; Algorithm 12 of Kheiri 2014)."""

    def prepare(self, problem: Problem, heuristics: np.ndarray) -> None:
        self.gains = np.zeros(problem.number_of_heuristics)

    def propose(
        self, problem: Problem, heuristics: np.ndarray, current: float
    ) -> tuple[int, float]:
        if all_zero(self.gains):
            measure_gains(problem, heuristics, current, self.gains, self.partner)
        heuristic = highest(self.gains, heuristics, problem.rng)
        return heuristic, problem.apply_heuristic(heuristic, CURRENT, CANDIDATE, self.partner)

    def update(self, problem: Problem, heuristic: int, current: float, candidate: float) -> None:
        self.gains[heuristic] = max(gain(current, candidate), 0.0)

    def learned(self) -> dict[str, Any]:
        return {"gains": self.gains}


@hyflex.compiled
def measure_gains(
    problem: Problem, heuristics: np.ndarray, current: float, gains: np.ndarray, partner: int
) -> None:
    """Try each heuristic on the current solution, and note by how much it improves, if at all."""
    for heuristic in heuristics:
        cost = problem.apply_heuristic(heuristic, CURRENT, CANDIDATE, partner)
        gains[heuristic] = max(gain(current, cost), 0.0)


@hyflex.compiled
def all_zero(gains: np.ndarray) -> bool:
    """Tell whether no heuristic has a gain to its name."""
    for each in gains:
        if each > 0:
            return False
    return True
