"""The stage of the Robinhood hyper-heuristic."""

import numpy as np

from hyflex import Problem
from hyperheuristics.common.durations import Duration, Timer
from hyperheuristics.common.heuristic_sets import LOCAL_SEARCHES, PERTURBATIONS, heuristics_of
from hyperheuristics.common.parts import PartSpec
from hyperheuristics.multi_stage.mover import Mover
from hyperheuristics.multi_stage.search import Search
from hyperheuristics.multi_stage.stage import Stage, check_start


class RoundRobin(Stage):
    """Gives each heuristic the same time: the mutational ones, and then the hill climbers
    (Algorithm 14 of Kheiri 2014).

    The order within each group is random, and is kept for as long as the stage improves.

    Parameters
    ----------
    acceptance
        Which moves are kept.
    duration
        How long the whole round lasts, such as 15ms, 9s, 500steps or 0.5% of the budget.
    start_from
        The solution that it starts from: "current", "best", or the previous stage's "stage_best".
    """

    def __init__(
        self,
        acceptance: PartSpec = "improving_or_equal",
        duration: Duration = "0.5%",
        start_from: str = "current",
    ) -> None:
        self.mover = Mover(acceptance, adapt_strengths=False)
        self.turn = Timer("duration", duration, endless=False)
        self.start_slot = check_start(start_from)
        self.keep_order = False
        self.position = 0

    def prepare(self, problem: Problem) -> None:
        self.mover.acceptance.prepare(problem)
        mutational = heuristics_of(problem, PERTURBATIONS)
        self.order = np.append(mutational, heuristics_of(problem, LOCAL_SEARCHES))
        self.first_climber = len(mutational)

    def enter(self, problem: Problem, search: Search) -> None:
        self.mover.start(problem, search)
        self.position = 0
        if not self.keep_order:
            problem.rng.shuffle(self.order[: self.first_climber])
            problem.rng.shuffle(self.order[self.first_climber :])

    def step(self, problem: Problem, search: Search) -> None:
        self.turn.restart(problem, 1 / len(self.order))
        while not (self.turn.is_over(problem) or problem.should_stop()):
            self.mover.make(problem, search, self.order[self.position])
        self.position += 1

    def finished(self, problem: Problem, search: Search) -> bool:
        return self.position == len(self.order)

    def leave(self, problem: Problem, search: Search) -> None:
        self.keep_order = search.current < search.stage_start

    def highest_accepted(self) -> float:
        return self.mover.acceptance.highest_accepted()
