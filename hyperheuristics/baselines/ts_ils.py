"""Thompson-sampling iterated local search."""

from typing import Any, ClassVar

import numpy as np

import hyflex
from hyflex import Problem
from hyflex.validation import check_integer
from hyperheuristics.acceptance.annealing import MeanImprovementMetropolis
from hyperheuristics.baselines.counts import STRENGTHS, Counts
from hyperheuristics.baselines.fair_share import FairShare, accept_if_new
from hyperheuristics.baselines.thompson import ThompsonSampler
from hyperheuristics.common.durations import Stopwatch
from hyperheuristics.common.heuristic_sets import LOCAL_SEARCHES, heuristics_of
from hyperheuristics.slots import CANDIDATE, CURRENT

NOTHING, MUTATION, RUIN_RECREATE = 0, 1, 2
PLANS = (
    (MUTATION, RUIN_RECREATE),
    (RUIN_RECREATE, MUTATION),
    (MUTATION, NOTHING),
    (RUIN_RECREATE, NOTHING),
    (NOTHING, NOTHING),  # for a domain that has only local searches
)


class TSILS(hyflex.CompiledHyperHeuristic):
    """Thompson-sampling iterated local search (Adubi, Oladipupo and Olugbara 2021).

    Learns whether to shake with a mutation, a ruin-recreate or both, at what strengths, and in what
    order to apply the local searches.

    Parameters
    ----------
    temperature
        As a multiple of the mean improvement; above 0.
    window
        The iterations over which each plan's wins and losses count; from 1 to 100,000,000.
    tick
        The seconds that each iteration is charged on top of its duration.
    """

    search_space: ClassVar[dict[str, Any]] = {
        "temperature": {"low": 0.02, "high": 5, "log": True},
        "window": {"low": 100, "high": 1_000_000, "log": True},
    }

    def __init__(self, temperature: float = 0.5, window: int = 200_000, tick: float = 1e-6) -> None:
        self.acceptance = MeanImprovementMetropolis(temperature)
        self.window = check_integer("window", window, 1, 100_000_000)
        self.stopwatch = Stopwatch(tick)

    def prepare(self, problem: Problem) -> None:
        count = problem.number_of_heuristics
        self.mutations = heuristics_of(problem, ["mutation"])
        self.ruins = heuristics_of(problem, ["ruin_recreate"])
        present = np.array([True, len(self.mutations) > 0, len(self.ruins) > 0])
        self.plans = np.array(PLANS)
        possible = np.flatnonzero(present[self.plans].all(axis=1))
        self.possible_plans = possible[:-1] if len(possible) > 1 else possible
        self.sampler = ThompsonSampler(len(PLANS), self.window)
        self.shares = FairShare(count)
        # Each table has one more row: the shared depths, and the openers of a descent.
        self.extra_row = count
        self.strengths = Counts(count + 1, STRENGTHS)
        self.successors = Counts(count + 1, count, heuristics_of(problem, LOCAL_SEARCHES))

    def solve(self, problem: Problem) -> None:
        current = best = problem.initialise_solution(CURRENT)
        self.stopwatch.lap(problem)
        while not problem.should_stop():
            plan = self.sampler.draw(self.possible_plans, problem.rng)
            problem.copy_solution(CURRENT, CANDIDATE)
            first = self.shake(problem, self.plans[plan, 0])
            second = self.shake(problem, self.plans[plan, 1])
            candidate = self.descend(problem)
            accepted = accept_if_new(problem, self.acceptance, current, candidate)
            ticks = self.stopwatch.lap(problem)
            for heuristic in (first, second):
                if heuristic >= 0:
                    self.shares.charge(heuristic, ticks, accepted)
            self.sampler.note(plan, candidate < best)
            self.strengths.settle(candidate < best)
            self.successors.settle(candidate < best)
            best = min(best, candidate)
            if accepted:
                current = candidate

    def shake(self, problem: Problem, kind: int) -> int:
        """Perturb the candidate with a heuristic of one kind, and return it, or -1 for none."""
        if kind == NOTHING:
            return -1
        heuristic = self.shares.draw(
            self.mutations if kind == MUTATION else self.ruins, problem.rng
        )
        uses_intensity, uses_depth = (
            problem.uses_intensity(heuristic),
            problem.uses_depth(heuristic),
        )
        if uses_intensity or uses_depth:
            strength = self.strengths.draw_noted(heuristic, problem.rng) / (STRENGTHS - 1)
            problem.intensity_of_mutation = strength
            if uses_intensity and uses_depth:
                strength = self.strengths.draw_noted(self.extra_row, problem.rng) / (STRENGTHS - 1)
            problem.depth_of_search = strength
        problem.apply_heuristic(heuristic, CANDIDATE, CANDIDATE, CURRENT)
        return heuristic

    def descend(self, problem: Problem) -> float:
        """Apply local searches to the candidate until one fails to improve. Return its cost."""
        cost = problem.get_cost(CANDIDATE)
        previous = self.extra_row
        while len(self.successors.among) > 0 and not problem.should_stop():
            search = self.successors.draw(previous, problem.rng)
            depth = self.strengths.draw(search, problem.rng)
            problem.depth_of_search = depth / (STRENGTHS - 1)
            before, cost = cost, problem.apply_heuristic(search, CANDIDATE, CANDIDATE)
            if cost >= before:
                break
            self.successors.note(previous, search)
            self.strengths.note(search, depth)
            previous = search
        return cost

    def learned(self) -> dict[str, Any]:
        return {
            "plan_wins": self.sampler.wins[:-1],
            "plan_losses": self.sampler.losses[:-1],
            "strengths": self.strengths.counts[:-1],
            "shared_depths": self.strengths.counts[-1],
            "openers": self.successors.counts[-1],
            "successors": self.successors.counts[:-1],
        }
