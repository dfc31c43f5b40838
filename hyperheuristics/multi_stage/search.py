"""What the stages of a multi-stage method share."""

import math

import hyflex
from hyflex import Problem
from hyperheuristics.multi_stage.moves import Moves
from hyperheuristics.slots import BEST, CURRENT, STAGE_BEST


class Search(hyflex.Compiled):
    """The state that one stage hands to the next.

    Attributes
    ----------
    current, best, stage_best
        The costs of the solutions in the slots CURRENT, BEST and STAGE_BEST.
    stage
        The position of the stage that runs, or has just run. It is -1 before the first.
    stage_start
        The cost that this stage started from.
    level
        How lenient the acceptances should be, from 0 up. The switching rule sets it.
    moves
        The heuristics and relay pairs, with their scores.
    """

    def __init__(self, problem: Problem, relay: bool) -> None:
        self.moves = Moves(problem, relay)
        self.current = self.best = self.stage_best = self.stage_start = math.inf
        self.stage = -1
        self.level = 0

    def start(self, problem: Problem) -> None:
        """Construct the first solution."""
        self.current = self.best = problem.initialise_solution(CURRENT)
        problem.copy_solution(CURRENT, BEST)
        self.begin_stage(problem, -1)

    def begin_stage(self, problem: Problem, stage: int) -> None:
        self.stage = stage
        self.stage_start = self.current
        self.restart_stage_best(problem)

    def restart_stage_best(self, problem: Problem) -> None:
        """Make the current solution the stage's best, even if that was better."""
        self.stage_best = self.current
        problem.copy_solution(CURRENT, STAGE_BEST)

    def moved_to(self, problem: Problem, cost: float) -> None:
        """Note the cost of the solution in CURRENT, and keep it if it is a best."""
        self.current = cost
        if cost < self.stage_best:
            self.stage_best = cost
            problem.copy_solution(CURRENT, STAGE_BEST)
            if cost < self.best:
                self.best = cost
                problem.copy_solution(CURRENT, BEST)

    def resume_from(self, problem: Problem, slot: int) -> None:
        """Make the solution in a slot the current one."""
        problem.copy_solution(slot, CURRENT)
        self.current = problem.get_cost(CURRENT)

    def improved(self) -> bool:
        """Tell whether the stage has found something better than it started from."""
        return self.stage_best < self.stage_start
