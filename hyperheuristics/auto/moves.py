"""What auto applies next: a heuristic, and perhaps a local search to follow it."""

import numpy as np

import hyflex
from hyflex import Problem
from hyperheuristics.auto.bandit import Bandit
from hyperheuristics.common.heuristic_sets import LOCAL_SEARCHES, heuristics_of
from hyperheuristics.slots import BEST, CANDIDATE, CURRENT


class Move(hyflex.Compiled):
    """The current move, and the bandits that choose it.

    With n heuristics, option h is heuristic h alone and option n + h is h with a follower.
    """

    def __init__(self, problem: Problem, pair: bool) -> None:
        self.count = count = problem.number_of_heuristics
        self.searches = heuristics_of(problem, LOCAL_SEARCHES)
        paired = np.setdiff1d(np.arange(count), self.searches)
        if not (pair and len(self.searches)):
            paired = paired[:0]
        self.options = np.concatenate([np.arange(count), count + paired])
        self.open_options = count
        self.option_bandit = Bandit(2 * count)
        self.follower_bandit = Bandit(count)
        self.seconds = np.zeros(2 * count)
        self.option = self.heuristic = self.follower = 0

    def allow_pairs(self) -> None:
        """Pairs are costly to try, so they wait until single heuristics have stalled."""
        self.open_options = len(self.options)

    def is_pair(self) -> bool:
        return self.option >= self.count

    def choose(self) -> None:
        """Become the move whose turn it is."""
        self.option = self.option_bandit.choose(self.options[: self.open_options])
        self.heuristic = self.option % self.count
        if self.is_pair():
            self.follower = self.follower_bandit.choose(self.searches)

    def apply(self, problem: Problem, beyond_repair: float) -> float:
        """Make a candidate and return its cost. One that is `beyond_repair` is not followed up."""
        cost = problem.apply_heuristic(self.heuristic, CURRENT, CANDIDATE, BEST)
        if not self.is_pair() or cost > beyond_repair:
            return cost
        return problem.apply_heuristic(self.follower, CANDIDATE, CANDIDATE)

    def charge(self, gain: float, seconds: float, intended: float, now: float) -> None:
        """Tell each bandit how its choice has done, in a burst that ended at the time `now`."""
        # One long call is one piece of evidence. A few failures must not starve a slow heuristic.
        judged = min(seconds, intended)
        # Later time weighs far more, so that old debts fade at the pace of the run itself.
        served = seconds * now**4
        self.seconds[self.option] += seconds
        self.option_bandit.charge(self.option, gain, judged, served)
        if self.is_pair():
            self.follower_bandit.charge(self.follower, gain, judged, served)
