"""What auto applies next: a heuristic, its strength, and perhaps a local search to follow it."""

import numpy as np

import hyflex
from hyflex import Problem
from hyperheuristics.auto.bandit import Bandit
from hyperheuristics.heuristic_sets import LOCAL_SEARCHES, heuristics_of
from hyperheuristics.slots import BEST, CANDIDATE, CURRENT

# In the order of their first trial.
STRENGTHS = np.array([0.2, 0.0, 0.5, 0.9])


class Move(hyflex.Compiled):
    """The current move, and the bandits that choose it.

    With n heuristics, option h is heuristic h alone and option n + h is h with a follower. Each
    option learns its own strength, and so does each follower.
    """

    def __init__(self, problem: Problem, pair: bool, learn_strengths: bool) -> None:
        self.count = count = problem.number_of_heuristics
        self.searches = heuristics_of(problem, LOCAL_SEARCHES)
        paired = np.setdiff1d(np.arange(count), self.searches)
        if not (pair and len(self.searches)):
            paired = paired[:0]
        self.options = np.concatenate([np.arange(count), count + paired])
        self.open_options = count
        self.levels = np.arange(len(STRENGTHS) if learn_strengths else 1)
        self.option_bandit = Bandit(1, 2 * count)
        self.follower_bandit = Bandit(1, count)
        self.level_bandit = Bandit(3 * count, len(STRENGTHS))
        self.seconds = np.zeros(2 * count)
        self.option = self.heuristic = self.level = self.follower = self.follower_level = 0

    def allow_pairs(self) -> None:
        """Pairs are costly to try, so they wait until single heuristics have stalled."""
        self.open_options = len(self.options)

    def choose(self, problem: Problem) -> None:
        """Become the move whose turn it is."""
        self.option = self.option_bandit.choose(0, self.options[: self.open_options])
        self.heuristic = self.option % self.count
        self.level = self.choose_level(problem, self.option, self.heuristic)
        if self.option >= self.count:
            self.follower = self.follower_bandit.choose(0, self.searches)
            row = 2 * self.count + self.follower
            self.follower_level = self.choose_level(problem, row, self.follower)

    def choose_level(self, problem: Problem, row: int, heuristic: int) -> int:
        if problem.uses_intensity(heuristic) or problem.uses_depth(heuristic):
            return self.level_bandit.choose(row, self.levels)
        return 0

    def apply(self, problem: Problem, beyond_repair: float) -> float:
        """Make a candidate and return its cost. One that is `beyond_repair` is not followed up."""
        problem.intensity_of_mutation = problem.depth_of_search = STRENGTHS[self.level]
        cost = problem.apply_heuristic(self.heuristic, CURRENT, CANDIDATE, BEST)
        if self.option < self.count or cost > beyond_repair:
            return cost
        problem.intensity_of_mutation = problem.depth_of_search = STRENGTHS[self.follower_level]
        return problem.apply_heuristic(self.follower, CANDIDATE, CANDIDATE)

    def charge(self, gain: float, seconds: float, intended: float, now: float) -> None:
        """Tell each bandit how its choice has done, in a burst that ended at the time `now`."""
        # One long call is one piece of evidence. A few failures must not starve a slow heuristic.
        judged = min(seconds, intended)
        # Later time weighs far more, so that old debts fade at the pace of the run itself.
        served = seconds * now**4
        self.seconds[self.option] += seconds
        self.option_bandit.charge(0, self.option, gain, judged, served)
        self.level_bandit.charge(self.option, self.level, gain, judged, served)
        if self.option >= self.count:
            self.follower_bandit.charge(0, self.follower, gain, judged, served)
            row = 2 * self.count + self.follower
            self.level_bandit.charge(row, self.follower_level, gain, judged, served)
