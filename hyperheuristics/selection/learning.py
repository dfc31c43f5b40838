"""Selections that keep a score for each heuristic, or for each pair."""

import math
from collections.abc import Sequence
from typing import Any, ClassVar

import numpy as np

from hyflex import InputError, Problem
from hyflex.validation import check_number
from hyperheuristics.common.parts import check_numbers
from hyperheuristics.common.sampling import highest, roulette, uniform
from hyperheuristics.selection.base import Selection


class ReinforcementLearning(Selection):
    """The heuristic of highest utility, which improvements raise and other moves lower (Nareyek
    2003).

    Parameters
    ----------
    reward
        Added after an improvement; at least 0.
    penalty
        Taken off after any other move; at least 0.
    limit
        Utilities stay between 0 and this, and start halfway; above 0.
    """

    search_space: ClassVar[dict[str, Any]] = {
        "reward": {"low": 0.1, "high": 10, "log": True},
        "penalty": {"low": 0.1, "high": 10, "log": True},
        "limit": {"low": 5, "high": 200, "log": True},
    }

    def __init__(self, reward: float = 1.0, penalty: float = 1.0, limit: float = 40.0) -> None:
        self.reward = check_number("reward", reward, 0)
        self.penalty = check_number("penalty", penalty, 0)
        self.limit = check_number("limit", limit, 0, above=True)

    def prepare(self, problem: Problem, heuristics: np.ndarray) -> None:
        self.utilities = np.zeros(problem.number_of_heuristics)
        self.utilities[heuristics] = self.limit / 2

    def select(self, problem: Problem, heuristics: np.ndarray) -> int:
        return highest(self.utilities, heuristics, problem.rng)

    def update(self, problem: Problem, heuristic: int, current: float, candidate: float) -> None:
        change = self.reward if candidate < current else -self.penalty
        self.utilities[heuristic] = min(max(self.utilities[heuristic] + change, 0.0), self.limit)
        problem.note("utility", self.utilities[heuristic])

    def learned(self) -> dict[str, Any]:
        return {"utilities": self.utilities}


class Roulette(Selection):
    """A heuristic drawn in proportion to its score (Kheiri 2014, 4.6.1).

    Parameters
    ----------
    scores
        The first score of each of the domain's heuristics; at least 0. By default 1 each.
    reward
        Added after an improvement; at least 0. With 0, the odds never change.
    """

    search_space: ClassVar[dict[str, Any]] = {"reward": {"low": 0.01, "high": 10, "log": True}}

    def __init__(self, scores: Sequence[float] | None = None, reward: float = 1.0) -> None:
        self.given = None if scores is None else check_numbers("scores", scores)
        self.reward = check_number("reward", reward, 0)

    def prepare(self, problem: Problem, heuristics: np.ndarray) -> None:
        count = problem.number_of_heuristics
        if self.given is not None and len(self.given) != count:
            raise InputError(
                f"roulette: scores must have a number for each of the domain's {count} "
                f"heuristics, not {len(self.given)}"
            )
        self.scores = np.zeros(count)
        self.scores[heuristics] = 1 if self.given is None else self.given[heuristics]

    def select(self, problem: Problem, heuristics: np.ndarray) -> int:
        return roulette(self.scores, heuristics, problem.rng)

    def update(self, problem: Problem, heuristic: int, current: float, candidate: float) -> None:
        if candidate < current:
            self.scores[heuristic] += self.reward
            problem.note("score", self.scores[heuristic])

    def learned(self) -> dict[str, Any]:
        return {"scores": self.scores}


class MarkovChain(Selection):
    """Draws each heuristic by the scores of the transitions from the previous one, and rewards
    those that give a new best (Kheiri and Keedwell 2015)."""

    def prepare(self, problem: Problem, heuristics: np.ndarray) -> None:
        self.scores = np.zeros((problem.number_of_heuristics, problem.number_of_heuristics))
        self.scores[np.ix_(heuristics, heuristics)] = 1
        self.previous = -1
        self.best = math.inf

    def select(self, problem: Problem, heuristics: np.ndarray) -> int:
        if self.previous < 0:
            self.previous = uniform(heuristics, problem.rng)
        return roulette(self.scores[self.previous], heuristics, problem.rng)

    def update(self, problem: Problem, heuristic: int, current: float, candidate: float) -> None:
        self.best = min(self.best, current)
        if candidate < self.best:
            self.best = candidate
            self.scores[self.previous, heuristic] += 1
            problem.note("score", self.scores[self.previous, heuristic])
        self.previous = heuristic

    def learned(self) -> dict[str, Any]:
        totals = np.maximum(self.scores.sum(axis=1, keepdims=True), 1)
        return {"transition_matrix": self.scores / totals, "transition_scores": self.scores}


class Tabu(Selection):
    """The heuristic of highest rank that has not just failed (Burke, Kendall and Soubeiga 2003)."""

    def prepare(self, problem: Problem, heuristics: np.ndarray) -> None:
        self.ranks = np.zeros(problem.number_of_heuristics)
        self.standing = self.ranks.copy()  # the rank, or -1 while the heuristic is tabu
        self.tabu_list = np.zeros(len(heuristics), np.int64)  # the oldest first
        self.length = 0

    def select(self, problem: Problem, heuristics: np.ndarray) -> int:
        if self.length == len(heuristics):
            return self.release_oldest()
        return highest(self.standing, heuristics, problem.rng)

    def update(self, problem: Problem, heuristic: int, current: float, candidate: float) -> None:
        if candidate != current:
            self.release_all()
        if candidate < current:
            self.ranks[heuristic] = min(self.ranks[heuristic] + 1, len(self.tabu_list))
            self.standing[heuristic] = self.ranks[heuristic]
        else:
            self.ranks[heuristic] = max(self.ranks[heuristic] - 1, 0.0)
            self.standing[heuristic] = -1
            self.tabu_list[self.length] = heuristic
            self.length += 1

    def release_all(self) -> None:
        while self.length > 0:
            self.length -= 1
            heuristic = self.tabu_list[self.length]
            self.standing[heuristic] = self.ranks[heuristic]

    def release_oldest(self) -> int:
        oldest = self.tabu_list[0]
        self.standing[oldest] = self.ranks[oldest]
        self.length -= 1
        for position in range(self.length):
            self.tabu_list[position] = self.tabu_list[position + 1]
        return oldest

    def learned(self) -> dict[str, Any]:
        return {"ranks": self.ranks}
