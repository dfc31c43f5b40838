"""Learning at which intensity or depth each of several moves does best."""

import numpy as np

import hyflex
from hyperheuristics.auto.bandit import Bandit

STRENGTHS = np.array([0.2, 0.02, 0.5, 1.0])
# A strong call may be long, so each further strength waits until a move has had this many turns.
TURNS_FOR_A_STRENGTH = 10


class Strengths(hyflex.Compiled):
    """A bandit over the strengths for each move. `is_variable` tells which moves have one."""

    def __init__(self, is_variable: np.ndarray) -> None:
        self.is_variable = is_variable
        self.bandits = tuple(Bandit(len(STRENGTHS)) for _ in is_variable)
        self.turns = np.zeros(len(is_variable), np.int64)
        self.levels = np.arange(len(STRENGTHS))
        self.move = self.level = 0

    def choose(self, move: int) -> float:
        """Return the strength whose turn it is."""
        self.move = move
        self.turns[move] += self.is_variable[move]
        opened = 1 + self.turns[move] // TURNS_FOR_A_STRENGTH
        self.level = self.bandits[move].choose(self.levels[:opened])
        return STRENGTHS[self.level]

    def charge(self, gain: float, seconds: float, now: float) -> None:
        """Record how the latest choice has done."""
        self.bandits[self.move].charge(self.level, gain, seconds, seconds, now)
