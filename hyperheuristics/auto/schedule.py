"""A cooling schedule, fitted to what a quick annealing has measured."""

import math

import numpy as np

import hyflex

MOST_LEVELS = 64
# The ratio of one measured temperature to the next.
LEVEL_RATIO = 1.35
# Above this activity, choices are made again at once, so they need little time.
FLUID = 0.04
# Below this one, more time does not help.
SOLID = 2e-4
# A quick annealing lags behind its temperature, so each level begins this many levels warmer.
LAG = 0.6
# The last part of a cooling goes from the lowest level down to 0.
FREEZING = 0.05


class Schedule(hyflex.Compiled):
    """Gives each temperature time by how much is decided at it, and how slowly.

    The cost above that of the frozen state, in units of the temperature, counts the choices that
    are still open. A level's activity is its accepted rises, in temperatures a step.

    Attributes
    ----------
    ends
        The sum of the levels' weights, up to the end of each.
    excess
        How far the cost is above that of the frozen state, as a geometric mean over the
        schedule, so that a few hot levels with steep penalties do not rule it.
    """

    def __init__(self) -> None:
        self.temperatures = np.zeros(MOST_LEVELS)
        self.costs = np.zeros(MOST_LEVELS)
        self.activities = np.zeros(MOST_LEVELS)
        self.ends = np.zeros(MOST_LEVELS)
        self.levels = 0
        self.excess = 0.0

    def add(self, temperature: float, cost: float, activity: float) -> None:
        """Note a level, with the cost at its end."""
        level = self.levels
        self.temperatures[level], self.costs[level] = temperature, cost
        self.activities[level] = activity
        self.levels += 1

    def fit(self, frozen_cost: float) -> bool:
        """Share out the time, and tell whether any temperature is worth it."""
        total = excess = 0.0
        for level in range(self.levels):
            weight = self.weight(level, frozen_cost)
            excess += weight * math.log(self.costs[level] - frozen_cost) if weight > 0 else 0.0
            total += weight
            self.ends[level] = total
        self.excess = math.exp(excess / total) if total > 0 else 0.0
        return total > 0

    def weight(self, level: int, frozen_cost: float) -> float:
        open_choices = (self.costs[level] - frozen_cost) / self.temperatures[level]
        if not 0 < open_choices < math.inf:
            return 0.0
        # Few rises are seen at the low levels, so each is averaged with its neighbours.
        above, below = (
            self.activities[max(level - 1, 0)],
            self.activities[min(level + 1, self.levels - 1)],
        )
        activity = (above * self.activities[level] * below) ** (1 / 3)
        return open_choices**0.7 / math.sqrt(activity + SOLID) / (1 + (activity / FLUID) ** 2)

    def temperature(self, share: float) -> float:
        """Return the temperature after a share of the time."""
        # Late choices are hemmed in by the earlier ones, so the cooling gathers pace.
        done = 1 - math.sqrt(max(0.0, 1 - share / (1 - FREEZING)))
        wanted = done * self.ends[self.levels - 1]
        begin, level = 0.0, 0
        while self.ends[level] < wanted or self.ends[level] == 0:
            begin = self.ends[level]
            level += 1
        warmth = LEVEL_RATIO ** (LAG - (wanted - begin) / (self.ends[level] - begin))
        return self.temperatures[level] * warmth * min(1.0, (1 - share) / FREEZING)
