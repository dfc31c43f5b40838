"""Lin-Kernighan chains whose links are 3-opt moves, as in Helsgaun (2000).

Cutting an edge at the anchor t1 leaves a path from t1 round to t2. A link joins the loose end t2 to
a neighbour t3, cuts t3-t4, joins t4 to a neighbour t5 and cuts t5-t6, so that t6 is the loose end.

Most chains fail, so the tour is not touched until one gains. Until then the chain is a list of
reversals, and a city's index on the path comes from passing its old one through them. The loose
end has the index 1, and the anchor comes last, with the tour's size.
"""

import numpy as np

from domains.tsp.neighbours import Neighbours
from domains.tsp.solution import Tour
from hyflex import Compiled, compiled

_REVERSALS_PER_LINK = 3


class Chain(Compiled):
    """The search for a chain of up to `most_links` links that shortens the tour."""

    def __init__(self, neighbours: Neighbours, level: int, most_links: int) -> None:
        self.level = level
        self.neighbours = neighbours
        self.most_links = most_links
        self.reversals = np.zeros((_REVERSALS_PER_LINK * most_links, 2), np.int64)
        self.count = 0
        self.anchor = 0
        self.direction = 1
        # Entry p equals `number` if this chain has cut the edge from place p to the next.
        self.cuts = np.zeros(len(neighbours.counts), np.int64)
        self.number = 0
        # The best next link: the length cut less the length joined, its cities and their indices.
        self.gain = 0
        self.cities = (0, 0, 0, 0)
        self.indices = (0, 0, 0, 0)

    def improve(self, tour: Tour, city: int) -> bool:
        """Make the first chain from `city` that gains, and tell whether there was one."""
        for direction in (1, -1):
            if self._grow(tour, city, direction):
                for index in range(self.count):
                    low, high = self.reversals[index, 0], self.reversals[index, 1]
                    self.direction = tour.reverse(self.anchor, self.direction, low, high)
                return True
        return False

    def _grow(self, tour: Tour, loose: int, direction: int) -> bool:
        self.anchor, self.direction = tour.step(loose, -direction), direction
        self.count = 0
        self.number += 1
        self._cut(tour, self.anchor, loose)
        gain = tour.metric.distance(self.anchor, loose)
        for _ in range(self.most_links):
            self.gain = 0
            if self._find_link(tour, loose, gain):
                return True
            if not self.gain:
                break
            self._add_link()
            third, fourth, fifth, loose = self.cities
            self._cut(tour, third, fourth)
            self._cut(tour, fifth, loose)
            gain = self.gain
        return False

    def _find_link(self, tour: Tour, loose: int, gain: int) -> bool:
        """Add a link that closes with a gain and return True, or else note the most promising."""
        metric, neighbours = tour.metric, self.neighbours
        for rank in range(neighbours.counts[loose]):
            joined = gain - neighbours.lengths[loose, rank]
            if joined <= 0:
                break
            third = neighbours.cities[loose, rank] + 0
            if third == self.anchor or tour.are_adjacent(loose, third):
                continue
            index, heading = self._locate(tour, third)
            for side in (-1, 1):
                fourth = tour.step(third, side * heading)
                if index == 2 or self._is_cut(tour, third, fourth):
                    continue
                opened = joined + metric.distance(third, fourth)
                if side < 0 and opened > metric.distance(fourth, self.anchor):
                    self._add_reversal(1, index - 1)
                    return True
                if self._finish_link(tour, third, fourth, index, side, opened):
                    self._add_link()
                    return True
        tour.meter.add(60)
        return False

    @compiled(inline=True)
    def _finish_link(
        self, tour: Tour, third: int, fourth: int, index: int, side: int, gain: int
    ) -> bool:
        """Try each t5 and t6. With t4 after t3, the path has a loop, which t5 has to lie on."""
        metric, neighbours = tour.metric, self.neighbours
        for rank in range(neighbours.counts[fourth]):
            joined = gain - neighbours.lengths[fourth, rank]
            if joined <= 0:
                break
            fifth = neighbours.cities[fourth, rank] + 0
            if fifth == self.anchor or tour.are_adjacent(fourth, fifth):
                continue
            tour.meter.add(35 + 2 * self.count)
            other, heading = self._locate(tour, fifth)
            if side > 0 and other > index:
                continue
            first_way = 1 if other < index else -1
            for way in range(first_way, first_way - 2 - side, -2):
                sixth = tour.step(fifth, way * heading)
                opened = joined + metric.distance(fifth, sixth)
                closes = opened > metric.distance(sixth, self.anchor)
                if (closes or opened > self.gain) and not self._is_cut(tour, fifth, sixth):
                    self.gain = opened
                    self.cities = (third, fourth, fifth, sixth)
                    self.indices = (index, index + side, other, other + way)
                    if closes:
                        return True
        return False

    def _add_link(self) -> None:
        third, fourth, fifth, sixth = self.indices
        if fourth < third:
            self._add_reversal(1, fourth)
            self._add_reversal(1, sixth if fifth > third else third - sixth)
        elif sixth < fifth:
            self._add_reversal(1, sixth)
            self._add_reversal(fifth, third)
        else:
            self._add_reversal(1, fifth)
            self._add_reversal(sixth, third)
            self._add_reversal(1, third)

    def _add_reversal(self, low: int, high: int) -> None:
        self.reversals[self.count, 0], self.reversals[self.count, 1] = low, high
        self.count += 1

    @compiled(inline=True)
    def _locate(self, tour: Tour, city: int) -> tuple[int, int]:
        """Return a city's index on the path, and the array's direction in which indices rise."""
        index, heading = tour.steps_between(self.anchor, city, self.direction), self.direction
        for number in range(self.count):
            low, high = self.reversals[number, 0], self.reversals[number, 1]
            # All ones if the index lies outside. A branch here could not be predicted.
            outside = ((index - low) | (high - index)) >> 63
            index += (low + high - 2 * index) & ~outside
            heading -= (2 * heading) & ~outside
        return index, heading

    @compiled(inline=True)
    def _edge(self, tour: Tour, one: int, other: int) -> np.uint64:
        first, second = tour.place(one), tour.place(other)
        return np.uint64(min(first, second) if abs(first - second) == 1 else len(self.cuts) - 1)

    @compiled(inline=True)
    def _is_cut(self, tour: Tour, one: int, other: int) -> bool:
        return self.cuts[self._edge(tour, one, other)] == self.number

    def _cut(self, tour: Tour, one: int, other: int) -> None:
        self.cuts[self._edge(tour, one, other)] = self.number
