"""The interface of a heuristic selection."""

import numpy as np

from hyflex import Problem
from hyperheuristics.common.parts import Part, PartSpec, PlainPart, make_part
from hyperheuristics.slots import CANDIDATE, CURRENT


class Selection(Part):
    """Chooses the next heuristic. A subclass is compiled, and needs only `select`."""

    partner = -1  # the slot of a crossover's second parent, set by the framework

    def prepare(self, problem: Problem, heuristics: np.ndarray) -> None:
        """Create the state for a run, in plain Python."""

    def select(self, problem: Problem, heuristics: np.ndarray) -> int:
        """Return one of `heuristics`."""
        raise NotImplementedError("a selection needs the method select(problem, heuristics)")

    def update(self, problem: Problem, heuristic: int, current: float, candidate: float) -> None:
        """Learn that `heuristic` led from the cost `current` to the cost `candidate`."""

    def propose(
        self, problem: Problem, heuristics: np.ndarray, current: float
    ) -> tuple[int, float]:
        """Make a candidate from the current solution. Return the heuristic used and the cost."""
        heuristic = self.select(problem, heuristics)
        return heuristic, problem.apply_heuristic(heuristic, CURRENT, CANDIDATE, self.partner)


class PlainSelection(PlainPart, Selection):
    """A user's selection in plain Python."""

    required = "select"

    def prepare(self, problem: Problem, heuristics: np.ndarray) -> None:
        self.forward("prepare", problem, heuristics)

    def select(self, problem: Problem, heuristics: np.ndarray) -> int:
        return self.forward("select", problem, heuristics)

    def update(self, problem: Problem, heuristic: int, current: float, candidate: float) -> None:
        self.forward("update", problem, heuristic, current, candidate)


def make_selection(given: PartSpec) -> Selection:
    """Return the selection for a name, a mapping with `use`, a class or an object."""
    return make_part("selection", given, Selection, PlainSelection)
