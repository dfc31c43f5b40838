"""Sharing time among options by what each has lately gained in a unit of time."""

import math

import numpy as np

import hyflex

# The part of the time that goes to all options alike.
EXPLORATION = 0.06
# The gain that every option is given credit for, where a typical gain is 1.
HOPE = 0.12


class Bandit(hyflex.Compiled):
    """A choice among options that favours those that gain fastest.

    Calls differ a million-fold in length, so it is time that is shared, not turns: the next turn
    goes to the option that has had the least time for its share. A share grows with the square of
    the option's gain in a unit of time. Each success leaves the share `retention` of the record, so
    a long wait for a success forgets nothing.
    """

    def __init__(self, options: int, retention: float = 0.95) -> None:
        self.retention = retention
        self.gains = np.zeros(options)
        self.seconds = np.zeros(options)
        self.served = np.zeros(options)
        self.merits = np.zeros(options)

    @hyflex.compiled(inline=False)
    def choose(self, among: np.ndarray) -> int:
        """Return the option whose turn it is."""
        total = 0.0
        for option in among:
            if self.served[option] == 0:
                return option
            rate = (self.gains[option] + HOPE) / self.seconds[option]
            self.merits[option] = rate * rate
            total += float(self.merits[option])
        chosen, least = among[0], math.inf
        for option in among:
            share = (1 - EXPLORATION) * self.merits[option] / total + EXPLORATION / len(among)
            fullness = float(self.served[option] / share)
            if fullness < least:
                chosen, least = option, fullness
        return chosen

    @hyflex.compiled(inline=False)
    def charge(self, option: int, gain: float, judged: float, seconds: float, now: float) -> None:
        """Record a turn that has ended `now`. For the option's merit, its length is `judged`."""
        if gain > 0:
            for other in range(len(self.merits)):
                self.gains[other] *= self.retention
                # The floor keeps the rate of an option that waits through many successes finite.
                self.seconds[other] = max(self.retention * self.seconds[other], 1e-12)
        self.gains[option] += gain
        self.seconds[option] += judged
        # Later time weighs far more, so that old debts fade at the pace of the run itself.
        self.served[option] += seconds * now**4
