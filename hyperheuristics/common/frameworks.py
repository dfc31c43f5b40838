"""The four ways to join a selection and an acceptance (Kheiri 2014, 2.2.4).

On a domain that lacks local searches, or has nothing else, each is the same as FA.
"""

from typing import Any

import numpy as np

from hyflex import InputError, Problem
from hyflex.validation import check_choice, check_integer
from hyperheuristics.acceptance.base import make_acceptance
from hyperheuristics.common.heuristic_sets import LOCAL_SEARCHES, crossovers, heuristics_of
from hyperheuristics.common.parts import MAX_COUNT, Part, PartSpec, merge_learned
from hyperheuristics.common.sampling import uniform
from hyperheuristics.selection.base import make_selection
from hyperheuristics.slots import BEST, CANDIDATE


class FA(Part):
    """Select any heuristic, apply it, and judge the result."""

    def __init__(self, selection: PartSpec, acceptance: PartSpec) -> None:
        self.selection = make_selection(selection)
        self.acceptance = make_acceptance(acceptance)

    def prepare(self, problem: Problem, heuristics: np.ndarray) -> None:
        self.heuristics = heuristics
        self.selection.partner = BEST if np.isin(crossovers(problem), heuristics).any() else -1
        self.selection.prepare(problem, heuristics)
        self.acceptance.prepare(problem)

    def start(self, problem: Problem, cost: float, level: int) -> None:
        self.acceptance.set_level(level)
        self.acceptance.start(problem, cost)

    def step(self, problem: Problem, current: float) -> float:
        """Make one move from the current solution, and return the cost of what is then current."""
        heuristic, candidate = self.selection.propose(problem, self.heuristics, current)
        self.selection.update(problem, heuristic, current, candidate)
        return self.acceptance.judge(problem, current, candidate)


class FB(FA):
    """Select any heuristic. Unless it is a hill climber, follow it with one, and then judge."""

    hill_climber: int | None = None

    def prepare(self, problem: Problem, heuristics: np.ndarray) -> None:
        super().prepare(problem, heuristics)
        self.climbers = heuristics_of(problem, LOCAL_SEARCHES)
        self.needs_climb = np.full(problem.number_of_heuristics, len(self.climbers) > 0)
        self.needs_climb[self.climbers] = False
        if self.hill_climber is not None:
            if self.hill_climber not in self.climbers:
                raise InputError(
                    f"hill_climber must be one of the domain's local searches "
                    f"({', '.join(map(str, self.climbers)) or 'none'}), not {self.hill_climber}"
                )
            self.climbers = np.array([self.hill_climber])

    def step(self, problem: Problem, current: float) -> float:
        heuristic, candidate = self.selection.propose(problem, self.heuristics, current)
        if self.needs_climb[heuristic]:
            climber = uniform(self.climbers, problem.rng)
            candidate = problem.apply_heuristic(climber, CANDIDATE, CANDIDATE)
        self.selection.update(problem, heuristic, current, candidate)
        return self.acceptance.judge(problem, current, candidate)


class FC(FB):
    """Select a mutational heuristic, follow it with a hill climber, and then judge."""

    def prepare(self, problem: Problem, heuristics: np.ndarray) -> None:
        super().prepare(problem, _mutational(problem, heuristics))


class FD(FA):
    """Select and judge a mutational heuristic, and then a hill climber, with parts of its own."""

    def __init__(self, selection: PartSpec, acceptance: PartSpec) -> None:
        super().__init__(selection, acceptance)
        self.climbing = FA(self.selection, self.acceptance)

    def prepare(self, problem: Problem, heuristics: np.ndarray) -> None:
        mutational = _mutational(problem, heuristics)
        climbers = np.setdiff1d(heuristics, mutational)
        self.climbs = len(climbers) > 0
        super().prepare(problem, mutational)
        self.climbing.prepare(problem, climbers if self.climbs else mutational)

    def start(self, problem: Problem, cost: float, level: int) -> None:
        super().start(problem, cost, level)
        self.climbing.start(problem, cost, level)

    def step(self, problem: Problem, current: float) -> float:
        intermediate = super().step(problem, current)
        return self.climbing.step(problem, intermediate) if self.climbs else intermediate

    def learned(self) -> dict[str, Any]:
        climbing = self.climbing.learned() if self.climbs else {}
        own = merge_learned(self.selection, self.acceptance)
        return own | {f"climbing_{name}": each for name, each in climbing.items()}


def make_framework(
    name: str, selection: PartSpec, acceptance: PartSpec, hill_climber: int | None = None
) -> FA:
    """Return the framework of this name around a selection and an acceptance."""
    frameworks = {"FA": FA, "FB": FB, "FC": FC, "FD": FD}
    name = check_choice("framework", name, frameworks)
    framework = frameworks[name](selection, acceptance)
    if hill_climber is not None:
        if not isinstance(framework, FB):
            raise InputError(f"hill_climber needs the framework FB or FC, not {name}")
        framework.hill_climber = check_integer("hill_climber", hill_climber, 0, MAX_COUNT)
    return framework


def _mutational(problem: Problem, heuristics: np.ndarray) -> np.ndarray:
    """Return the heuristics that are not hill climbers, or all if none would be left."""
    others = np.setdiff1d(heuristics, heuristics_of(problem, LOCAL_SEARCHES))
    return others if len(others) else heuristics
