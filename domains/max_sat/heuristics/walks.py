"""Walks that go through worse assignments, and end on the best one that they met."""

import numpy as np

from domains.max_sat.solution import Assignment
from domains.max_sat.trail import FEWEST_FLIPS, MOST_FLIPS
from domains.max_sat.workspace import Workspace
from hyflex import Rng, compiled
from hyflex.kit import geometric

_ITEMS_PER_CLOCK_READING = 8192
_LARGEST_BREAK = 63
# The odds of a flip, by what it breaks. They fall faster than suits satisfiable formulas.
_ODDS = (0.9 + np.arange(_LARGEST_BREAK + 1)) ** -3.2


def probsat(self: Workspace, solution: Assignment, rng: Rng) -> None:
    """Walk by probSAT (Balint and Schöning 2012): the less a flip breaks, the likelier it is."""
    self.trail.start(solution.broken.cost())
    self.meter.start(_flip_limit(self))
    while solution.broken.clauses.count and not self.meter.is_spent(self):
        members = solution.draw_broken(rng)
        total = 0.0
        for variable in members:
            total += _odds(solution, variable)
        total *= rng.random()
        for variable in members:
            total -= _odds(solution, variable)
            if total < 0:
                break
        solution.flip(variable)
        self.trail.note(variable, solution.broken.cost())
        self.meter.add(1)
    for variable in self.trail.way_back():
        solution.flip(variable)
    self.meter.report(self)


def weigh_clauses(self: Workspace, solution: Assignment, rng: Rng) -> None:
    """Descend on weighted clauses, and raise the weights of the broken ones at each minimum."""
    walker = self.walker
    if not _bring_walker(self, solution.values):
        return
    self.trail.start(solution.broken.cost())
    self.meter.start(_flip_limit(self))
    while walker.broken.clauses.count and not self.meter.is_spent(self):
        variable = walker.choose(rng)
        walker.flip(variable)
        self.trail.note(variable, walker.broken.cost())
        self.meter.add(1)
    for variable in self.trail.way_back():
        walker.flip(variable)
    for index in range(len(solution.values)):
        if solution.values[index] != walker.values[index]:
            solution.flip(index)
    self.add_work(len(solution.values) / 1000)
    self.meter.report(self)


@compiled
def _bring_walker(domain: Workspace, values: np.ndarray) -> bool:
    """Move the walker to these values, unless the run ends first: a huge formula takes seconds."""
    while not domain.walker.count_on(_ITEMS_PER_CLOCK_READING):
        if domain.out_of_time():
            return False
    for start in range(0, len(values), _ITEMS_PER_CLOCK_READING):
        if start and domain.out_of_time():
            return False
        domain.walker.move_to(values, start, min(start + _ITEMS_PER_CLOCK_READING, len(values)))
    return True


@compiled
def _flip_limit(domain: Workspace) -> int:
    return min(MOST_FLIPS, int(geometric(domain.depth_of_search, FEWEST_FLIPS, MOST_FLIPS)))


@compiled(inline=True)
def _odds(solution: Assignment, variable: int) -> float:
    """With weights, what a flip breaks is counted in typical clauses."""
    formula, breaks = solution.formula, solution.breaks[variable]
    if formula.is_weighted:
        breaks = (breaks + formula.typical_weight - 1) // formula.typical_weight
    return _ODDS[min(breaks, _LARGEST_BREAK)]
