"""The compiled side of a compiled domain: its heuristics, called on slots by number."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from hyflex.compiling import Compiled, compiled
from hyflex.heuristics import Heuristic, HeuristicType
from hyflex.primitives import object_at
from hyflex.rng import Rng
from hyflex.run.barrier import BLANK_SLOT, FIRST_SLOT, MOST_SLOTS, SPARE_SLOT
from hyflex.run.slots import Slots


class Move(Compiled):
    """One heuristic, with the values of its named parameters."""

    needs_partner = False

    def __init__(self, heuristic: Heuristic) -> None:
        self.function = heuristic.function
        self.parameters = tuple(float(entry.default) for entry in heuristic.parameters)

    # Out of line, so that a cheap heuristic does not pay for the registers of a large one.
    @compiled(inline=False)
    def run(self, domain: Any, solution: Any, partner: Any, rng: Rng) -> float:
        """Change `solution`, and return its cost."""
        return _settle(self.function(domain, solution, rng, *self.parameters), domain, solution)


class Crossover(Move):
    """A heuristic that reads a second solution."""

    needs_partner = True

    @compiled(inline=False)
    def run(self, domain: Any, solution: Any, partner: Any, rng: Rng) -> float:
        answer = self.function(domain, solution, partner, rng, *self.parameters)
        return _settle(answer, domain, solution)


@compiled
def _settle(answer: float | None, domain: Any, solution: Any) -> float:
    if answer is None:
        return domain.cost(solution) + 0.0
    return answer + 0.0


class Engine(Compiled):
    """Its methods return floats, because the barrier knows one kind of function."""

    def __init__(
        self, domain: Any, moves: Sequence[Move], chosen: Sequence[int], slots: Slots, blank: Any
    ) -> None:
        self.domain = domain
        self.moves = tuple(moves)
        self.chosen = np.array(chosen, np.int64)
        self.slots = slots
        self.blank = blank
        self.solutions = np.zeros(FIRST_SLOT + MOST_SLOTS, np.int64)
        self.rng = Rng()

    def apply(self, heuristic: int, source: int, destination: int, partner: int) -> float:
        """Apply a heuristic, and return the cost."""
        move = self.moves[np.uint64(self.chosen[np.uint64(heuristic)])]
        if partner == destination and move.needs_partner:
            self.copy(partner, SPARE_SLOT)
            partner = SPARE_SLOT
        self.slots.copy(source, destination)
        self.slots.begin_writing(destination)
        return move.run(self.domain, self._solution(destination), self._solution(partner), self.rng)

    @compiled(inline=False)
    def copy(self, source: int, destination: int) -> float:
        """Copy a slot."""
        self.slots.copy(source, destination)
        return 0.0

    def same(self, first: int, second: int) -> float:
        """Compare two slots."""
        return 1.0 if self.slots.same(first, second) else 0.0

    def construct(self, slot: int) -> float:
        """Build a solution, and return its cost."""
        self.copy(BLANK_SLOT, slot)
        self.slots.begin_writing(slot)
        self.domain.construct(self._solution(slot), self.rng)
        return self.cost(slot)

    def refresh(self, slot: int) -> float:
        """Rebuild a solution's cached sums, and return its cost."""
        self.slots.begin_writing(slot)
        self.domain.refresh(self._solution(slot))
        return self.cost(slot)

    def forget(self, slot: int) -> None:
        """Take note that Python has overwritten a slot."""
        self.slots.forget(slot)

    def cost(self, slot: int) -> float:
        """Return a solution's cost."""
        return self.domain.cost(self._solution(slot)) + 0.0

    @compiled(inline=True)
    def _solution(self, slot: int) -> Any:
        return object_at(self.solutions[np.uint64(slot)], self.blank)


class EngineWithEquality(Engine):
    """For a domain that has its own `same`."""

    def same(self, first: int, second: int) -> float:
        return 1.0 if self.domain.same(self._solution(first), self._solution(second)) else 0.0


def make_move(heuristic: Heuristic) -> Move:
    """Return the compiled form of a heuristic."""
    return (Crossover if heuristic.type is HeuristicType.CROSSOVER else Move)(heuristic)
