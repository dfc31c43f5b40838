"""The current solution and the best one, and the rule by which the search moves on."""

import math

import hyflex
from hyflex import Problem
from hyflex.kit import tolerated_rise
from hyperheuristics.slots import BEST, CANDIDATE, CURRENT

# Incremental costs drift by rounding. A change below this share of the cost is no change.
ROUNDING = 1e-13


@hyflex.compiled
def fall(before: float, after: float) -> float:
    """Return by how much a cost has fallen, or 0 if it has risen or only been rounded."""
    return before - after if before - after >= ROUNDING * abs(after) else 0.0


class Walk(hyflex.Compiled):
    """The costs in the slots `CURRENT` and `BEST`."""

    def __init__(self) -> None:
        self.current = self.best = math.inf

    def start(self, problem: Problem) -> None:
        """Go to a new solution."""
        self.current = self.best = problem.initialise_solution(CURRENT)
        self.copy(problem, CURRENT, BEST)

    @hyflex.compiled(inline=True)
    def offer(self, problem: Problem, cost: float, temperature: float) -> bool:
        """Accept the candidate by the Metropolis rule, and tell whether it has passed."""
        if cost > self.current and cost - self.current >= tolerated_rise(temperature, problem.rng):
            return False
        problem.copy_solution(CANDIDATE, CURRENT)
        self.arrive(problem, cost)
        return True

    @hyflex.compiled(inline=True)
    def arrive(self, problem: Problem, cost: float) -> None:
        """Take note that `CURRENT` has changed."""
        self.current = cost
        if cost < self.best:
            self.best = cost
            self.copy(problem, CURRENT, BEST)

    def go_to(self, problem: Problem, slot: int) -> None:
        """Go to the solution in a slot, as if nothing better had been seen."""
        self.copy(problem, slot, CURRENT)
        self.copy(problem, slot, BEST)
        self.current = self.best = problem.get_cost(slot)

    def save_best(self, problem: Problem, slot: int) -> None:
        """Keep the best solution in a slot, unless a better one is there."""
        if self.best <= problem.get_cost(slot):
            self.copy(problem, BEST, slot)

    def join_the_best_worker(self, problem: Problem) -> None:
        """Go to the best solution of the other cores, if it is better than any that we have."""
        if problem._meet(CANDIDATE):
            self.go_to(problem, CANDIDATE)

    @hyflex.compiled(inline=False)
    def copy(self, problem: Problem, source: int, destination: int) -> None:
        """Copy a slot. One copy of this code serves all but the innermost loops."""
        problem.copy_solution(source, destination)

    @hyflex.compiled(inline=False)
    def apply(self, problem: Problem, heuristic: int, source: int, destination: int) -> float:
        """Apply a heuristic. A crossover's partner is the best solution."""
        return problem.apply_heuristic(heuristic, source, destination, BEST)
