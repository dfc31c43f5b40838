"""The adaptive thresholds of Kheiri (2014): a move passes if it stays close to the best cost.

The thesis writes the threshold as (1 + ε) best. Here it is best + slack, with slack = ε |best|, so
that costs may be zero or negative.
"""

import math
from collections.abc import Sequence
from typing import Any, ClassVar

import hyflex
from hyflex import Problem
from hyflex.validation import check_flag, check_number
from hyperheuristics.acceptance.base import Acceptance
from hyperheuristics.common.durations import THRESHOLD_PATIENCE, Duration, Timer
from hyperheuristics.common.parts import check_numbers

EPSILONS = (0.001, 0.33, 1.99)
OFFSETS = (0, 3, 6, 9)
SMALL_EPSILON = 1e-4


class Threshold(Acceptance):
    """Passes improvements, and whatever is below the best cost plus a slack. A subclass says how
    big the slack is. It is set anew whenever the best has stood for `patience`. In between, its
    ratio to the best cost, which is ε, stays the same."""

    def __init__(self, patience: Duration, levels: int = 1, escalate: bool = False) -> None:
        self.patience = Timer("patience", patience)
        self.levels = levels
        self.escalate = check_flag("escalate", escalate)
        self.level = 0
        self.best = math.inf
        self.slack = 0.0
        self.renewed_size = self.renewed_slack = 0.0

    def compute_slack(self, problem: Problem) -> float:
        raise NotImplementedError

    def set_level(self, level: int) -> None:
        self.level = level % self.levels

    def start(self, problem: Problem, cost: float) -> None:
        self.best = cost
        self.slack = self.renewed_slack = self.compute_slack(problem)
        self.renewed_size = abs(cost)
        self.patience.restart(problem)
        problem.note("threshold", self.highest_accepted())

    def accept(self, problem: Problem, current: float, candidate: float) -> bool:
        return candidate < max(current, self.best + self.slack) or candidate <= self.best

    def update(self, problem: Problem, current: float, candidate: float, accepted: bool) -> None:
        if candidate < self.best:
            self.measure_from(problem, candidate)
        elif self.patience.is_over(problem):
            if self.escalate:
                self.set_level(self.level + 1)
            self.start(problem, self.best)

    def measure_from(self, problem: Problem, cost: float) -> None:
        """Take a cost as the best, and keep ε. A cost of zero or infinity has given none."""
        if not 0 < self.renewed_size < math.inf:
            self.start(problem, cost)
            return
        self.best = cost
        self.slack = self.renewed_slack * (abs(cost) / self.renewed_size)
        self.patience.restart(problem)
        problem.note("threshold", self.highest_accepted())

    def highest_accepted(self) -> float:
        return self.best + self.slack


class HySSTThreshold(Threshold):
    """A move passes if it is within a factor 1 + ε of the best cost (Kheiri 2014, 4.5).

    Parameters
    ----------
    epsilons
        The values that ε takes in turn, starting over after the last; each at least 0.
    patience
        The duration without a new best after which ε moves on. With null it never does.
    """

    search_space: ClassVar[dict[str, Any]] = {
        "patience": {"low": 0.1, "high": 20, "log": True, "unit": "%"}
    }

    def __init__(
        self, epsilons: Sequence[float] = EPSILONS, patience: Duration = THRESHOLD_PATIENCE
    ) -> None:
        self.epsilons = check_numbers("epsilons", epsilons)
        super().__init__(patience, len(self.epsilons), escalate=True)

    def compute_slack(self, problem: Problem) -> float:
        return self.epsilons[self.level] * abs(self.best)


class LogarithmicThreshold(Threshold):
    """A slack that grows with the best cost's logarithm, and is tiny for a cost below one unit."""

    def measure_in(self, unit: float, small_epsilon: float) -> None:
        self.unit = check_number("unit", unit, 0, above=True)
        self.small_epsilon = check_number("small_epsilon", small_epsilon, 0)

    def accept(self, problem: Problem, current: float, candidate: float) -> bool:
        if candidate < max(current, self.best + self.slack):
            return True
        # No ε widens a best of zero or infinity, and the search must still cross its plateau.
        return candidate == self.best and not 0 < abs(self.best) < math.inf

    def compute_slack(self, problem: Problem) -> float:
        if abs(self.best) < self.unit:
            return self.small_epsilon * abs(self.best)
        return self.unit * self.count_units(problem)

    def count_units(self, problem: Problem) -> float:
        raise NotImplementedError


class DRWThreshold(LogarithmicThreshold):
    """A move passes if it is within a factor 1 + ε of the best cost, where ε is drawn from the
    best cost's logarithm (Equation 4.1 of Kheiri 2014).

    Parameters
    ----------
    patience
        The duration without a new best after which ε is drawn anew.
    unit
        The cost that counts as 1 in the equation; above 0.
    small_epsilon
        The slack's share of a best cost that is below one unit; at least 0.
    """

    search_space: ClassVar[dict[str, Any]] = {
        "patience": {"low": 0.1, "high": 20, "log": True, "unit": "%"}
    }

    def __init__(
        self,
        patience: Duration = THRESHOLD_PATIENCE,
        unit: float = 1.0,
        small_epsilon: float = SMALL_EPSILON,
    ) -> None:
        super().__init__(patience)
        self.measure_in(unit, small_epsilon)

    def count_units(self, problem: Problem) -> float:
        logarithm = max(math.ceil(log_size(self.best, self.unit)), 1)
        return logarithm + problem.rng.integers(1, logarithm + 1)


class MSHHThreshold(LogarithmicThreshold):
    """A move passes if it is within a factor 1 + ε of the best cost, where ε is set from the best
    cost's logarithm and an offset c (Equation 4.2 of Kheiri 2014).

    Parameters
    ----------
    offsets
        The values of c, the thesis's C; each at least 0.
    patience
        The duration without a new best after which ε is set anew, the thesis's d.
    escalate
        Whether c then moves on to the next value. In MSHH only stage two moves it.
    unit
        The cost that counts as 1 in the equation; above 0.
    small_epsilon
        The slack's share of a best cost that is below one unit; at least 0.
    """

    search_space: ClassVar[dict[str, Any]] = {
        "patience": {"low": 0.1, "high": 20, "log": True, "unit": "%"}
    }

    def __init__(
        self,
        offsets: Sequence[float] = OFFSETS,
        patience: Duration = THRESHOLD_PATIENCE,
        escalate: bool = True,
        unit: float = 1.0,
        small_epsilon: float = SMALL_EPSILON,
    ) -> None:
        self.offsets = check_numbers("offsets", offsets)
        super().__init__(patience, len(self.offsets), escalate)
        self.measure_in(unit, small_epsilon)

    def count_units(self, problem: Problem) -> float:
        return self.units_of_slack(self.best, self.level)

    def units_of_slack(self, best: float, level: int) -> float:
        """Return the numerator of Equation 4.2, which is 0 for a cost below one unit."""
        if abs(best) < self.unit:
            return 0.0
        return math.floor(log_size(best, self.unit)) + self.offsets[level]


@hyflex.compiled
def log_size(cost: float, unit: float) -> float:
    """Return the natural logarithm of a cost's size in units, finite even for an infinite cost."""
    return math.log(min(abs(cost) / unit, 1e300))
