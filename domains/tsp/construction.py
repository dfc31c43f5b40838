"""Building tours: from nothing by nearest neighbour, and from a part by cheapest insertion."""

from typing import TYPE_CHECKING

import numpy as np

from domains.tsp.neighbours import UNREACHABLE
from domains.tsp.solution import Tour
from hyflex import Compiled, Rng, compiled

if TYPE_CHECKING:
    from domains.tsp.domain import TSP

ABSENT = -1


@compiled
def nearest_neighbour(domain: "TSP", tour: Tour, rng: Rng) -> None:
    """From a random city, go to the nearest one left. Ties go to the lowest number."""
    city = rng.integers(len(tour.order))
    for place in range(len(tour.order)):
        if place:
            city = _nearest_left(domain, tour, place)
        # The cities that are left fill the rest of the array.
        displaced = tour.at(place)
        tour.order[tour.place(city)], tour.order[place] = displaced, city
        tour.places[displaced] = tour.place(city)
        tour.places[city] = place
    tour.refresh()
    domain.add_work(len(tour.order) / 20 + domain.meter.take())


@compiled
def _nearest_left(domain: "TSP", tour: Tour, place: int) -> int:
    city, nearest = tour.at(place - 1), domain.nearest
    shortest, chosen = UNREACHABLE, tour.at(place)
    for rank in range(nearest.counts[city]):
        length, other = nearest.lengths[city, rank], nearest.cities[city, rank]
        if tour.place(other) >= place and (length, other) < (shortest, chosen):
            shortest, chosen = length, other
    # A city beyond the list may tie with the last one on it.
    if shortest == 0 or shortest < nearest.lengths[city, nearest.counts[city] - 1]:
        return chosen
    if domain.out_of_time():
        return chosen
    for other in tour.order[place:]:
        length = domain.metric.distance(city, other)
        if (length, other) < (shortest, chosen):
            shortest, chosen = length, other
    domain.meter.add(2 * (len(tour.order) - place))
    return chosen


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

    def insert_cheaply(self, domain: "TSP", city: int) -> None:
        """Put a city where it adds least: beside one of its neighbours, if any is in the tour."""
        self.least_detour = UNREACHABLE
        for neighbour in domain.nearest.cities[city, : domain.nearest.counts[city]]:
            if self.following[neighbour] != ABSENT:
                self._consider(domain, neighbour, city)
                self._consider(domain, self.preceding[neighbour], city)
        if self.least_detour == UNREACHABLE and not domain.out_of_time():
            for other in range(len(self.order)):
                if self.following[other] != ABSENT:
                    self._consider(domain, other, city)
            domain.meter.add(5 * len(self.order))
        self._link(city, self.following[self.best_before])
        self._link(self.best_before, city)
        domain.meter.add(150)

    def unroll(self, city: int) -> np.ndarray:
        """Return the cities in order, from the given one."""
        for place in range(len(self.order)):
            self.order[place] = city
            city = self.following[city]
        return self.order

    def _consider(self, domain: "TSP", before: int, city: int) -> None:
        after, metric = self.following[before], domain.metric
        added = metric.distance(before, city) + metric.distance(city, after)
        detour = added - metric.distance(before, after)
        if detour < self.least_detour:
            self.least_detour, self.best_before = detour, before

    def _link(self, before: int, after: int) -> None:
        self.following[before] = after
        self.preceding[after] = before
