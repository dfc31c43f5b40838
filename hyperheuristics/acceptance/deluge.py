"""The great deluge."""

import math

from hyflex import Problem
from hyflex.validation import check_number
from hyperheuristics.acceptance.base import Acceptance
from hyperheuristics.common.means import CostScale


class GreatDeluge(Acceptance):
    """A worsening passes if it stays under a level that sinks in a straight line over the budget
    (Dueck 1993; Equation 2.2 of Kheiri 2014).

    Parameters
    ----------
    final_cost
        The last level, which the papers fix. By default, the best cost so far.
    cost_range
        How far above that the level starts, the papers' ΔF; above 0. By default the level starts
        at the first cost, or a typical move above `final_cost` if that is higher.
    """

    def __init__(self, final_cost: float | None = None, cost_range: float | None = None) -> None:
        self.follows_best = final_cost is None
        self.final_cost = math.inf if final_cost is None else check_number("final_cost", final_cost)
        self.scale = CostScale("cost_range", cost_range)
        self.first_cost = math.inf

    def start(self, problem: Problem, cost: float) -> None:
        self.follow(cost)

    def accept(self, problem: Problem, current: float, candidate: float) -> bool:
        if candidate <= current:
            return True
        level = self.level(problem.progress())
        problem.note("threshold", level)
        return candidate <= level

    def level(self, progress: float) -> float:
        cost_range = self.scale.given
        if cost_range == 0:
            cost_range = max(self.first_cost - self.final_cost, self.scale.value())
        return self.final_cost + cost_range * (1 - progress)

    def update(self, problem: Problem, current: float, candidate: float, accepted: bool) -> None:
        self.scale.observe(current, candidate)
        self.follow(candidate)

    def follow(self, cost: float) -> None:
        if self.first_cost == math.inf:
            self.first_cost = cost
        if self.follows_best:
            self.final_cost = min(self.final_cost, cost)
