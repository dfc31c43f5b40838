"""The best solutions of earlier starts, from which later ones are made."""

from collections.abc import Iterable

from hyflex import Problem
from hyperheuristics.common.heuristic_sets import PERTURBATIONS, crossovers, heuristics_of

_PATIENCE = 4


class Elite:
    """Keeps up to `size` solutions of different costs, in any of `slots` slots.

    Attributes
    ----------
    members
        The slots in use, the best first.
    """

    def __init__(self, problem: Problem, size: int, slots: int) -> None:
        self.makers = crossovers(problem).tolist() or heuristics_of(problem, PERTURBATIONS).tolist()
        self.size = size if self.makers else 0
        self.slots = slots
        self.members: list[int] = []
        self.idle_rounds = 0

    def free_slots(self) -> list[int]:
        return [slot for slot in range(self.slots) if slot not in self.members]

    def admit(self, problem: Problem, slots: Iterable[int]) -> None:
        """Keep the best of the members and these solutions."""
        by_cost: dict[float, int] = {}
        for slot in (*self.members, *slots):
            by_cost.setdefault(problem.get_cost(slot), slot)
        leader = self.members[:1]
        self.members = [by_cost[cost] for cost in sorted(by_cost)[: self.size]]
        self.idle_rounds = self.idle_rounds + 1 if self.members[:1] == leader else 0

    def drop_if_converged(self) -> None:
        """Make way for new solutions, if the best member has led for several rounds."""
        if self.idle_rounds >= _PATIENCE:
            self.members = []

    def make_start(self, problem: Problem, slot: int) -> int | None:
        """Put a child of two members in a slot and return that, or None if there are no members."""
        count = len(self.members)
        if not count:
            return None
        first = problem.rng.integers(count)
        second = (first + 1 + problem.rng.integers(max(1, count - 1))) % count
        maker = self.makers[problem.rng.integers(len(self.makers))]
        problem.apply_heuristic(maker, self.members[first], slot, self.members[second])
        return slot
