"""Single heuristics and relay pairs, with their scores and strengths (Kheiri 2014, 4.7)."""

from typing import Any

import numpy as np

from hyflex import Problem
from hyflex.direct import DEFAULT_STRENGTH
from hyperheuristics.common.heuristic_sets import SINGLE_PARENT, heuristics_of
from hyperheuristics.common.parts import Part
from hyperheuristics.common.sampling import roulette
from hyperheuristics.slots import BEST, CANDIDATE, CURRENT


class Moves(Part):
    """What a stage can apply: a heuristic, or with `relay` also one heuristic after another.

    Moves are numbered as in the thesis. With n heuristics, move h is heuristic h alone, and move
    n + n a + b is heuristic a followed by heuristic b. Crossovers are left out.
    """

    def __init__(self, problem: Problem, relay: bool) -> None:
        count = self.count = problem.number_of_heuristics
        self.singles = heuristics_of(problem, SINGLE_PARENT)
        pairs = count + count * self.singles[:, None] + self.singles
        self.all = np.append(self.singles, pairs) if relay else self.singles.copy()
        self.scores = np.zeros(count + count * count if relay else count)
        self.scores[self.singles] = 1
        self.has_strength = np.array(
            [problem.uses_intensity(each) or problem.uses_depth(each) for each in range(count)]
        )
        self.strengths = np.full(count, DEFAULT_STRENGTH)

    def reset_scores(self) -> None:
        """Give each single heuristic a score of 1, and each pair 0."""
        for move in self.all:
            self.scores[move] = move < self.count

    def draw(self, problem: Problem) -> int:
        """Return a move, drawn in proportion to its score."""
        return roulette(self.scores, self.all, problem.rng)

    def apply(self, problem: Problem, move: int, current: float, adapt: bool) -> float:
        """Make a candidate from the current solution, and return its cost.

        With `adapt`, a move that does not improve on `current` gets new random strengths.
        """
        first, second = self.split(move)
        cost = self.apply_heuristic(problem, first, CURRENT)
        if second >= 0:
            cost = self.apply_heuristic(problem, second, CANDIDATE)
        if adapt and cost >= current:
            self.redraw_strength(problem, first)
            if second >= 0:
                self.redraw_strength(problem, second)
        return cost

    def split(self, move: int) -> tuple[int, int]:
        """Return a move's first and second heuristic. The second is -1 if there is none."""
        if move < self.count:
            return move, -1
        return move // self.count - 1, move % self.count

    def apply_heuristic(self, problem: Problem, heuristic: int, source: int) -> float:
        if self.has_strength[heuristic]:
            problem.intensity_of_mutation = self.strengths[heuristic]
            problem.depth_of_search = self.strengths[heuristic]
        return problem.apply_heuristic(heuristic, source, CANDIDATE, BEST)

    def redraw_strength(self, problem: Problem, heuristic: int) -> None:
        if self.has_strength[heuristic]:
            self.strengths[heuristic] = problem.rng.random()

    def heuristics_in(self, move: int) -> list[int]:
        """Return a move as a list of one or two heuristics."""
        return [int(each) for each in self.split(move) if each >= 0]

    def learned(self) -> dict[str, Any]:
        singles, pairs = np.split(self.scores, [self.count])
        relay = {"pair_scores": pairs.reshape(self.count, -1)} if len(pairs) else {}
        return {"scores": singles} | relay
