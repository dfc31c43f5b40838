"""Acceptances that compare a candidate with a list of earlier costs."""

from typing import Any, ClassVar

import numpy as np

import hyflex
from hyflex import Problem
from hyflex.arrays import fill
from hyflex.validation import check_flag, check_integer
from hyperheuristics.acceptance.base import Acceptance
from hyperheuristics.common.parts import MAX_COUNT


class LateAcceptance(Acceptance):
    """A candidate passes if it is no worse than the solution of some moves ago (Burke and Bykov
    2008).

    Parameters
    ----------
    length
        How many moves ago; from 1 to 100,000,000.
    accept_no_worse
        Also pass any move that is no worse than the current solution, as in the method's final
        form. False is Algorithm 1 of Kheiri and Özcan (2014).
    """

    search_space: ClassVar[dict[str, Any]] = {"length": {"low": 1, "high": 100_000, "log": True}}

    def __init__(self, length: int = 1000, accept_no_worse: bool = True) -> None:
        self.length = check_integer("length", length, 1, 100_000_000)
        self.accept_no_worse = check_flag("accept_no_worse", accept_no_worse)
        self.position = 0

    def prepare(self, problem: Problem) -> None:
        self.history = np.zeros(self.length)

    def start(self, problem: Problem, cost: float) -> None:
        fill(self.history, cost)
        problem.note("threshold", cost)

    def accept(self, problem: Problem, current: float, candidate: float) -> bool:
        if self.accept_no_worse and candidate <= current:
            return True
        return candidate <= self.history[self.position]

    def update(self, problem: Problem, current: float, candidate: float, accepted: bool) -> None:
        self.history[self.position] = candidate if accepted else current
        self.position += 1
        if self.position == self.length:
            self.position = 0
            problem.note("threshold", self.history[0])

    def highest_accepted(self) -> float:
        return self.history[self.position]


class AILLA(Acceptance):
    """Adaptive iteration limited list-based threshold acceptance (Mısır and others; Kheiri 2014,
    2.2.3).

    The threshold is an earlier best cost: the previous one at first, and an older one each time
    that the search stalls.

    Parameters
    ----------
    length
        How many best costs the list holds, the newest included; from 2 to 1,000,000.
    patience
        The worsening moves without a new best after which the threshold rises; at least 1.
    wait
        The worsening moves that are rejected before each one that may pass; at least 0.
    """

    search_space: ClassVar[dict[str, Any]] = {
        "length": {"low": 2, "high": 50, "log": True},
        "patience": {"low": 5, "high": 5000, "log": True},
        "wait": {"low": 0, "high": 50},
    }

    def __init__(self, length: int = 6, patience: int = 100, wait: int = 5) -> None:
        self.bests = np.zeros(check_integer("length", length, 2, 1_000_000))  # the newest first
        self.patience = check_integer("patience", patience, 1, MAX_COUNT)
        self.wait = check_integer("wait", wait, 0, MAX_COUNT)
        self.tighten()

    def start(self, problem: Problem, cost: float) -> None:
        fill(self.bests, cost)
        self.tighten()

    def tighten(self) -> None:
        self.level = 1
        self.worsenings = 0
        self.rejections = 0
        self.stuck = False  # even the oldest cost in the list has not helped

    def accept(self, problem: Problem, current: float, candidate: float) -> bool:
        if candidate <= current:
            return True
        return self.rejections >= self.wait and candidate <= self.bests[self.level]

    def update(self, problem: Problem, current: float, candidate: float, accepted: bool) -> None:
        if candidate > current:
            self.rejections = 0 if accepted else self.rejections + 1
            self.worsenings += 1
            if self.worsenings == self.patience:
                self.loosen()
                problem.note("threshold", self.highest_accepted())
        elif candidate < self.bests[0]:
            push(self.bests, candidate)
            self.tighten()
            problem.note("threshold", self.highest_accepted())

    def loosen(self) -> None:
        self.worsenings = 0
        if self.level + 1 < len(self.bests):
            self.level += 1
        else:
            self.stuck = True

    def highest_accepted(self) -> float:
        return self.bests[self.level]


@hyflex.compiled
def push(newest_first: np.ndarray, value: float) -> None:
    """Put a value at the front of a list, and drop the last."""
    for position in range(len(newest_first) - 1, 0, -1):
        newest_first[position] = newest_first[position - 1]
    newest_first[0] = value
