"""The slots of a run on a Java domain."""

import copy
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from domains.java.machine import find_class
from domains.java.memory import Held, JavaSolution, Memory
from hyflex import Heuristic, HeuristicType, InputError
from hyflex.run.backend import Backend

if TYPE_CHECKING:
    from domains.java.domain import Java


class JavaBackend(Backend):
    """Solutions cannot leave their Java object, so the tasks of a parallel method share it."""

    is_portable = False

    def __init__(self, domain: "Java", table: Sequence[Heuristic]) -> None:
        super().__init__(table)
        self.domain = domain
        self.slots: dict[int, Held] = {}

    def reseed(self, seed: np.random.SeedSequence) -> None:
        domain = self.domain
        if self.slots:
            raise InputError("a Java domain takes its seed once: call seed before anything else")
        java_class = find_class(domain.class_name, domain.classpath, domain.jvm_options)
        java_seed = int(seed.generate_state(1)[0])
        self.memory: Memory = domain.shared_memory or Memory(java_class, domain.instance, java_seed)

    def domain_for_tasks(self) -> "Java":
        shared = copy.copy(self.domain)
        shared.shared_memory = self.memory
        return shared

    def reserve(self, slots: int) -> None:
        """Java's memory grows as solutions are made."""

    def construct(self, slot: int) -> float:
        return self.restore(slot, self.memory.construct())

    def apply(self, heuristic: int, source: int, destination: int, partner: int) -> float:
        self.memory.set_strengths(self.domain.intensity_of_mutation, self.domain.depth_of_search)
        second = (
            self.slots[partner] if self.table[heuristic].type is HeuristicType.CROSSOVER else None
        )
        return self.restore(destination, self.memory.apply(heuristic, self.slots[source], second))

    def copy(self, source: int, destination: int) -> float:
        return self.restore(destination, self.slots[source])

    def same(self, first: int, second: int) -> float:
        one, other = self.slots[first], self.slots[second]
        return one is other or bool(self.memory.java.compareSolutions(one.slot, other.slot))

    def cost(self, slot: int) -> float:
        return self.slots[slot].cost

    def get(self, slot: int) -> JavaSolution:
        return self.memory.describe(self.slots[slot])

    def put(self, slot: int, solution: Any) -> float:
        held = getattr(solution, "held", None)
        if held is None or held.memory is not self.memory:
            raise InputError("Java HyFlex has no way to load a solution from elsewhere")
        return self.restore(slot, held)

    def snapshot(self, slot: int) -> Held:
        return self.slots[slot]

    def restore(self, slot: int, snapshot: Held) -> float:
        self.slots[slot] = snapshot
        return snapshot.cost
