"""The pheromone trails of the fast ant system."""

import numpy as np

import hyflex


class Trails(hyflex.Compiled):
    """The ants' common memory: how attractive each location is to each facility."""

    def __init__(self, size: int) -> None:
        self.strength = np.zeros((size, size))
        self.order = np.zeros(size, np.int32)

    def reset(self, level: float) -> None:
        """Make all locations equally attractive."""
        for facility in range(len(self.order)):
            for location in range(len(self.order)):
                self.strength[facility, location] = level

    def shuffle(self, rng: hyflex.Rng) -> None:
        """Draw a new order in which the facilities are visited."""
        for index in range(len(self.order)):
            self.order[index] = index
        rng.shuffle(self.order)
