"""What the iteration applies next: a heuristic at a strength, and perhaps a local search."""

import math

import numpy as np

import hyflex
from hyflex import Problem
from hyperheuristics.auto.bandit import Bandit
from hyperheuristics.auto.walk import Walk
from hyperheuristics.common.heuristic_sets import LOCAL_SEARCHES, heuristics_of
from hyperheuristics.slots import CANDIDATE, CURRENT

STRENGTHS = np.array([0.2, 0.02, 0.5, 1.0])
# A strong call may be long, so each further strength waits until a move has had this many bursts.
BURSTS_FOR_A_STRENGTH = 15
# A local search is called again while more than this share of such calls gains.
WORTH_REPEATING = 0.15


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
        self.option_bandit, self.follower_bandit = Bandit(2 * count), Bandit(count)
        self.strength_bandits = tuple(Bandit(len(STRENGTHS)) for _ in range(2 * count))
        self.levels = np.arange(len(STRENGTHS))
        self.has_strength = np.array(
            [problem.uses_intensity(each) or problem.uses_depth(each) for each in range(count)]
        )
        self.bursts = np.zeros(2 * count, np.int64)
        self.seconds = np.zeros(2 * count)
        self.call_seconds = np.full(2 * count, math.inf)
        self.repeats, self.gainful_repeats = np.zeros(count), np.ones(count)
        self.option = self.heuristic = self.follower = self.level = 0

    def allow_pairs(self) -> None:
        """Pairs are costly to try, so they wait until single heuristics have stalled."""
        self.open_options = len(self.options)

    def is_pair(self) -> bool:
        return self.option >= self.count

    def choose(self, problem: Problem) -> None:
        """Become the move whose turn it is."""
        self.option = self.option_bandit.choose(self.options[: self.open_options])
        self.heuristic = self.option % self.count
        if self.is_pair():
            self.follower = self.follower_bandit.choose(self.searches)
        self.bursts[self.option] += self.has_strength[self.heuristic]
        opened = 1 + self.bursts[self.option] // BURSTS_FOR_A_STRENGTH
        self.level = self.strength_bandits[self.option].choose(self.levels[:opened])
        problem.intensity_of_mutation = STRENGTHS[self.level]
        problem.depth_of_search = STRENGTHS[0 if self.is_pair() else self.level]

    def apply(self, problem: Problem, walk: Walk, beyond_repair: float) -> float:
        """Make a candidate and return its cost. One that is `beyond_repair` is not followed up."""
        before = walk.apply(problem, self.heuristic, CURRENT, CANDIDATE)
        if not self.is_pair() or before > beyond_repair:
            return before
        follower = self.follower
        cost = walk.apply(problem, follower, CANDIDATE, CANDIDATE)
        # Some local searches stop short of a local optimum.
        while cost < before and cost != walk.current and self.is_worth_repeating(follower):
            before, cost = cost, walk.apply(problem, follower, CANDIDATE, CANDIDATE)
            self.repeats[follower] += 1
            self.gainful_repeats[follower] += cost < before
        self.repeats[follower] *= 0.99
        self.gainful_repeats[follower] = 0.99 * self.gainful_repeats[follower] + 0.001
        return cost

    def is_worth_repeating(self, search: int) -> bool:
        return self.gainful_repeats[search] > WORTH_REPEATING * self.repeats[search]

    def charge(self, gain: float, calls: int, seconds: float, intended: float, now: float) -> None:
        """Tell each bandit how its choice has done, in a burst that ended at the time `now`."""
        # One long call is little evidence. A few failures must not starve a slow heuristic.
        judged = math.sqrt(min(seconds, intended) * seconds)
        self.seconds[self.option] += seconds
        self.call_seconds[self.option] = min(self.call_seconds[self.option], seconds / calls)
        self.option_bandit.charge(self.option, gain, judged, seconds, now)
        self.strength_bandits[self.option].charge(self.level, gain, seconds, seconds, now)
        if self.is_pair():
            self.follower_bandit.charge(self.follower, gain, judged, seconds, now)
