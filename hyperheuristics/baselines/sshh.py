"""Sequence-based selection."""

from typing import Any, ClassVar

import hyflex
from hyflex import Problem
from hyflex.validation import check_number
from hyperheuristics.baselines.counts import STRENGTHS, Counts
from hyperheuristics.common.durations import Duration, Timer
from hyperheuristics.common.heuristic_sets import SINGLE_PARENT, heuristics_of
from hyperheuristics.common.sampling import uniform
from hyperheuristics.slots import CANDIDATE, CURRENT

JUDGE_NOW, CARRY_ON = 0, 1


class SSHH(hyflex.CompiledHyperHeuristic):
    """Sequence-based selection hyper-heuristic (Kheiri and Keedwell 2015).

    A hidden Markov model learns which heuristic follows which, at what strength, and where a
    sequence ends. Only a whole sequence is judged.

    Parameters
    ----------
    threshold
        How far above the best cost a result may be at first; at least 0. It counts in
        ten-thousandths while the best cost is between -1 and 1.
    decrement
        What the threshold drops by after each spell without a new best; at least 0.
    patience
        The length of that spell, such as 15s, 500steps or 4.3% of the budget.
    """

    search_space: ClassVar[dict[str, Any]] = {
        "threshold": {"low": 0.1, "high": 300, "log": True},
        "decrement": {"low": 0.1, "high": 20, "log": True},
        "patience": {"low": 0.2, "high": 30, "log": True, "unit": "%"},
    }

    def __init__(
        self, threshold: float = 30.0, decrement: float = 2.0, patience: Duration = "4.3%"
    ) -> None:
        self.threshold = check_number("threshold", threshold, 0)
        self.decrement = check_number("decrement", decrement, 0)
        self.patience = Timer("patience", patience)
        self.previous = 0

    def prepare(self, problem: Problem) -> None:
        count = problem.number_of_heuristics
        self.successors = Counts(count, count, heuristics_of(problem, SINGLE_PARENT))
        self.strengths = Counts(count, STRENGTHS)
        self.endings = Counts(count, 2)

    def solve(self, problem: Problem) -> None:
        current = best = problem.initialise_solution(CURRENT)
        self.previous = uniform(self.successors.among, problem.rng)
        self.patience.restart(problem)
        problem.note("slack", self.threshold)
        while not problem.should_stop():
            candidate = self.apply_sequence(problem)
            slack = self.threshold if abs(best) >= 1 else self.threshold / 10_000
            if candidate < max(current, best + slack):
                problem.copy_solution(CANDIDATE, CURRENT)
                current = candidate
            self.learn(problem, candidate < best)
            best = min(best, candidate)

    def apply_sequence(self, problem: Problem) -> float:
        """Apply heuristics one after another until the model says to judge. Return the cost."""
        source = CURRENT
        while True:
            heuristic = self.previous = self.successors.draw_noted(self.previous, problem.rng)
            ending = self.endings.draw_noted(heuristic, problem.rng)
            strength = self.strengths.draw_noted(heuristic, problem.rng) / (STRENGTHS - 1)
            problem.intensity_of_mutation = strength
            problem.depth_of_search = strength
            cost = problem.apply_heuristic(heuristic, source, CANDIDATE, CURRENT)
            if ending == JUDGE_NOW or problem.should_stop():
                return cost
            source = CANDIDATE

    def learn(self, problem: Problem, new_best: bool) -> None:
        self.successors.settle(new_best)
        self.endings.settle(new_best)
        self.strengths.settle(new_best)
        if new_best:
            self.patience.restart(problem)
        elif self.patience.is_over(problem):
            self.threshold = max(self.threshold - self.decrement, 0.0)
            problem.note("slack", self.threshold)
            self.patience.restart(problem)

    def learned(self) -> dict[str, Any]:
        return {
            "successors": self.successors.counts,
            "strengths": self.strengths.counts,
            "endings": self.endings.counts,
            "threshold": self.threshold,
        }
