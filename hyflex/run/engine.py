"""The compiled side of a compiled domain: its heuristics, called on slots by number.

The engine knows a domain by addresses only. So it is compiled once for all domains, and each
heuristic is compiled, and cached, apart from the others.
"""

import enum
from typing import Any

import numpy as np

from hyflex.compiling import Compiled, compiled
from hyflex.heuristics import Heuristic, HeuristicType
from hyflex.primitives import call_native
from hyflex.rng import Rng
from hyflex.run.barrier import BLANK_SLOT, FIRST_SLOT, MOST_SLOTS, SPARE_SLOT
from hyflex.run.slots import Slots

# The columns of the table of moves.
FUNCTION, MOVE, NEEDS_PARTNER = range(3)


class Move(Compiled):
    """One heuristic, with the values of its named parameters."""

    def __init__(self, heuristic: Heuristic, domain: Any, rng: Rng) -> None:
        self.function = heuristic.function
        self.parameters = tuple(float(entry.default) for entry in heuristic.parameters)
        self.domain = domain
        self.rng = rng

    def run_move(self, solution: Any, partner: Any) -> float:
        """Change `solution`, and return its cost."""
        answer = self.function(self.domain, solution, self.rng, *self.parameters)
        return _settle(answer, self.domain, solution)


class Crossover(Move):
    """A heuristic that reads a second solution."""

    def run_move(self, solution: Any, partner: Any) -> float:
        answer = self.function(self.domain, solution, partner, self.rng, *self.parameters)
        return _settle(answer, self.domain, solution)


def make_move(heuristic: Heuristic, domain: Any, rng: Rng) -> Move:
    """Return the compiled form of a heuristic."""
    kind = Crossover if heuristic.type is HeuristicType.CROSSOVER else Move
    return kind(heuristic, domain, rng)


@compiled
def _settle(answer: float | None, domain: Any, solution: Any) -> float:
    if answer is None:
        return domain.cost(solution) + 0.0
    return answer + 0.0


@compiled
def construct_solution(domain: Any, solution: Any, rng: Rng) -> float:
    """Call a domain's `construct`. Like all that is called by address, it returns a float."""
    domain.construct(solution, rng)
    return 0.0


@compiled
def refresh_solution(domain: Any, solution: Any) -> float:
    """Call a domain's `refresh`."""
    domain.refresh(solution)
    return 0.0


@compiled
def cost_of(domain: Any, solution: Any) -> float:
    """Call a domain's `cost`."""
    return domain.cost(solution) + 0.0


@compiled
def are_same(domain: Any, first: Any, second: Any) -> float:
    """Call a domain's `same`."""
    return 1.0 if domain.same(first, second) else 0.0


class Operation(enum.IntEnum):
    """What Python asks of the engine."""

    CONSTRUCT = 0
    REFRESH = 1
    COST = 2
    FORGET = 3
    COPY = 4
    SAME = 5
    APPLY = 6


class Engine(Compiled):
    """The backend fills in the addresses, of the domain's objects and of its functions."""

    def __init__(self, heuristics: int, slots: Slots) -> None:
        self.moves = np.zeros((heuristics, 4), np.int64)
        self.slots = slots
        self.solutions = np.zeros(FIRST_SLOT + MOST_SLOTS, np.int64)
        self.domain = self.rng = 0
        self.construct_solution = self.refresh_solution = self.cost_of = self.are_same = 0

    @compiled(inline=False)
    def apply(self, heuristic: int, source: int, destination: int, partner: int) -> float:
        """Apply a heuristic, and return the cost."""
        move = self.moves[np.uint64(heuristic)]
        if partner == destination and move[NEEDS_PARTNER]:
            self.copy(partner, SPARE_SLOT)
            partner = SPARE_SLOT
        self.slots.copy(source, destination)
        self.slots.begin_writing(destination)
        return call_native(move[FUNCTION], move[MOVE], self._at(destination), self._at(partner))

    @compiled(inline=False)
    def copy(self, source: int, destination: int) -> float:
        """Copy a slot."""
        self.slots.copy(source, destination)
        return 0.0

    def same(self, first: int, second: int) -> float:
        """Compare two slots."""
        if self.are_same:
            return call_native(self.are_same, self.domain, self._at(first), self._at(second))
        return 1.0 if self.slots.same(first, second) else 0.0

    def perform(self, operation: int, first: int, second: int, third: int, fourth: int) -> float:
        """Do what Python asks. One way in is much quicker to compile than one for each."""
        if operation == Operation.APPLY:
            return self.apply(first, second, third, fourth)
        if operation == Operation.SAME:
            return self.same(first, second)
        if operation == Operation.COPY:
            return self.copy(first, second)
        if operation == Operation.FORGET:
            self.slots.forget(first)
            return 0.0
        if operation == Operation.CONSTRUCT:
            self.copy(BLANK_SLOT, first)
            self.slots.begin_writing(first)
            call_native(self.construct_solution, self.domain, self._at(first), self.rng)
        elif operation == Operation.REFRESH:
            self.slots.begin_writing(first)
            call_native(self.refresh_solution, self.domain, self._at(first))
        return call_native(self.cost_of, self.domain, self._at(first))

    @compiled(inline=True)
    def _at(self, slot: int) -> int:
        return self.solutions[np.uint64(slot)]
