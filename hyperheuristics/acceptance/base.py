"""The interface of a move acceptance."""

import math

from hyflex import InputError, Problem
from hyperheuristics.common.parts import Part, PartSpec, PlainPart, make_part
from hyperheuristics.slots import CANDIDATE, CURRENT


class Acceptance(Part):
    """Decides whether a candidate replaces the current solution. A subclass is compiled, and needs
    only `accept`."""

    def prepare(self, problem: Problem) -> None:
        """Create the state for a run, in plain Python."""

    def start(self, problem: Problem, cost: float) -> None:
        """Learn the cost of the solution that the run, or a stage, starts from."""

    def accept(self, problem: Problem, current: float, candidate: float) -> bool:
        """Vote on a move from the cost `current` to the cost `candidate`."""
        raise NotImplementedError(
            "an acceptance needs the method accept(problem, current, candidate)"
        )

    def update(self, problem: Problem, current: float, candidate: float, accepted: bool) -> None:
        """Learn the verdict on a move. In an ensemble, it may differ from this member's vote."""

    def set_level(self, level: int) -> None:
        """Be as lenient as a switching rule asks, from 0 up. It is called just before `start`."""

    def highest_accepted(self) -> float:
        """Return the cost up to which moves now pass, for the history, or nan if there is none."""
        return math.nan

    def judge(self, problem: Problem, current: float, candidate: float) -> float:
        """Accept or reject the candidate, and return the cost of what is then current."""
        accepted = self.accept(problem, current, candidate)
        self.update(problem, current, candidate, accepted)
        if not accepted:
            return current
        problem.copy_solution(CANDIDATE, CURRENT)
        return candidate


class PlainAcceptance(PlainPart, Acceptance):
    """A user's acceptance in plain Python."""

    required = "accept"

    def prepare(self, problem: Problem) -> None:
        self.forward("prepare", problem)

    def start(self, problem: Problem, cost: float) -> None:
        self.forward("start", problem, cost)

    def accept(self, problem: Problem, current: float, candidate: float) -> bool:
        vote = self.forward("accept", problem, current, candidate)
        if vote is None:
            name = type(self.plain).__name__
            raise InputError(f"{name}.accept must return True or False, not None")
        return bool(vote)

    def update(self, problem: Problem, current: float, candidate: float, accepted: bool) -> None:
        self.forward("update", problem, current, candidate, accepted)

    def set_level(self, level: int) -> None:
        self.forward("set_level", level)

    def highest_accepted(self) -> float:
        return self.forward("highest_accepted", default=math.nan)


def make_acceptance(given: PartSpec) -> Acceptance:
    """Return the acceptance for a name, a mapping with `use`, a class or an object."""
    return make_part("acceptance", given, Acceptance, PlainAcceptance)
