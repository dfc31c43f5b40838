"""What the iteration applies next: a heuristic at a strength, alone or with a sequel."""

import math

import numpy as np

import hyflex
from hyflex import HeuristicType, Problem
from hyperheuristics.auto.bandit import Bandit
from hyperheuristics.auto.sequel import Sequel
from hyperheuristics.auto.strengths import Strengths
from hyperheuristics.auto.walk import Walk
from hyperheuristics.common.heuristic_sets import crossovers
from hyperheuristics.slots import CANDIDATE, CURRENT

# Once pairs are allowed, the time of a heuristic alone counts so many times. A short one mostly
# polishes what others have found, and would take their credit. A ruin repairs what it breaks, as a
# pair does, and a long heuristic is a whole search.
SHORT_TOLL, RUIN_TOLL, LONG_TOLL = 3.0, 1.0, 0.2
# The bandit of the moves has many options, so it needs a longer memory than the others.
RETENTION = 0.97


class Move(hyflex.Compiled):
    """The current move, and the bandits that choose it.

    With n heuristics, option h is heuristic h alone and option n + h is the pair that h opens.
    """

    def __init__(self, problem: Problem, pair: bool) -> None:
        self.count = count = problem.number_of_heuristics
        singles = np.arange(count)
        has_strength = np.array(
            [problem.uses_intensity(each) or problem.uses_depth(each) for each in range(count)]
        )
        self.sequel = Sequel(problem, has_strength)
        openers = np.setdiff1d(singles, self.sequel.searches)
        if not (pair and len(self.sequel.searches)):
            openers = openers[:0]
        self.options = np.concatenate([singles, count + openers])
        self.open_options, self.useful_options = count, self.options.copy()
        self.bandit = Bandit(2 * count, RETENTION)
        self.strengths = Strengths(np.tile(has_strength, 2))
        self.is_crossover = np.isin(singles, crossovers(problem))
        self.tolls = np.full(count, SHORT_TOLL)
        self.tolls[problem.heuristics_of_type(HeuristicType.RUIN_RECREATE)] = RUIN_TOLL
        self.tolls[[problem.is_long(each) for each in range(count)]] = LONG_TOLL
        self.seconds = np.zeros(2 * count)
        self.call_seconds = np.full(2 * count, math.inf)
        self.option = self.heuristic = 0

    def allow_pairs(self) -> None:
        """Pairs are costly to try, so they wait until single heuristics have stalled."""
        self.open_options = len(self.options)

    def is_pair(self) -> bool:
        return self.option >= self.count

    def choose(self, problem: Problem, has_partner: bool) -> None:
        """Become the move whose turn it is."""
        self.option = self.bandit.choose(self.useful(has_partner))
        self.heuristic = self.option % self.count
        problem.intensity_of_mutation = problem.depth_of_search = self.strengths.choose(self.option)
        if self.is_pair():
            self.sequel.choose(problem)

    def useful(self, has_partner: bool) -> np.ndarray:
        """Return the open options. Crossing a solution with itself is the last resort."""
        found = 0
        for option in self.options[: self.open_options]:
            self.useful_options[found] = option
            found += has_partner or not self.is_crossover[option % self.count]
        return self.useful_options[:found] if found else self.options[: self.open_options]

    def apply(self, problem: Problem, walk: Walk) -> float:
        """Make a candidate and return its cost."""
        cost = walk.apply(problem, self.heuristic, CURRENT, CANDIDATE)
        return self.sequel.apply(problem, walk, cost) if self.is_pair() else cost

    def charge(self, gain: float, calls: int, seconds: float, intended: float, now: float) -> None:
        """Tell each bandit how its choice has done, in a burst that ended at the time `now`."""
        # One long call is little evidence. A few failures must not starve a slow heuristic.
        judged = math.sqrt(min(seconds, intended) * seconds)
        self.seconds[self.option] += seconds
        self.call_seconds[self.option] = min(self.call_seconds[self.option], seconds / calls)
        self.strengths.charge(gain, seconds, now)
        if self.is_pair():
            self.sequel.charge(gain, judged, seconds, now)
        elif self.open_options > self.count:
            judged *= self.tolls[self.heuristic]
        self.bandit.charge(self.option, gain, judged, seconds, now)
