"""The local search for distances that depend on the direction, where reversals cost much."""

from domains.tsp.neighbours import Neighbours
from domains.tsp.solution import Tour
from hyflex import Compiled, compiled


class StretchSwap(Compiled):
    """The one 3-opt move that turns nothing round: two adjacent stretches change places.

    After the city a, the stretches b to c and d to e become d to e and b to c. The new edges from
    a to d and from c to f, the city after e, both lead to neighbours (Kanellakis and Papadimitriou
    1980).
    """

    def __init__(self, neighbours: Neighbours) -> None:
        self.neighbours = neighbours

    @compiled(inline=False)
    def improve(self, tour: Tour, city: int) -> bool:
        """Make the first move that gains, and tell whether there was one."""
        metric, neighbours, first = tour.metric, self.neighbours, tour.step(city, 1)
        removed = metric.distance(city, first)
        tour.meter.add(20)
        for rank in range(neighbours.counts[city]):
            gain = removed - neighbours.lengths[city, rank]
            if gain <= 0:
                break
            second = neighbours.cities[city, rank]
            last = tour.step(second, -1)
            if self._close(tour, city, last, gain + metric.distance(last, second)):
                return True
        return False

    def _close(self, tour: Tour, city: int, last: int, opened: int) -> bool:
        """Find where the second stretch ends, given the `last` city of the first."""
        metric, neighbours, first = tour.metric, self.neighbours, tour.step(city, 1)
        middle = tour.steps_between(city, last, 1)
        for rank in range(neighbours.counts[last]):
            gain = opened - neighbours.lengths[last, rank]
            if gain <= 0:
                break
            beyond = neighbours.cities[last, rank]
            end = tour.step(beyond, -1)
            high = tour.steps_between(city, end, 1)
            tour.meter.add(8)
            if high > middle and gain + metric.distance(end, beyond) > metric.distance(end, first):
                tour.exchange(city, 1, 1, middle, high)
                return True
        return False
