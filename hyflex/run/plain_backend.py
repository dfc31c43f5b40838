"""Slots for a domain in plain Python."""

import copy
import pickle
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from hyflex.domain import ProblemDomain
from hyflex.errors import InputError
from hyflex.heuristics import Heuristic, HeuristicType
from hyflex.run.backend import Backend

_SIMPLE = frozenset({int, float, bool, str})


class _Held(NamedTuple):
    solution: Any
    cost: float


class PlainBackend(Backend):
    """A stored solution never changes, so slots share it, and only a heuristic needs a copy."""

    def __init__(self, domain: ProblemDomain, table: Sequence[Heuristic]) -> None:
        super().__init__(table)
        self.domain = domain
        self.slots: dict[int, _Held] = {}

    def reseed(self, seed: np.random.SeedSequence) -> None:
        self.rng = np.random.default_rng(seed)

    def reserve(self, slots: int) -> None:
        """Slots need no room until they are filled."""

    def construct(self, slot: int) -> float:
        solution = self.domain.create_solution(self.rng)
        if solution is None:
            raise InputError(f"{type(self.domain).__name__}.create_solution returned nothing")
        return self.put(slot, solution)

    def apply(self, heuristic: int, source: int, destination: int, partner: int) -> float:
        entry = self.table[heuristic]
        solution = self.get(source)
        partners = (self.get(partner),) if entry.type is HeuristicType.CROSSOVER else ()
        parameters = self.parameters[heuristic]
        cost = entry.function(self.domain, solution, *partners, self.rng, *parameters)
        if cost is None:
            return self._store(destination, solution, self.domain.evaluate(solution), "evaluate")
        return self._store(destination, solution, cost, entry.name)

    def copy(self, source: int, destination: int) -> float:
        self.slots[destination] = self.slots[source]
        return 0

    def same(self, first: int, second: int) -> float:
        return are_equal(self.slots[first].solution, self.slots[second].solution)

    def cost(self, slot: int) -> float:
        return self.slots[slot].cost

    def get(self, slot: int) -> Any:
        return self._duplicate(self.slots[slot].solution)

    def put(self, slot: int, solution: Any) -> float:
        solution = self._duplicate(solution)
        return self._store(slot, solution, self.domain.evaluate(solution), "evaluate")

    def snapshot(self, slot: int) -> Any:
        return self.slots[slot]

    def restore(self, slot: int, snapshot: Any) -> float:
        self.slots[slot] = snapshot
        return snapshot.cost

    def _store(self, slot: int, solution: Any, cost: Any, origin: str) -> float:
        try:
            if isinstance(cost, str) or getattr(cost, "ndim", False):
                raise TypeError
            number = float(cost)
        except TypeError:
            raise InputError(
                f"{type(self.domain).__name__}.{origin} must return a cost, "
                f"not a {type(cost).__name__}; a heuristic changes its solution in place"
            ) from None
        self.slots[slot] = _Held(solution, number)
        return number

    def _duplicate(self, solution: Any) -> Any:
        """Copy deeply, by a short cut for the usual forms. The domain itself is never copied."""
        if type(solution) is np.ndarray and not solution.dtype.hasobject:
            return solution.copy()
        if type(solution) is list and _SIMPLE.issuperset(map(type, solution)):
            return solution.copy()
        return copy.deepcopy(solution, {id(self.domain): self.domain})


def are_equal(first: Any, second: Any) -> bool:
    """Compare two solutions by value, whatever mix of containers, arrays and objects they are."""
    if first is second:
        return True
    if isinstance(first, np.ndarray) or isinstance(second, np.ndarray):
        return np.array_equal(first, second)
    if isinstance(first, dict) and isinstance(second, dict):
        return first.keys() == second.keys() and all(
            are_equal(value, second[key]) for key, value in first.items()
        )
    if isinstance(first, list | tuple) and isinstance(second, list | tuple):
        return len(first) == len(second) and all(map(are_equal, first, second))
    if type(first).__eq__ is not object.__eq__:
        try:
            return bool(first == second)
        except ValueError:  # As from a dataclass that holds arrays.
            pass
    try:
        return type(first) is type(second) and are_equal(
            first.__getstate__(), second.__getstate__()
        )
    except RecursionError:  # A linked structure with a cycle.
        return pickle.dumps(first) == pickle.dumps(second)
