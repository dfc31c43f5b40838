"""The 2-opt and Or-opt neighbourhoods."""

from domains.tsp.neighbours import Neighbours
from domains.tsp.solution import OR_OPT, TWO_OPT, Tour
from hyflex import Compiled

_LONGEST_STRETCH = 3


class Reversal(Compiled):
    """2-opt moves that swap an edge of a city for a shorter one to a neighbour."""

    def __init__(self, neighbours: Neighbours, *, takes_first: bool) -> None:
        self.level = TWO_OPT
        self.neighbours = neighbours
        self.takes_first = takes_first

    def improve(self, tour: Tour, city: int) -> bool:
        """Make the first or the best move that gains, and tell whether there was one."""
        metric, neighbours = tour.metric, self.neighbours
        best_gain = best_direction = best_other = 0
        for direction in (1, -1):
            following = tour.step(city, direction)
            removed = metric.distance(city, following)
            for rank in range(neighbours.counts[city]):
                gain = removed - neighbours.lengths[city, rank]
                if gain <= 0 or (best_gain and self.takes_first):
                    break
                other = neighbours.cities[city, rank]
                beyond = tour.step(other, direction)
                gain += metric.distance(other, beyond) - metric.distance(following, beyond)
                if gain > best_gain:
                    best_gain, best_direction, best_other = gain, direction, other
        tour.meter.add(50)
        if best_gain:
            steps = tour.steps_between(city, best_other, best_direction)
            tour.reverse(city, best_direction, 1, steps)
        return best_gain > 0


class Relocation(Compiled):
    """Or-opt moves: a stretch that starts at a city goes beside a neighbour, either way round."""

    def __init__(self, neighbours: Neighbours) -> None:
        self.level = OR_OPT
        self.neighbours = neighbours
        self.reversal = Reversal(neighbours, takes_first=False)

    def improve(self, tour: Tour, city: int) -> bool:
        """Make the first move that gains, and tell whether there was one."""
        if self.reversal.improve(tour, city):
            return True
        tour.meter.add(150)
        for count in range(1, min(_LONGEST_STRETCH, len(tour.order) - 3) + 1):
            for direction in (1, -1):
                if self._relocate(tour, city, direction, count):
                    return True
        return False

    def _relocate(self, tour: Tour, city: int, direction: int, count: int) -> bool:
        metric, neighbours = tour.metric, self.neighbours
        before, last = tour.step(city, -direction), tour.step(city, direction * (count - 1))
        after = tour.step(last, direction)
        saved = metric.distance(before, city) + metric.distance(last, after)
        saved -= metric.distance(before, after)
        for rank in range(neighbours.counts[city]):
            gain = saved - neighbours.lengths[city, rank]
            if gain <= 0:
                break
            other = neighbours.cities[city, rank]
            steps = tour.steps_between(before, other, direction)
            for side in (1, -1):
                beside = tour.step(other, side * direction)
                # The edge that takes the stretch begins this many steps from `before`.
                start = tour.wrap(steps + min(side, 0))
                total = gain + metric.distance(other, beside) - metric.distance(last, beside)
                if total > 0 and start > count:
                    direction = tour.reverse(before, direction, 1, start)
                    direction = tour.reverse(before, direction, 1, start - count)
                    if side > 0:
                        tour.reverse(before, direction, start - count + 1, start)
                    return True
        return False
