"""The beginning of a run: a first descent, and a choice among starts where they differ much."""

import math

import hyflex
from hyflex import Problem
from hyperheuristics.auto.iteration import Iteration
from hyperheuristics.auto.walk import Walk
from hyperheuristics.slots import BEST, CANDIDATE, STAGE_BEST, TRIAL

# Shares of the time: a descent, all further starts, and the longest that one of them may take.
DESCENT, DRAWING, SLOWEST_START = 0.02, 0.08, 0.005
# Starts matter if so many further ones spread over more than this share of the descent's gain.
PROBES, TELLING_SPREAD = 3, 0.25
# A start costs no step. So that a budget of steps bounds them too, each needs so many steps made.
STEPS_FOR_A_START = 100


class Starts(hyflex.Compiled):
    """A random start is soon forgotten. One that was built with care may decide the whole run."""

    def __init__(self, walk: Walk, iteration: Iteration) -> None:
        self.walk, self.iteration = walk, iteration

    def begin(self, problem: Problem, length: float, may_choose: bool) -> None:
        """Go to a good solution, in a small part of a share of the budget."""
        walk = self.walk
        walk.start(problem)
        first = walk.current
        may_choose &= problem.spent() < SLOWEST_START * length
        self.iteration.descend_until(problem, problem.spent() + DESCENT * length)
        if may_choose and self.finds_a_better(problem, first, problem.spent() + DRAWING * length):
            walk.copy(problem, BEST, TRIAL)
            walk.go_to(problem, STAGE_BEST)
            self.iteration.descend_until(problem, problem.spent() + DESCENT * length)
            walk.go_to(problem, BEST if walk.best < problem.get_cost(TRIAL) else TRIAL)

    def finds_a_better(self, problem: Problem, first: float, until: float) -> bool:
        """Draw starts for as long as they matter, and keep the best of them in `STAGE_BEST`."""
        lowest, highest, do_matter = math.inf, -math.inf, False
        telling = TELLING_SPREAD * (first - self.walk.best)
        for drawn in range(problem.steps // STEPS_FOR_A_START):
            is_futile = drawn >= PROBES and not do_matter
            if is_futile or problem.spent() >= until or problem.should_stop():
                break
            cost = problem.initialise_solution(CANDIDATE)
            if cost < lowest:
                self.walk.copy(problem, CANDIDATE, STAGE_BEST)
            lowest, highest = min(lowest, cost), max(highest, cost)
            # The first start may be the user's own, and beyond the reach of any other.
            do_matter = highest - lowest > max(telling, (lowest - first) / 2)
        return do_matter and lowest < first
