"""Acceptances under which a worsening passes with a probability that falls with its size."""

import math
from typing import Any, ClassVar

import hyflex
from hyflex import Problem, Rng
from hyflex.validation import check_choice, check_flag, check_number
from hyperheuristics.acceptance.base import Acceptance
from hyperheuristics.common.durations import Stopwatch
from hyperheuristics.common.means import CostScale, Mean, gain

_COOLING_STEP = 1e-4  # of the budget


@hyflex.compiled(inline=True)
def metropolis(worsening: float, temperature: float, rng: Rng) -> bool:
    """Return true with probability exp(-worsening / temperature), and never at temperature 0."""
    # Beyond 37 the probability is below the smallest random number, so the exponential is spared.
    return worsening < 37 * temperature and rng.random() < math.exp(-worsening / temperature)


class SimulatedAnnealing(Acceptance):
    """A worsening by d passes with probability exp(-d / T), and T falls over the budget (Bilgin,
    Özcan and Korkmaz 2007; Equation 2.1 of Kheiri 2014).

    Parameters
    ----------
    schedule
        "linear" cools to zero, as in the papers. "geometric" cools by a constant factor.
    temperature
        The first temperature, the papers' ΔF; above 0. By default it follows `scale`.
    final_ratio
        The geometric schedule's last temperature over its first; above 0 and at most 1.
    scale
        The first temperature, if none is given: the "mean_improvement" so far or, as in the
        papers, the "largest_change" in cost so far, which is much hotter.
    """

    search_space: ClassVar[dict[str, Any]] = {
        "schedule": ["linear", "geometric"],
        "final_ratio": {"low": 1e-6, "high": 0.5, "log": True},
    }

    def __init__(
        self,
        schedule: str = "linear",
        temperature: float | None = None,
        final_ratio: float = 1e-3,
        scale: str = "mean_improvement",
    ) -> None:
        self.is_linear = check_choice("schedule", schedule, ["linear", "geometric"]) == "linear"
        self.scale = CostScale("temperature", temperature)
        scale = check_choice("scale", scale, ["mean_improvement", "largest_change"])
        self.uses_largest = scale == "largest_change" and temperature is None
        self.largest_change = 0.0
        self.final_ratio = check_number("final_ratio", final_ratio, 0, 1, above=True)
        self.cooled_at = 0.0
        self.cooling = 1.0

    def accept(self, problem: Problem, current: float, candidate: float) -> bool:
        if candidate <= current:
            return True
        temperature = self.first_temperature() * self.cool(problem.progress())
        problem.note("temperature", temperature)
        return metropolis(candidate - current, temperature, problem.rng)

    def first_temperature(self) -> float:
        return self.largest_change if self.uses_largest else self.scale.value()

    def cool(self, progress: float) -> float:
        """Return the share of the first temperature that is left."""
        if self.is_linear:
            return 1 - progress
        if abs(progress - self.cooled_at) >= _COOLING_STEP:  # a power costs as much as a step
            self.cooled_at = progress
            self.cooling = self.final_ratio**progress
        return self.cooling

    def update(self, problem: Problem, current: float, candidate: float, accepted: bool) -> None:
        if self.uses_largest:
            self.largest_change = max(self.largest_change, abs(gain(current, candidate)))
        else:
            self.scale.observe(current, candidate)

    def learned(self) -> dict[str, Any]:
        return {"temperature": self.first_temperature()}


class EMCQ(Acceptance):
    """Exponential Monte Carlo with counter (Ayob and Kendall 2003; Kheiri 2014, 2.2.3).

    A worsening by d passes with probability exp(-d m / Q), where m is the move's duration and Q
    counts the worsening moves since the last improvement.

    Parameters
    ----------
    unit
        The cost that d is measured in; above 0. By default, the mean improvement so far.
    timed
        Whether m is the move's duration over the mean duration. Otherwise it is 1.
    """

    def __init__(self, unit: float | None = None, timed: bool = True) -> None:
        self.scale = CostScale("unit", unit)
        self.timed = check_flag("timed", timed)
        self.stopwatch = Stopwatch(1e-9)
        self.duration = Mean()
        self.worsenings = 0

    def start(self, problem: Problem, cost: float) -> None:
        self.stopwatch.lap(problem)
        self.worsenings = 0

    def accept(self, problem: Problem, current: float, candidate: float) -> bool:
        duration = self.relative_duration(problem) if self.timed else 1.0
        if candidate <= current:
            return True
        temperature = self.scale.value() * (self.worsenings + 1)
        problem.note("temperature", temperature)
        return metropolis((candidate - current) * duration, temperature, problem.rng)

    def relative_duration(self, problem: Problem) -> float:
        ticks = self.stopwatch.lap(problem) + 1
        self.duration.add(ticks)
        return ticks / self.duration.value()

    def update(self, problem: Problem, current: float, candidate: float, accepted: bool) -> None:
        self.scale.observe(current, candidate)
        self.worsenings = 0 if candidate < current else self.worsenings + (candidate > current)


class MeanImprovementMetropolis(Acceptance):
    """The acceptance of Fair-Share ILS: the temperature is a multiple of the mean improvement
    (Adriaensen, Brys and Nowé 2014). Until there has been one, only improvements pass."""

    def __init__(self, temperature: float) -> None:
        self.temperature = check_number("temperature", temperature, 0, above=True)
        self.improvement = Mean()

    def start(self, problem: Problem, cost: float) -> None:
        self.improvement.clear()

    def accept(self, problem: Problem, current: float, candidate: float) -> bool:
        if candidate < current:
            return True
        temperature = self.temperature * self.improvement.value()
        problem.note("temperature", temperature)
        return metropolis(candidate - current, temperature, problem.rng)

    def update(self, problem: Problem, current: float, candidate: float, accepted: bool) -> None:
        if candidate < current:
            self.improvement.add(current - candidate)
