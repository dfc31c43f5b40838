"""Acceptances that remember nothing."""

from typing import Any, ClassVar

from hyflex import Problem
from hyflex.validation import check_number
from hyperheuristics.acceptance.base import Acceptance


class AllMoves(Acceptance):
    """Every move (Cowling, Kendall and Soubeiga 2001)."""

    def accept(self, problem: Problem, current: float, candidate: float) -> bool:
        return True


class OnlyImproving(Acceptance):
    """Only moves that lower the cost (Cowling, Kendall and Soubeiga 2001)."""

    def accept(self, problem: Problem, current: float, candidate: float) -> bool:
        return candidate < current


class ImprovingOrEqual(Acceptance):
    """Moves that do not raise the cost (Kheiri 2014, 2.2.2)."""

    def accept(self, problem: Problem, current: float, candidate: float) -> bool:
        return candidate <= current


class Naive(Acceptance):
    """Moves that do not raise the cost, and others with a fixed probability (Burke and others
    2010).

    Parameters
    ----------
    probability
        Of accepting a worse solution; from 0 to 1.
    """

    search_space: ClassVar[dict[str, Any]] = {"probability": {"low": 1e-6, "high": 1, "log": True}}

    def __init__(self, probability: float = 0.5) -> None:
        self.probability = check_number("probability", probability, 0, 1)

    def accept(self, problem: Problem, current: float, candidate: float) -> bool:
        return candidate <= current or problem.rng.random() < self.probability
