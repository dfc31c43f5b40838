"""What keeps a run's solutions, behind the barrier."""

import abc
from collections.abc import Sequence
from typing import Any

import numpy as np

from hyflex.errors import InputError
from hyflex.heuristics import Heuristic
from hyflex.validation import check_integer, check_number


class Backend(abc.ABC):
    """Slots and heuristics for one kind of domain. Callers have checked the numbers they pass.

    The methods that compiled code calls all return a number.
    """

    # Whether snapshots can go to another process.
    is_portable = True
    # Whether its slots and heuristics are machine code.
    is_native = False
    domain: Any
    # The machine code that it needs.
    programs: Sequence[Any] = ()

    def __init__(self, table: Sequence[Heuristic]) -> None:
        self.table = table
        self.parameters = [[float(entry.default) for entry in row.parameters] for row in table]

    def native_addresses(self) -> tuple[int, ...]:
        """Return an engine and its compiled `apply`, `copy` and `same`; or zeros, for Python."""
        return 0, 0, 0, 0

    def domain_for_tasks(self) -> Any:
        """Return the domain whose sessions take this one's snapshots, if they are not portable."""
        return self.domain

    def tune(self, heuristic: int, index: int, value: float) -> float:
        """Set a named parameter."""
        entry = self.table[heuristic]
        if not entry.parameters:
            raise InputError(f"heuristic {heuristic} has no named parameters")
        what = f"a parameter of heuristic {heuristic}"
        index = check_integer(what, index, 0, len(entry.parameters) - 1)
        named = entry.parameters[index]
        self.parameters[heuristic][index] = check_number(named.name, value, named.low, named.high)
        return 0

    @abc.abstractmethod
    def reseed(self, seed: np.random.SeedSequence) -> None:
        """Restart the heuristics' random numbers."""

    @abc.abstractmethod
    def reserve(self, slots: int) -> None:
        """Make sure that there are this many slots."""

    @abc.abstractmethod
    def construct(self, slot: int) -> float:
        """Build a solution, and return its cost."""

    @abc.abstractmethod
    def apply(self, heuristic: int, source: int, destination: int, partner: int) -> float:
        """Apply a heuristic, and return the cost. The slots may coincide."""

    @abc.abstractmethod
    def copy(self, source: int, destination: int) -> float:
        """Copy a slot."""

    @abc.abstractmethod
    def same(self, first: int, second: int) -> float:
        """Return 1 if two slots hold equal solutions, and otherwise 0."""

    @abc.abstractmethod
    def cost(self, slot: int) -> float:
        """Return the cost of a slot's solution."""

    @abc.abstractmethod
    def get(self, slot: int) -> Any:
        """Return a copy of a slot's solution, as users know it."""

    @abc.abstractmethod
    def put(self, slot: int, solution: Any) -> float:
        """Store a copy of a user's solution, and return its cost. A bad one changes nothing."""

    @abc.abstractmethod
    def snapshot(self, slot: int) -> Any:
        """Return a slot's exact state, in a form that can be sent to another process."""

    @abc.abstractmethod
    def restore(self, slot: int, snapshot: Any) -> float:
        """Store a snapshot from a backend of the same domain, and return its cost."""
