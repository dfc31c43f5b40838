"""The best cost over time, in a fixed amount of memory."""

import numpy as np

from hyflex.compiling import Compiled

_GROWTH = 1.04
# Enough for 2**63 steps at that growth.
_CAPACITY = 1200


class Trace(Compiled):
    """The first cost, and then the last new best in each stretch of steps. The stretches grow."""

    def __init__(self) -> None:
        self.seconds = np.zeros(_CAPACITY)
        self.steps = np.zeros(_CAPACITY, np.int64)
        self.costs = np.zeros(_CAPACITY)
        self.length = 0
        self.stretch_end = -1.0

    def add(self, seconds: float, steps: int, cost: float) -> None:
        """Note a new best cost."""
        if steps > self.stretch_end:
            self.stretch_end = steps * _GROWTH if self.length else -1.0
            self.length += 1
        last = self.length - 1
        self.seconds[last], self.steps[last], self.costs[last] = seconds, steps, cost
