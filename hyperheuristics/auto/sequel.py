"""The second half of a pair: perhaps one more perturbation, and then a local search."""

import numpy as np

import hyflex
from hyflex import Problem
from hyperheuristics.auto.bandit import Bandit
from hyperheuristics.auto.strengths import Strengths
from hyperheuristics.auto.walk import Walk
from hyperheuristics.common.heuristic_sets import LOCAL_SEARCHES, PERTURBATIONS, heuristics_of
from hyperheuristics.slots import CANDIDATE

# A local search is called again while more than this share of such calls gains.
WORTH_REPEATING = 0.15


class Sequel(hyflex.Compiled):
    """What follows a perturbation before it is judged. All pairs share what is learned here."""

    def __init__(self, problem: Problem, has_strength: np.ndarray) -> None:
        count = problem.number_of_heuristics
        self.searches = heuristics_of(problem, LOCAL_SEARCHES)
        self.shakes = heuristics_of(problem, PERTURBATIONS)
        self.shake_counts = np.arange(1 + bool(len(self.shakes)))
        self.search_bandit, self.shake_bandit = Bandit(count), Bandit(count)
        self.count_bandit = Bandit(len(self.shake_counts))
        self.depths = Strengths(has_strength)
        self.repeats, self.gainful_repeats = np.zeros(count), np.ones(count)
        self.search = self.shake = self.shake_count = 0

    def choose(self, problem: Problem) -> None:
        """Become the sequel whose turn it is."""
        self.shake_count = self.count_bandit.choose(self.shake_counts)
        if self.shake_count:
            self.shake = self.shake_bandit.choose(self.shakes)
        self.search = self.search_bandit.choose(self.searches)
        problem.depth_of_search = self.depths.choose(self.search)

    def apply(self, problem: Problem, walk: Walk, before: float) -> float:
        """Work on a candidate whose cost is `before`, and return its new cost."""
        if self.shake_count:
            before = walk.apply(problem, self.shake, CANDIDATE, CANDIDATE)
        search = self.search
        cost = walk.apply(problem, search, CANDIDATE, CANDIDATE)
        # Some local searches stop short of a local optimum.
        while cost < before and cost != walk.current and self.is_worth_repeating(search):
            before, cost = cost, walk.apply(problem, search, CANDIDATE, CANDIDATE)
            self.repeats[search] += 1
            self.gainful_repeats[search] += cost < before
        self.repeats[search] *= 0.99
        self.gainful_repeats[search] = 0.99 * self.gainful_repeats[search] + 0.001
        return cost

    def is_worth_repeating(self, search: int) -> bool:
        return self.gainful_repeats[search] > WORTH_REPEATING * self.repeats[search]

    def charge(self, gain: float, judged: float, seconds: float, now: float) -> None:
        """Tell each bandit how its choice has done."""
        self.count_bandit.charge(self.shake_count, gain, seconds, seconds, now)
        if self.shake_count:
            self.shake_bandit.charge(self.shake, gain, judged, seconds, now)
        self.search_bandit.charge(self.search, gain, judged, seconds, now)
        self.depths.charge(gain, seconds, now)
