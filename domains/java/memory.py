"""A Java domain object, with its solutions handed out one to a slot."""

from dataclasses import dataclass, field
from typing import Any

from domains.java.machine import ancestry

# Its local searches change the tour in their source slot, but not the cost stored with it.
_ALTERS_ITS_SOURCE = "travelingSalesmanProblem.TSP"
_SCRATCH = 0
_FIRST_SIZE = 8


class Held:
    """A Java solution that never changes. Its slot is free again once nothing refers to it."""

    def __init__(self, memory: "Memory") -> None:
        self.memory = memory
        self.slot = memory.take_slot()
        self.cost = 0.0

    def __del__(self) -> None:
        self.memory.free.append(self.slot)


@dataclass(frozen=True)
class JavaSolution:
    """All that Java HyFlex tells of a solution: its own text for it, and its cost."""

    text: str
    cost: float
    held: Held | None = field(default=None, repr=False, compare=False)

    def __reduce__(self) -> tuple[type, tuple[str, float]]:
        return JavaSolution, (self.text, self.cost)


class Memory:
    """HyFlex ends the process on a wrong number, so callers check theirs first."""

    def __init__(self, java_class: Any, instance: int, seed: int) -> None:
        self.java = java_class(seed)
        self.java.loadInstance(instance)
        self.alters_source = _ALTERS_ITS_SOURCE in ancestry(java_class.class_)
        self.size = _SCRATCH + 1
        self.free: list[int] = []
        self.strengths: tuple[float, float] | None = None

    def take_slot(self) -> int:
        """Return an unused slot."""
        if not self.free:
            larger = max(_FIRST_SIZE, 2 * self.size)
            self.java.setMemorySize(larger)
            self.free += range(self.size, larger)
            self.size = larger
        return self.free.pop()

    def set_strengths(self, intensity: float, depth: float) -> None:
        """Pass on the two settings, if they have changed."""
        if self.strengths != (intensity, depth):
            self.strengths = intensity, depth
            self.java.setIntensityOfMutation(intensity)
            self.java.setDepthOfSearch(depth)

    def construct(self) -> Held:
        """Return a new solution."""
        held = Held(self)
        self.java.initialiseSolution(held.slot)
        held.cost = float(self.java.getFunctionValue(held.slot))
        return held

    def apply(self, heuristic: int, source: Held, partner: Held | None = None) -> Held:
        """Return the result of a heuristic."""
        first = self._copy_to_scratch(source) if self.alters_source else source.slot
        parents = (first,) if partner is None else (first, partner.slot)
        result = Held(self)
        result.cost = float(self.java.applyHeuristic(heuristic, *parents, result.slot))
        return result

    def describe(self, held: Held) -> JavaSolution:
        """Return a solution in the form that users get."""
        # Bin packing's text looks at slot 0, whichever slot it is asked for.
        text = self.java.solutionToString(self._copy_to_scratch(held))
        return JavaSolution(str(text), held.cost, held)

    def _copy_to_scratch(self, held: Held) -> int:
        self.java.copySolution(held.slot, _SCRATCH)
        return _SCRATCH
