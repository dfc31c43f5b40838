"""A tour as an array, with each city's place in it, its length, and its don't-look bits."""

import numpy as np

from domains.tsp.metric import Metric
from hyflex import Solution, arrays, compiled
from hyflex.kit import Meter

# The local searches, from the weakest. Where one finds nothing, the weaker ones need not look.
TWO_OPT, OR_OPT, THREE_OPT, LIN_KERNIGHAN = range(4)
_LEVELS = 4
# A reversal of more than this share of the tour is not worth recording city by city.
_SHORT_SHARE = 1 / 64


class Tour(Solution):
    """Bit c % 64 of `awake[c // 64, level]` is set if that search has yet to look at city c.

    A direction is 1 along the array and -1 against it. Where distances depend on the direction, the
    tour is driven along the array, and moves may use only the direction 1.
    """

    def __init__(self, metric: Metric, meter: Meter) -> None:
        self.metric = metric
        self.meter = meter
        self.length = 0
        self.order = np.arange(metric.size, dtype=np.uint32)
        self.places = np.arange(metric.size, dtype=np.uint32)
        self.awake = np.zeros(((metric.size + 63) // 64, _LEVELS), np.uint64)

    @compiled(inline=True)
    def wrap(self, place: int) -> int:
        """Bring a place that is less than one lap outside the array back into it."""
        size = self.metric.size
        return place + (size if place < 0 else 0) - (size if place >= size else 0)

    @compiled(inline=True)
    def at(self, place: int) -> int:
        """Return the city at a place, which wraps round."""
        return self.order[np.uint64(self.wrap(place))] + 0

    @compiled(inline=True)
    def place(self, city: int) -> int:
        """Return a city's place, as a signed number."""
        return self.places[np.uint64(city)] + 0

    @compiled(inline=True)
    def step(self, city: int, steps: int) -> int:
        """Return the city that is `steps` further along the array."""
        return self.at(self.place(city) + steps)

    @compiled(inline=True)
    def steps_between(self, start: int, end: int, direction: int) -> int:
        """Return how many steps in a direction lead from one city to another."""
        return self.wrap(direction * (self.place(end) - self.place(start)))

    @compiled(inline=True)
    def are_adjacent(self, one: int, other: int) -> bool:
        """Tell whether the tour has an edge between two cities."""
        gap = abs(self.place(one) - self.place(other))
        return gap == 1 or gap == self.metric.size - 1

    @compiled(inline=True)
    def leads_to(self, one: int, other: int) -> bool:
        """Tell whether the tour has an edge between two cities, from the first if that matters."""
        if self.metric.is_directed:
            return self.step(one, 1) == other
        return self.are_adjacent(one, other)

    def wake(self, city: int) -> None:
        """Have every local search look at a city again."""
        _wake(self.awake, city)

    def rest(self, city: int, level: int) -> None:
        """Note that a search has found nothing at a city."""
        for weaker in range(level + 1):
            self.awake[city >> 6, weaker] &= ~(np.uint64(1) << np.uint64(city & 63))

    def refresh(self) -> None:
        """Work out everything else from `order`."""
        self.length = 0
        for place in range(len(self.order)):
            city = self.at(place)
            self.places[city] = place
            self.length += self.metric.distance(city, self.at(place + 1))
            self.wake(city)

    @compiled(inline=False)
    def adopt(self, order: np.ndarray) -> None:
        """Become another tour. Only the cities with a new edge are woken."""
        # Much may change, and recording it write by write would cost more than the rest.
        awake, places = arrays.edit(self.awake), arrays.edit(self.places)
        length, last = 0, order[-1]
        comes_by_new_edge = not self.leads_to(order[-2], last)
        for city in order:
            length += self.metric.distance(last, city)
            leaves_by_new_edge = not self.leads_to(last, city)
            if comes_by_new_edge | leaves_by_new_edge:
                _wake(awake, last)
            last, comes_by_new_edge = city, leaves_by_new_edge
        self.length = length
        for place in range(len(order)):
            places[np.uint64(order[place])] = place
        arrays.copy_into(self.order, order)
        self.meter.add(8 * len(order))

    @compiled(inline=False)
    def swap(self, one: int, other: int) -> None:
        """Exchange the cities at two places."""
        # An edge between the two is counted twice both times, so it cancels out.
        self.length -= self._legs(one) + self._legs(other)
        first, second = self.at(one), self.at(other)
        if self.metric.is_directed and self.are_adjacent(first, second):
            # Unless its length depends on the direction.
            growth = self.metric.distance(second, first) - self.metric.distance(first, second)
            self.length -= growth if self.wrap(one + 1) == other else -growth
        self.order[one], self.order[other] = second, first
        self.places[first], self.places[second] = other, one
        self.length += self._legs(one) + self._legs(other)
        for offset in range(-1, 2):
            self.wake(self.at(one + offset))
            self.wake(self.at(other + offset))

    @compiled(inline=False)
    def reverse(self, anchor: int, direction: int, low: int, high: int) -> int:
        """Turn round the cities that are `low` to `high` steps from `anchor`, with `low` >= 1.

        If it is quicker, the rest of the array is turned round instead. So the result is the
        direction in which steps from the anchor count from now on.
        """
        size, count = self.metric.size, high - low + 1
        if count < 2:
            return direction
        if self.metric.is_directed:
            self._reverse_directed(self.place(anchor) + low, count)
            return direction
        start = self.wrap(self.place(anchor) + (low if direction > 0 else -high))
        end = self.wrap(start + count - 1)
        before, first = self.at(start - 1), self.at(start)
        last, after = self.at(end), self.at(end + 1)
        self.length -= self.metric.distance(before, first) + self.metric.distance(last, after)
        self._join(before, last)
        self._join(first, after)
        if 2 * count > size:
            start, count, direction = self.wrap(end + 1), size - count, -direction
        if count > _SHORT_SHARE * size:
            _mirror(arrays.edit(self.order), arrays.edit(self.places), start, count)
        else:
            _mirror(self.order, self.places, start, count)
        self.meter.add(50 + count)
        return direction

    def exchange(self, anchor: int, direction: int, low: int, middle: int, high: int) -> int:
        """Swap the stretch from `low` to `middle` with the one that follows it, up to `high`."""
        if self.metric.is_directed:
            self._exchange_directed(self.place(anchor) + low, middle - low + 1, high - middle)
            return direction
        direction = self.reverse(anchor, direction, low, middle)
        direction = self.reverse(anchor, direction, middle + 1, high)
        return self.reverse(anchor, direction, low, high)

    def has_edges_of(self, other: "Tour") -> bool:
        """Tell whether two tours are the same cycle, wherever they start."""
        if self.length != other.length:
            return False
        for place in range(len(self.order)):
            if not self.leads_to(other.at(place - 1), other.at(place)):
                return False
        return True

    @compiled(inline=False)
    def _reverse_directed(self, start: int, count: int) -> None:
        start = self.wrap(start)
        for place in range(start - 1, start + count):
            self.length -= self.metric.distance(self.at(place), self.at(place + 1))
        _mirror(self.order, self.places, start, count)
        for place in range(start - 1, start + count):
            self._join(self.at(place), self.at(place + 1))
        self.meter.add(50 + 12 * count)

    @compiled(inline=False)
    def _exchange_directed(self, start: int, first: int, second: int) -> None:
        """Swap adjacent stretches of these lengths. Any two of the tour's three give that cycle."""
        start, rest = self.wrap(start), self.metric.size - first - second
        if first > max(second, rest):
            start, first, second = self.wrap(start + first), second, rest
        elif second > rest:
            start, first, second = self.wrap(start - rest), rest, first
        for offset in (0, first, first + second):
            self.length -= self.metric.distance(
                self.at(start + offset - 1), self.at(start + offset)
            )
        _mirror(self.order, self.places, start, first)
        _mirror(self.order, self.places, self.wrap(start + first), second)
        _mirror(self.order, self.places, start, first + second)
        for offset in (0, second, first + second):
            self._join(self.at(start + offset - 1), self.at(start + offset))
        self.meter.add(50 + 3 * (first + second))

    def _join(self, one: int, other: int) -> None:
        self.length += self.metric.distance(one, other)
        self.wake(one)
        self.wake(other)

    def _legs(self, place: int) -> int:
        city, metric = self.at(place), self.metric
        return metric.distance(self.at(place - 1), city) + metric.distance(city, self.at(place + 1))


@compiled(inline=True)
def _wake(awake: np.ndarray, city: int) -> None:
    for level in range(_LEVELS):
        awake[np.uint64(city >> 6), level] |= np.uint64(1) << np.uint64(city & 63)


@compiled
def _mirror(order: np.ndarray, places: np.ndarray, start: int, count: int) -> None:
    """Reverse `count` cities from the place `start`, in runs that need no test for wrapping."""
    size, swaps = len(order), count // 2
    left, right = start, (start + count - 1) % size
    while swaps:
        run = min(swaps, size - left, right + 1)
        for offset in range(run):
            low, high = np.uint64(left + offset), np.uint64(right - offset)
            one, other = order[low], order[high]
            order[low], order[high] = other, one
            places[other], places[one] = low, high
        swaps -= run
        left = 0 if left + run == size else left + run
        right = size - 1 if right < run else right - run
