"""Sharing time among options by what each has lately gained in a unit of time."""

import math

import numpy as np

import hyflex

# The part of the time that goes to all options alike.
EXPLORATION = 0.1
# A share grows with this power of the option's gain in a unit of time.
GREED = 1.5
# The gain that every option is given credit for, where a typical gain is 1.
HOPE = 0.05
# What each success leaves of the record. A long wait for a success forgets nothing.
RETENTION = 0.95


class Bandit(hyflex.Compiled):
    """Independent choices, one to a row, each among the same number of options.

    Calls differ a million-fold in length, so it is time that is shared, not turns: the next turn
    goes to the option that has had the least time for its share.
    """

    def __init__(self, rows: int, options: int) -> None:
        self.gains = np.zeros((rows, options))
        self.seconds = np.zeros((rows, options))
        self.served = np.zeros((rows, options))
        self.merits = np.zeros(options)

    def choose(self, row: int, among: np.ndarray) -> int:
        """Return the option whose turn it is."""
        total = 0.0
        for option in among:
            if self.served[row, option] == 0:
                return option
            rate = (self.gains[row, option] + HOPE) / self.seconds[row, option]
            self.merits[option] = rate**GREED
            total += float(self.merits[option])
        chosen, least = among[0], math.inf
        for option in among:
            share = (1 - EXPLORATION) * self.merits[option] / total + EXPLORATION / len(among)
            if self.served[row, option] / share < least:
                chosen, least = option, self.served[row, option] / share
        return chosen

    def charge(self, row: int, option: int, gain: float, judged: float, served: float) -> None:
        """Record a turn, with its length as it counts for the option's merit and for its share."""
        if gain > 0:
            for other in range(len(self.merits)):
                self.gains[row, other] *= RETENTION
                # The floor keeps the rate of an option that waits through many successes finite.
                self.seconds[row, other] = max(RETENTION * self.seconds[row, other], 1e-12)
        self.gains[row, option] += gain
        self.seconds[row, option] += judged
        self.served[row, option] += served
