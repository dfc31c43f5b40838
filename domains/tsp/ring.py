"""A part of a tour, which cheapest insertion completes."""

import numpy as np

from domains.tsp.neighbours import UNREACHABLE, Neighbours
from domains.tsp.solution import Tour
from hyflex import Compiled, CompiledDomain

ABSENT = -1


class Ring(Compiled):
    """A tour as a linked list, which cities leave and join in constant time."""

    def __init__(self, size: int) -> None:
        self.following = np.zeros(size, np.int32)
        self.preceding = np.zeros(size, np.int32)
        self.order = np.zeros(size, np.int32)
        # Where to insert next. This city is always in the ring.
        self.best_before = 0
        self.least_detour = 0

    def copy(self, tour: Tour) -> None:
        """Start as a whole tour."""
        for place in range(len(self.order)):
            self._link(tour.at(place - 1), tour.at(place))

    def remove(self, city: int) -> None:
        """Take a city out."""
        self.best_before = self.following[city]
        self._link(self.preceding[city], self.following[city])
        self.following[city] = ABSENT

    def insert_cheaply(
        self, domain: CompiledDomain, tour: Tour, nearest: Neighbours, city: int
    ) -> None:
        """Put a city where it adds least: beside one of its neighbours, if any is in the tour."""
        self.least_detour = UNREACHABLE
        for neighbour in nearest.cities[city, : nearest.counts[city]]:
            if self.following[neighbour] != ABSENT:
                self._consider(tour, neighbour, city)
                self._consider(tour, self.preceding[neighbour], city)
        if self.least_detour == UNREACHABLE and not domain.out_of_time():
            for other in range(len(self.order)):
                if self.following[other] != ABSENT:
                    self._consider(tour, other, city)
            tour.meter.add(5 * len(self.order))
        self._link(city, self.following[self.best_before])
        self._link(self.best_before, city)
        tour.meter.add(150)

    def unroll(self, city: int) -> np.ndarray:
        """Return the cities in order, from the given one."""
        for place in range(len(self.order)):
            self.order[place] = city
            city = self.following[city]
        return self.order

    def _consider(self, tour: Tour, before: int, city: int) -> None:
        after, metric = self.following[before], tour.metric
        added = metric.distance(before, city) + metric.distance(city, after)
        detour = added - metric.distance(before, after)
        if detour < self.least_detour:
            self.least_detour, self.best_before = detour, before

    def _link(self, before: int, after: int) -> None:
        self.following[before] = after
        self.preceding[after] = before
