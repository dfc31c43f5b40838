"""What an action does and what an agent sees, in training and in a run alike."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from hyflex.errors import InputError
from hyflex.heuristics import HeuristicType
from hyflex.validation import check_choice, check_flag, check_integer

SLOTS = CURRENT, CANDIDATE, BEST = range(3)
OBSERVATION_SIZE = 4 + len(HeuristicType)
# How fast the scale of cost changes forgets.
_SCALE_WEIGHT = 0.05


@dataclass
class Rules:
    """The settings that a policy is trained under, and must be run under."""

    levels: int
    accept_worse: bool
    actions: str

    def __post_init__(self) -> None:
        self.levels = check_integer("levels", self.levels, 2)
        self.accept_worse = check_flag("accept_worse", self.accept_worse)
        self.actions = check_choice("actions", self.actions, ["heuristics", "types"])

    def choices(self, types: Sequence[HeuristicType]) -> list[list[int]]:
        """Return the heuristics that each action may apply, given each heuristic's type."""
        numbers = list(range(len(types)))
        if self.actions == "heuristics":
            return [[number] for number in numbers]
        return [
            [each for each in numbers if types[each] == kind] or numbers for kind in HeuristicType
        ]


class Episode:
    """A search from a new solution on. It holds only numbers; the solutions are in a session."""

    def __init__(self, rules: Rules, session: Any) -> None:
        self.rules = rules
        self.types = [heuristic.type for heuristic in session.table]
        self.choices = rules.choices(self.types)
        self.strengths = np.linspace(0, 1, rules.levels).tolist()
        session.problem.initialise_solution(CURRENT)
        session.problem.copy_solution(CURRENT, BEST)
        # Exact costs throughout: a tie-break's rounding would hide changes seen in training.
        self.cost = self.first_cost = self.best_cost = session.exact_cost(CURRENT)
        self.steps = self.step_of_best = 0
        self.change = self.scale = 0.0
        self.applied: HeuristicType | None = None

    def act(self, session: Any, action: Any) -> float:
        """Apply a heuristic at a strength, and return the fall in the best cost."""
        problem = session.problem
        choice, level = self._checked(action)
        among = self.choices[choice]
        heuristic = among[problem.rng.integers(len(among)) if among[1:] else 0]
        problem.intensity_of_mutation = problem.depth_of_search = self.strengths[level]
        problem.apply_heuristic(heuristic, CURRENT, CANDIDATE, BEST)
        cost = session.exact_cost(CANDIDATE)
        self.change, gain = cost - self.cost, max(0.0, self.best_cost - cost)
        self.applied = self.types[heuristic]
        self.steps += 1
        if self.change:
            self.scale += (_SCALE_WEIGHT if self.scale else 1) * (abs(self.change) - self.scale)
        if self.change <= 0 or self.rules.accept_worse:
            problem.copy_solution(CANDIDATE, CURRENT)
            self.cost = cost
        if gain:
            problem.copy_solution(CANDIDATE, BEST)
            self.best_cost, self.step_of_best = cost, self.steps
        return gain

    def observe(self, share: float) -> np.ndarray:
        """Return the observation, given the used share of the episode."""
        scale = self.scale or 1.0
        values = [
            min(1.0, share),
            math.tanh(self.change / scale),
            math.tanh((self.cost - self.best_cost) / scale),
            (self.steps - self.step_of_best) / max(1, self.steps),
            *(kind is self.applied for kind in HeuristicType),
        ]
        return np.array(values, np.float32)

    def _checked(self, action: Any) -> tuple[int, int]:
        pair, sizes = np.asarray(action), [len(self.choices), self.rules.levels]
        if pair.shape == (2,) and pair.dtype.kind in "iu":
            choice, level = pair.tolist()
            if 0 <= choice < sizes[0] and 0 <= level < sizes[1]:
                return choice, level
        raise InputError(f"an action must be in MultiDiscrete({sizes}), not {action!r}")
