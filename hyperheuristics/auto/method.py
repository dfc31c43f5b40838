"""auto: it finds out which kind of search a domain wants, and gives that the budget."""

from typing import Any

import hyflex
from hyflex import Problem
from hyflex.validation import check_flag
from hyperheuristics.auto.annealing import Annealing
from hyperheuristics.auto.iteration import Iteration
from hyperheuristics.auto.starts import Starts
from hyperheuristics.auto.tempering import Tempering
from hyperheuristics.auto.trial import Trial
from hyperheuristics.auto.walk import Walk
from hyperheuristics.slots import BEST, ROUND_START

# Shares of the time: each step of the trial, and the last descent.
TRIAL_STEP, LAST_DESCENT = 0.03, 0.02
# With no budget, it plans for this share of a minute, and then for ever longer times.
FIRST_PLAN, PLAN_GROWTH = 0.001, 3.0


class Auto(hyflex.CompiledHyperHeuristic):
    """The default: one long annealing for cheap moves, and iterated local search for strong ones.

    A short trial tells which suits the domain. It has one set of settings for all domains. The two
    switches exist for ablation studies.

    Parameters
    ----------
    anneal
        Whether worse solutions are ever accepted.
    pair
        Whether a perturbation may be followed by a local search before it is judged.
    """

    memory_size = ROUND_START + 1

    def __init__(self, anneal: bool = True, pair: bool = True) -> None:
        self.anneal = check_flag("anneal", anneal)
        self.pair = check_flag("pair", pair)

    def prepare(self, problem: Problem) -> None:
        self.walk = Walk()
        self.iteration = Iteration(problem, self.walk, self.anneal, self.pair)
        self.starts = Starts(self.walk, self.iteration)
        self.annealing = Annealing(problem, self.walk)
        self.trial = Trial(self.walk, self.iteration, self.annealing)
        self.tempering = Tempering(problem, self.walk)

    def solve(self, problem: Problem) -> None:
        end = FIRST_PLAN if problem._is_open_ended() else 1.0
        # A heuristic that anneals by itself melts whatever it is given.
        self.starts.begin(problem, end, not self.tempering.is_offered())
        while not problem.should_stop():
            self.search(problem, end)
            end = PLAN_GROWTH * max(end, problem.spent())

    def search(self, problem: Problem, end: float) -> None:
        """Use the time up to a share of the budget."""
        length = end - problem.spent()
        if self.anneal and self.tempering.is_offered():
            self.tempering.cool(problem, end - LAST_DESCENT * length)
        elif self.anneal and self.trial.annealing_wins(problem, TRIAL_STEP * length):
            self.annealing.cool(problem, end - LAST_DESCENT * length)
        else:
            self.iteration.iterate(problem, end)
            return
        self.walk.go_to(problem, BEST)
        self.walk.join_the_best_worker(problem)
        self.iteration.descend_until(problem, end)

    def learned(self) -> dict[str, Any]:
        """Return each heuristic's share of the time, alone and in pairs, and the temperature."""
        alone, paired = self.iteration.move.seconds.reshape(2, -1)
        annealed = self.annealing.seconds + self.tempering.seconds
        whole = max(alone.sum() + paired.sum() + annealed.sum(), 1e-9)
        is_annealed = self.annealing.seconds.sum() > whole / 2
        return {
            "alone": (alone + annealed) / whole,
            "paired": paired / whole,
            "annealing": annealed.sum() / whole,
            "temperature": self.annealing.schedule.temperature(0.5)
            if is_annealed
            else self.iteration.warmth(),
        }
