"""Lean-GIHH, the simplified form of the winner of CHeSC 2011."""

import math
from typing import Any, ClassVar

import numpy as np

import hyflex
from hyflex import Problem, Rng
from hyflex.arrays import copy_into
from hyflex.direct import DEFAULT_STRENGTH
from hyperheuristics.acceptance.lists import AILLA, push
from hyperheuristics.common.durations import Stopwatch
from hyperheuristics.common.means import gain
from hyperheuristics.common.sampling import roulette
from hyperheuristics.slots import CANDIDATE, CURRENT

RUN_BEST, SAVED, POOL = 2, 3, 4  # slots; the pool of crossover partners takes the rest
POOL_SIZE = 5
FOLLOWERS = 10


class Performance(hyflex.Compiled):
    """Each heuristic's new bests, time and strength, and the roulette over them."""

    def __init__(self, count: int) -> None:
        self.heuristics: np.ndarray = np.arange(count)
        self.bests = np.zeros(count)
        self.time = np.zeros(count)
        self.strengths = np.full(count, DEFAULT_STRENGTH)
        self.weights = np.ones(count)
        self.exponent = 4.0

    def draw(self, left: float, rng: Rng) -> int:
        """Draw by new bests per time, the more sharply the more of the budget is `left`."""
        exponent = 1 + 3 * left * left * left
        if abs(exponent - self.exponent) > 1e-3:  # a power for each heuristic costs many steps
            self.exponent = exponent
            for heuristic in self.heuristics:
                self.weigh(heuristic)
        return roulette(self.weights, self.heuristics, rng)

    def note(self, heuristic: int, ticks: float, gained: float, new_best: bool) -> None:
        self.time[heuristic] += ticks
        self.bests[heuristic] += new_best
        self.weigh(heuristic)
        if new_best:
            change = 0.0025
        elif gained > 0:
            change = 0.00025
        else:
            change = -0.00005 if gained == 0 else -0.00025
        strength = self.strengths[heuristic] + change
        self.strengths[heuristic] = min(max(strength, DEFAULT_STRENGTH), 1.0)

    def weigh(self, heuristic: int) -> None:
        rate = (self.bests[heuristic] + 1) / max(self.time[heuristic], 1.0)
        self.weights[heuristic] = rate**self.exponent


class Relay(hyflex.Compiled):
    """Which heuristics open a pair, which follow them, and how often a pair is tried."""

    def __init__(self, count: int) -> None:
        self.heuristics = np.arange(count)
        self.openers = np.full(count, 1 / count)
        self.followers = np.full((count, FOLLOWERS), -1)  # the newest first
        self.bests = 0
        self.phase_length = 500 * round(math.sqrt(2 * count))
        self.phase_step = 1

    def is_due(self, all_bests: int, rng: Rng) -> bool:
        """Decide on a pair: more often late in a phase, and the more bests pairs have found."""
        gamma = min(max((all_bests - self.bests + 1) / (self.bests + 1), 0.02), 50.0)
        probability = (self.phase_step / self.phase_length) ** gamma
        self.phase_step = 0 if self.phase_step == self.phase_length else self.phase_step + 1
        return rng.random() < probability

    def draw_follower(self, opener: int, rng: Rng) -> int:
        place = rng.integers(FOLLOWERS + 1)
        if place < FOLLOWERS and self.followers[opener, place] >= 0:
            return self.followers[opener, place]
        return rng.integers(len(self.heuristics))

    def reward(self, opener: int) -> None:
        self.bests += 1
        for heuristic in self.heuristics:
            self.openers[heuristic] *= 0.8
        self.openers[opener] += 0.2


class LeanGIHH(hyflex.CompiledHyperHeuristic):
    """Lean-GIHH (Adriaensen and Nowé 2016), the simplified form of the winner of CHeSC 2011.

    Draws heuristics, and pairs of them, by their new bests per unit of time. It adapts their
    strengths, accepts by AILLA, and restarts during the first half of the budget.

    Parameters
    ----------
    tick
        The seconds below which a heuristic's total time counts as this much.
    """

    search_space: ClassVar[dict[str, Any]] = {"tick": {"low": 1e-6, "high": 0.01, "log": True}}

    memory_size = POOL + POOL_SIZE

    def __init__(self, tick: float = 1e-3) -> None:
        self.stopwatch = Stopwatch(tick)
        self.acceptance = AILLA(length=6, patience=100, wait=0)
        self.saved_bests = self.acceptance.bests.copy()
        self.current = self.run_best = self.saved = math.inf
        self.may_restart = True
        self.restarts = 0
        self.bests = 0

    def prepare(self, problem: Problem) -> None:
        self.performance = Performance(problem.number_of_heuristics)
        self.relay = Relay(problem.number_of_heuristics)

    def solve(self, problem: Problem) -> None:
        self.start(problem)
        while not problem.should_stop():
            if self.may_restart:
                self.consider_restart(problem)
            if self.relay.is_due(self.bests, problem.rng):
                candidate = self.apply_pair(problem)
            else:
                heuristic = self.performance.draw(1 - problem.progress(), problem.rng)
                candidate = self.apply(problem, heuristic, CURRENT)
            self.current = self.acceptance.judge(problem, self.current, candidate)

    def start(self, problem: Problem) -> None:
        self.current = self.run_best = problem.initialise_solution(CURRENT)
        problem.copy_solution(CURRENT, RUN_BEST)
        for member in range(POOL_SIZE):
            problem.copy_solution(CURRENT, POOL + member)
        self.acceptance.start(problem, self.current)
        self.stopwatch.lap(problem)

    def consider_restart(self, problem: Problem) -> None:
        """Restart when stuck. At half time, stop that and go back to the best of the runs."""
        if problem.spent() > 0.5:
            self.may_restart = False
            if self.saved < self.run_best:
                self.current = self.run_best = self.saved
                problem.copy_solution(SAVED, CURRENT)
                problem.copy_solution(SAVED, RUN_BEST)
                copy_into(self.acceptance.bests, self.saved_bests)
                self.acceptance.tighten()
        elif self.acceptance.stuck:
            if self.run_best < self.saved:
                self.saved = self.run_best
                problem.copy_solution(RUN_BEST, SAVED)
                copy_into(self.saved_bests, self.acceptance.bests)
            self.restarts += 1
            self.start(problem)

    def apply_pair(self, problem: Problem) -> float:
        opener = roulette(self.relay.openers, self.relay.heuristics, problem.rng)
        bests = self.bests
        opened = self.apply(problem, opener, CURRENT)
        if self.bests > bests:
            return opened
        changed = opened != self.current or not problem.same_solution(CURRENT, CANDIDATE)
        follower = self.relay.draw_follower(opener, problem.rng)
        cost = self.apply(problem, follower, CANDIDATE)
        if self.bests > bests:
            push(self.relay.followers[opener], follower)
            if changed:
                self.relay.reward(opener)
        return cost

    def apply(self, problem: Problem, heuristic: int, source: int) -> float:
        """Make the candidate with a heuristic at its own strength, and learn from the result."""
        problem.intensity_of_mutation = self.performance.strengths[heuristic]
        problem.depth_of_search = self.performance.strengths[heuristic]
        before = problem.get_cost(source)
        partner = POOL + problem.rng.integers(POOL_SIZE)
        cost = problem.apply_heuristic(heuristic, source, CANDIDATE, partner)
        new_best = cost < min(before, self.run_best)
        self.performance.note(heuristic, self.stopwatch.lap(problem), gain(before, cost), new_best)
        if new_best:
            self.run_best = cost
            self.bests += 1
            problem.copy_solution(CANDIDATE, RUN_BEST)
            problem.copy_solution(CANDIDATE, POOL + problem.rng.integers(POOL_SIZE))
        return cost

    def learned(self) -> dict[str, Any]:
        return {
            "new_bests": self.performance.bests,
            "strengths": self.performance.strengths,
            "opener_probabilities": self.relay.openers,
            "restarts": self.restarts,
        }
