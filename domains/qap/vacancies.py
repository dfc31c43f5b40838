"""The facilities and the locations that a ruin or a crossover has left free."""

import numpy as np

import hyflex
from domains.qap.solution import Assignment


class Vacancies(hyflex.Compiled):
    """The facilities that have left their locations: the first `count` of `facilities`.

    They still hold the vacant locations, so a solution is a permutation throughout.
    """

    def __init__(self, size: int) -> None:
        self.facilities = np.zeros(size, np.int32)
        self.keys = np.zeros(size)
        self.count = 0

    def choose_at_random(self, count: int, rng: hyflex.Rng) -> None:
        """Remove any `count` facilities."""
        for facility in range(len(self.facilities)):
            self.facilities[facility] = facility
        rng.shuffle(self.facilities)
        self.count = count

    def choose_nearby(self, solution: Assignment, count: int, rng: hyflex.Rng) -> None:
        """Remove the `count` facilities that are nearest to a random location."""
        self.choose_at_random(count, rng)
        facilities, keys = self.facilities, self.keys
        centre = rng.integers(len(facilities))
        for facility in range(len(facilities)):
            keys[facility] = solution.entries.distances[centre, solution.locations[facility]]
        for turn in range(count):
            nearest = turn
            for index in range(turn + 1, len(facilities)):
                if keys[facilities[index]] < keys[facilities[nearest]]:
                    nearest = index
            facilities[turn], facilities[nearest] = facilities[nearest], facilities[turn]

    def settle(self, solution: Assignment, index: int, holder: int) -> None:
        """Give the facility at `index` the vacant location of the one at `holder`, for good."""
        facilities, locations = self.facilities, solution.locations
        settled, other = facilities[index], facilities[holder]
        locations[settled], locations[other] = locations[other], locations[settled]
        self.count -= 1
        facilities[index], facilities[self.count] = facilities[self.count], settled
