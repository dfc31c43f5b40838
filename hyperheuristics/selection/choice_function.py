"""Choice functions: a heuristic's recent gains, alone (f1) and after the previous one (f2), and the
time for which it has been idle (f3)."""

from typing import Any, ClassVar

import numpy as np

import hyflex
from hyflex import Problem
from hyflex.validation import check_number
from hyperheuristics.common.durations import Stopwatch
from hyperheuristics.common.means import gain
from hyperheuristics.common.sampling import highest, uniform
from hyperheuristics.selection.base import Selection


class _ChoiceTables(Selection):
    """The three measures, and the clock behind them."""

    def __init__(self, tick: float) -> None:
        self.stopwatch = Stopwatch(tick)

    def prepare(self, problem: Problem, heuristics: np.ndarray) -> None:
        count = problem.number_of_heuristics
        self.f1 = np.zeros(count)
        self.f2 = np.zeros((count, count))
        self.f3 = np.zeros(count)
        self.scores: np.ndarray = np.zeros(count)
        self.previous = -1

    def score(self, heuristics: np.ndarray, alpha: float, beta: float, delta: float) -> None:
        for heuristic in heuristics:
            self.scores[heuristic] = (
                alpha * self.f1[heuristic]
                + beta * self.f2[self.previous, heuristic]
                + delta * self.f3[heuristic]
            )

    def propose(
        self, problem: Problem, heuristics: np.ndarray, current: float
    ) -> tuple[int, float]:
        # Construction, other stages and the acceptance are not this heuristic's time.
        self.stopwatch.lap(problem)
        return super().propose(problem, heuristics, current)

    def time_move(self, problem: Problem, heuristic: int) -> float:
        """Return the ticks that the move took, plus one, and age the other heuristics by them."""
        ticks = self.stopwatch.lap(problem) + 1
        for other in range(len(self.f3)):
            self.f3[other] += ticks
        self.f3[heuristic] = 0
        return ticks

    def learned(self) -> dict[str, Any]:
        return {"f1": self.f1, "f2": self.f2, "f3": self.f3}


class ChoiceFunction(_ChoiceTables):
    """The highest of alpha f1 + beta f2 + delta f3 (Cowling, Kendall and Soubeiga 2001).

    Parameters
    ----------
    alpha
        The weight and the decay of a heuristic's own gains; from 0 to 1.
    beta
        The weight and the decay of its gains after the previous heuristic; from 0 to 1.
    delta
        The weight of a second of idleness; at least 0.
    unit
        The cost that gains are measured in; above 0. By default, the largest change so far. With
        1, as published, large costs can shut a heuristic out for good.
    tick
        The seconds that gains are measured against. Each move counts one tick more than it took.
    """

    search_space: ClassVar[dict[str, Any]] = {
        "alpha": {"low": 0, "high": 1},
        "beta": {"low": 0, "high": 1},
        "delta": {"low": 0.01, "high": 10, "log": True},
    }

    def __init__(
        self,
        alpha: float = 0.9,
        beta: float = 0.1,
        delta: float = 1.5,
        unit: float | None = None,
        tick: float = 1e-3,
    ) -> None:
        super().__init__(tick)
        self.alpha = check_number("alpha", alpha, 0, 1)
        self.beta = check_number("beta", beta, 0, 1)
        self.delta = check_number("delta", delta, 0)
        self.sets_unit = unit is None
        self.unit = 0.0 if unit is None else check_number("unit", unit, 0, above=True)

    def select(self, problem: Problem, heuristics: np.ndarray) -> int:
        if self.previous >= 0:
            # Scaling idleness up ranks as scaling the gains down would, and the tables stay valid.
            delta = self.delta * self.stopwatch.tick * (self.unit if self.unit > 0 else 1.0)
            self.score(heuristics, self.alpha, self.beta, delta)
        return highest(self.scores, heuristics, problem.rng)

    def update(self, problem: Problem, heuristic: int, current: float, candidate: float) -> None:
        rate = gain(current, candidate) / self.time_move(problem, heuristic)
        if self.sets_unit:
            self.unit = max(self.unit, abs(gain(current, candidate)))
        self.f1[heuristic] = decayed(self.f1[heuristic], self.alpha) + rate
        if self.previous >= 0:
            pair = self.previous, heuristic
            self.f2[pair] = decayed(self.f2[pair], self.beta) + rate
        self.previous = heuristic


class ModifiedChoiceFunction(_ChoiceTables):
    """A choice function whose weights swing from gains to idleness while the search fails to
    improve (Drake, Özcan and Burke 2012).

    Parameters
    ----------
    tick
        The unit of time, in seconds. Each move counts one tick more than it took.
    """

    def __init__(self, tick: float = 1e-3) -> None:
        super().__init__(tick)
        self.phi_percent = 50
        self.carry = 0.0
        self.moves = 0

    def select(self, problem: Problem, heuristics: np.ndarray) -> int:
        if self.moves < 2:
            return uniform(heuristics, problem.rng)
        phi = self.phi_percent / 100
        self.score(heuristics, phi, phi, 1 - phi)
        chosen, top = self.previous, 0.0
        for heuristic in heuristics:
            if self.scores[heuristic] > top:
                chosen, top = heuristic, self.scores[heuristic]
        return chosen

    def update(self, problem: Problem, heuristic: int, current: float, candidate: float) -> None:
        rate = gain(current, candidate) / self.time_move(problem, heuristic)
        phi = self.phi_percent / 100
        self.f1[heuristic] = decayed(self.f1[heuristic], phi) + rate
        if self.previous >= 0:
            pair = self.previous, heuristic
            self.f2[pair] = decayed(self.f2[pair], phi) + rate + self.carry
        improved = candidate < current
        self.phi_percent = 99 if improved else max(self.phi_percent - 1, 1)
        self.carry = rate if improved else 0.0
        self.previous = heuristic
        self.moves += 1


@hyflex.compiled(inline=True)
def decayed(value: float, factor: float) -> float:
    """Return the product, or zero before it reaches the subnormal numbers, which are slow."""
    return value * factor if abs(value) > 1e-200 else 0.0
