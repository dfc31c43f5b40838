"""Thompson sampling over a sliding window."""

import math

import numpy as np

import hyflex
from hyflex import Rng


class ThompsonSampler(hyflex.Compiled):
    """Picks among arms by their wins and losses in the last `window` rounds."""

    def __init__(self, arms: int, window: int) -> None:
        self.wins: np.ndarray = np.zeros(arms)
        self.losses: np.ndarray = np.zeros(arms)
        self.played = np.full(window, -1, np.int8)
        self.won = np.zeros(window, np.bool_)
        self.position = 0

    def draw(self, among: np.ndarray, rng: Rng) -> int:
        """Return the arm whose sampled chance of winning is highest."""
        chosen, top = among[0], -1.0
        if len(among) > 1:
            for arm in among:
                sample = beta(1 + self.wins[arm], 1 + self.losses[arm], rng)
                if sample > top:
                    chosen, top = arm, sample
        return chosen

    def note(self, arm: int, won: bool) -> None:
        if self.played[self.position] >= 0:
            self.count(self.played[self.position], self.won[self.position], -1)
        self.count(arm, won, 1)
        self.played[self.position] = arm
        self.won[self.position] = won
        self.position = self.position + 1 if self.position + 1 < len(self.played) else 0

    def count(self, arm: int, won: bool, change: int) -> None:
        if won:
            self.wins[arm] += change
        else:
            self.losses[arm] += change


@hyflex.compiled
def beta(a: float, b: float, rng: Rng) -> float:
    """Draw from the beta distribution, for a and b of at least 1."""
    first = gamma(a, rng)
    return first / (first + gamma(b, rng))


@hyflex.compiled
def gamma(shape: float, rng: Rng) -> float:
    """Draw from the gamma distribution, for a shape of at least 1 (Marsaglia and Tsang 2000)."""
    centre = shape - 1 / 3
    spread = 1 / math.sqrt(9 * centre)
    while True:
        normal = rng.normal()
        root = 1 + spread * normal
        cube = root * root * root
        if cube > 0:
            bound = normal * normal / 2 + centre * (1 - cube + math.log(cube))
            if math.log(1 - rng.random()) < bound:
                return centre * cube
