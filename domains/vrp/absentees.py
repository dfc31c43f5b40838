"""The customers without a route, and how often each has been left out."""

import numpy as np

from domains.vrp.insertion import Pool
from hyflex import Compiled


class Absentees(Compiled):
    """The `count` customers without a route, and what leaving out each customer weighs."""

    def __init__(self, size: int) -> None:
        self.customers = np.zeros(size, np.int32)
        self.count = 0
        # How many routes beyond the fleet may stay, while room is made for these.
        self.most_surplus = 0
        # Whether the plan lacks vehicles, so that any detour is worth making room.
        self.is_urgent = False
        self.weights = np.zeros(size + 1)

    def take_waiting(self, pool: Pool) -> None:
        """Let the customers in the pool be the absentees."""
        self.count = pool.count
        for index in range(self.count):
            self.customers[index] = pool.customers[index]
