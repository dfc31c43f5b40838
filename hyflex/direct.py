"""HyFlex's operations on a domain object itself, as from a notebook or a learning agent."""

import math
from typing import TYPE_CHECKING, Any

import numpy as np

from hyflex.heuristics import (
    DEFAULT_STRENGTH,
    Heuristic,
    HeuristicType,
    heuristic_at,
    numbers_of_type,
)
from hyflex.validation import check_integer, check_number

if TYPE_CHECKING:
    from hyflex.run.session import Session


class _NoRun:
    """Stands in for a run's budget, outside of any run."""

    intensity = DEFAULT_STRENGTH
    depth = DEFAULT_STRENGTH

    def __init__(self, **strengths: float) -> None:
        vars(self).update(strengths)

    def with_strengths(self, **strengths: float) -> "_NoRun":
        return _NoRun(**vars(self) | strengths)

    def out_of_time(self) -> bool:
        return False

    def add_work(self, units: float) -> None:
        """Nothing counts work here."""

    def progress(self) -> float:
        return 0.0


class DirectUse:
    """The slots are made on first use. They belong to this object: copies and runs start afresh."""

    _controls: Any = _NoRun()
    _session: "Session | None" = None

    def heuristic_table(self) -> tuple[Heuristic, ...]:
        """Return the heuristics in use, in the order of their numbers."""
        raise NotImplementedError

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "_session"}

    @property
    def intensity_of_mutation(self) -> float:
        """How much a mutation or a ruin changes, from 0 to 1."""
        return self._controls.intensity

    @intensity_of_mutation.setter
    def intensity_of_mutation(self, value: float) -> None:
        intensity = check_number("intensity_of_mutation", value, 0, 1)
        self._controls = self._controls.with_strengths(intensity=intensity)

    @property
    def depth_of_search(self) -> float:
        """How long a local search goes on, from 0 to 1."""
        return self._controls.depth

    @depth_of_search.setter
    def depth_of_search(self, value: float) -> None:
        depth = check_number("depth_of_search", value, 0, 1)
        self._controls = self._controls.with_strengths(depth=depth)

    @property
    def number_of_heuristics(self) -> int:
        """How many heuristics there are. They are numbered from 0."""
        return len(self.heuristic_table())

    def heuristics_of_type(self, heuristic_type: HeuristicType) -> np.ndarray:
        """Return the numbers of the heuristics of one type."""
        return numbers_of_type(self.heuristic_table(), heuristic_type)

    def heuristic_type(self, heuristic: int) -> HeuristicType:
        """Return a heuristic's type."""
        return heuristic_at(self.heuristic_table(), heuristic).type

    def uses_intensity(self, heuristic: int) -> bool:
        """Tell whether a heuristic reads `intensity_of_mutation`."""
        return heuristic_at(self.heuristic_table(), heuristic).uses_intensity

    def uses_depth(self, heuristic: int) -> bool:
        """Tell whether a heuristic reads `depth_of_search`."""
        return heuristic_at(self.heuristic_table(), heuristic).uses_depth

    def is_long(self, heuristic: int) -> bool:
        """Tell whether a heuristic is a whole search, which takes far longer than a move."""
        return heuristic_at(self.heuristic_table(), heuristic).long

    @property
    def best_cost(self) -> float:
        """The least cost of any solution so far."""
        return math.inf if self._session is None else self._session.problem.best_cost

    def seed(self, seed: int) -> None:
        """Restart the random numbers."""
        self._open().reseed(check_integer("the seed", seed, 0))

    def set_memory_size(self, size: int) -> None:
        """Set the number of slots. Those that remain keep their solutions."""
        self._open().set_memory_size(size)

    def initialise_solution(self, slot: int) -> float:
        """Build a new solution in a slot, and return its cost."""
        return self._open().problem.initialise_solution(slot)

    def apply_heuristic(
        self, heuristic: int, source: int, destination: int, partner: int = -1
    ) -> float:
        """Put a changed copy of `source` in `destination`, and return its cost."""
        return self._open().problem.apply_heuristic(heuristic, source, destination, partner)

    def copy_solution(self, source: int, destination: int) -> None:
        """Copy one slot to another."""
        self._open().problem.copy_solution(source, destination)

    def get_cost(self, slot: int) -> float:
        """Return the cost of the solution in a slot."""
        return self._open().problem.get_cost(slot)

    def same_solution(self, first: int, second: int) -> bool:
        """Tell whether two slots hold equal solutions."""
        return self._open().problem.same_solution(first, second)

    def get_solution(self, slot: int) -> Any:
        """Return a copy of the solution in a slot."""
        return self._open().get_solution(slot)

    def set_solution(self, slot: int, solution: Any) -> float:
        """Put a copy of a solution in a slot, and return its cost."""
        return self._open().set_solution(slot, solution)

    def _open(self) -> "Session":
        if self._session is None:
            from hyflex.run.session import Session

            self._session = Session(self, is_search=False, is_direct=True)
        self._session.adopt_strengths(self._controls)
        return self._session
