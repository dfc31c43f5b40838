"""Switching rules: the multi-stage level, which says what stage comes next."""

from collections.abc import Sequence

import numpy as np

from hyflex import InputError, Problem
from hyflex.validation import check_integer
from hyperheuristics.common.parts import Part, PartSpec, PlainPart, check_numbers, make_part
from hyperheuristics.common.sampling import roulette
from hyperheuristics.multi_stage.search import Search


class Switching(Part):
    """Chooses the next stage. A subclass is compiled, and needs only `next_stage`."""

    def check(self, stages: int) -> None:
        """Refuse, before any run, a number of stages that does not suit the rule."""

    def prepare(self, problem: Problem, stages: int) -> None:
        """Create the state for a run, in plain Python."""

    def next_stage(self, problem: Problem, search: Search, stages: int) -> int:
        """Return the position of the next stage, below `stages`. `search.stage` is the last."""
        raise NotImplementedError("a switching rule needs next_stage(problem, search, stages)")


class Cycle(Switching):
    """The stages in their order, over and over."""

    def next_stage(self, problem: Problem, search: Search, stages: int) -> int:
        return (search.stage + 1) % stages


class OnStall(Switching):
    """The same stage for as long as it improves, and then the next in order."""

    def next_stage(self, problem: Problem, search: Search, stages: int) -> int:
        return search.stage if search.improved() else (search.stage + 1) % stages


class AtRandom(Switching):
    """A stage drawn at random.

    Parameters
    ----------
    weights
        The odds of each stage; at least 0. By default they are equal.
    """

    def __init__(self, weights: Sequence[float] | None = None) -> None:
        self.given = None if weights is None else check_numbers("weights", weights)

    def check(self, stages: int) -> None:
        if self.given is not None and len(self.given) != stages:
            raise InputError(
                f"weights must have a number for each of the {stages} stages, not {len(self.given)}"
            )

    def prepare(self, problem: Problem, stages: int) -> None:
        self.weights = np.ones(stages) if self.given is None else self.given.copy()
        self.positions = np.arange(stages)

    def next_stage(self, problem: Problem, search: Search, stages: int) -> int:
        return roulette(self.weights, self.positions, problem.rng)


class PlainSwitching(PlainPart, Switching):
    """A user's switching rule in plain Python."""

    required = "next_stage"

    def prepare(self, problem: Problem, stages: int) -> None:
        self.forward("prepare", problem, stages)

    def next_stage(self, problem: Problem, search: Search, stages: int) -> int:
        position = self.forward("next_stage", problem, search, stages)
        name = f"the result of {type(self.plain).__name__}.next_stage"
        return check_integer(name, position, 0, stages - 1)


def make_switching(given: PartSpec) -> Switching:
    """Return the switching rule for a name, a mapping with `use`, a class or an object."""
    return make_part("switching", given, Switching, PlainSwitching)
