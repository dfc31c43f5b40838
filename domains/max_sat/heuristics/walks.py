"""Walks that go through worse assignments, and end on the best one that they met."""

from typing import TYPE_CHECKING

import numpy as np

from domains.common.strengths import geometric
from domains.max_sat.formula import Formula
from domains.max_sat.solution import Assignment
from hyflex import Compiled, Rng, compiled

if TYPE_CHECKING:
    from domains.max_sat.domain import MaxSat

_FEWEST_FLIPS, _MOST_FLIPS = 1000, 50_000
_FLIPS_PER_CLOCK_READING = 512
_ITEMS_PER_CLOCK_READING = 8192
_LARGEST_BREAK = 63
# The odds of a flip, by what it breaks. They fall faster than suits satisfiable formulas.
_ODDS = (0.9 + np.arange(_LARGEST_BREAK + 1)) ** -3.2


class Trail(Compiled):
    """The variables that a walk has flipped since its best assignment."""

    def __init__(self, formula: Formula) -> None:
        self.variables = np.zeros(_MOST_FLIPS, np.uint32)
        self.is_odd = np.zeros(formula.variables, np.bool_)
        self.length = 0
        self.best_cost = 0

    def start(self, cost: int) -> None:
        """Begin a walk."""
        self.length, self.best_cost = 0, cost

    @compiled(inline=True)
    def record(self, variable: int, cost: int) -> None:
        """Note a flip. Of equal assignments the last is kept, so that walks cross plateaus."""
        self.variables[self.length] = variable
        self.length += 1
        if cost <= self.best_cost:
            self.length, self.best_cost = 0, cost

    def way_back(self) -> np.ndarray:
        """Return the fewest flips that lead to the best assignment. Call it once for a walk."""
        for variable in self.variables[: self.length]:
            self.is_odd[variable] = not self.is_odd[variable]
        count = 0
        for variable in self.variables[: self.length]:
            if self.is_odd[variable]:
                self.is_odd[variable] = False
                self.variables[count] = variable
                count += 1
        return self.variables[:count]


def probsat(self: "MaxSat", solution: Assignment, rng: Rng) -> None:
    """Walk by probSAT (Balint and Schöning 2012): the less a flip breaks, the likelier it is."""
    self.trail.start(solution.broken.count)
    flips, limit = 0, _flip_limit(self)
    while solution.broken.count and _goes_on(self, flips, limit):
        members = solution.draw_broken(rng)
        total = 0.0
        for variable in members:
            total += _ODDS[min(solution.breaks[variable], _LARGEST_BREAK)]
        total *= rng.random()
        for variable in members:
            total -= _ODDS[min(solution.breaks[variable], _LARGEST_BREAK)]
            if total < 0:
                break
        solution.flip(variable)
        self.trail.record(variable, solution.broken.count)
        flips += 1
    for variable in self.trail.way_back():
        solution.flip(variable)
    self.add_work(flips * self.formula.flip_work)


def weigh_clauses(self: "MaxSat", solution: Assignment, rng: Rng) -> None:
    """Descend on weighted clauses, and raise the weights of the broken ones at each minimum."""
    walker = self.walker
    if not _bring_walker(self, solution.values):
        return
    self.trail.start(solution.broken.count)
    flips, limit = 0, _flip_limit(self)
    while walker.broken.count and _goes_on(self, flips, limit):
        variable = walker.choose(rng)
        walker.flip(variable)
        self.trail.record(variable, walker.broken.count)
        flips += 1
    for variable in self.trail.way_back():
        walker.flip(variable)
    for index in range(len(solution.values)):
        if solution.values[index] != walker.values[index]:
            solution.flip(index)
    self.add_work(flips * self.formula.flip_work + len(solution.values) / 1000)


@compiled
def _bring_walker(domain: "MaxSat", values: np.ndarray) -> bool:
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
def _flip_limit(domain: "MaxSat") -> int:
    return min(_MOST_FLIPS, int(geometric(domain.depth_of_search, _FEWEST_FLIPS, _MOST_FLIPS)))


@compiled(inline=True)
def _goes_on(domain: "MaxSat", flips: int, limit: int) -> bool:
    is_late = (flips + 1) % _FLIPS_PER_CLOCK_READING == 0 and domain.out_of_time()
    return flips < limit and not is_late
