"""Local double bridges (Martin, Otto and Felten 1991): changes that a chain cannot simply undo."""

from domains.tsp.heuristics.descent import descend
from domains.tsp.solution import Tour
from domains.tsp.workspace import Workspace
from hyflex import Rng, compiled
from hyflex.kit import geometric

_REPAIR_DEPTH = 0.2


def double_bridge(self: Workspace, tour: Tour, rng: Rng) -> None:
    """Swap two stretches around a third. Each has up to 10 to 300 cities, by the intensity."""
    size = len(tour.order)
    longest = min(int(geometric(self.intensity_of_mutation, 10.0, 300.0)), (size - 1) // 3)
    if longest:
        first = 1 + rng.integers(longest)
        second = first + 1 + rng.integers(longest)
        _bridge(tour, rng.integers(size), first, second, second + 1 + rng.integers(longest))
    self.meter.report(self)


def kick_and_repair(self: Workspace, tour: Tour, rng: Rng) -> None:
    """Make one double bridge among nearby cities, and mend the tour there with chains.

    The cities end random walks on the neighbour graph (Applegate, Cook and Rohe 2003). A walk has
    60 to 400 steps, by the intensity.
    """
    steps = int(geometric(self.intensity_of_mutation, 60.0, 400.0))
    anchor = rng.integers(len(tour.order))
    one = tour.steps_between(anchor, _walk(self, anchor, steps, rng), 1)
    two = tour.steps_between(anchor, _walk(self, anchor, steps, rng), 1)
    three = tour.steps_between(anchor, _walk(self, anchor, steps, rng), 1)
    first, last = min(one, two, three), max(one, two, three)
    _bridge(tour, anchor, first, one + two + three - first - last, last)
    self.meter.report(self)
    descend(self, tour, self.long_chain, _REPAIR_DEPTH)


@compiled
def _walk(domain: Workspace, city: int, steps: int, rng: Rng) -> int:
    candidates = domain.candidates
    for _ in range(steps):
        city = candidates.cities[city, rng.integers(candidates.counts[city])]
    domain.meter.add(4 * steps)
    return city


@compiled
def _bridge(tour: Tour, anchor: int, first: int, second: int, third: int) -> None:
    """Turn B C D into D C B, where the three end so many steps from the anchor."""
    if tour.metric.is_directed:
        _bridge_directed(tour, anchor, first, second, third)
        return
    direction = tour.reverse(anchor, 1, 1, first)
    direction = tour.reverse(anchor, direction, first + 1, second)
    direction = tour.reverse(anchor, direction, second + 1, third)
    tour.reverse(anchor, direction, 1, third)


@compiled
def _bridge_directed(tour: Tour, anchor: int, first: int, second: int, third: int) -> None:
    """Do the same by two exchanges, which turn no stretch round."""
    if 0 < first < third:
        tour.exchange(anchor, 1, 1, first, third)
    if first < second < third:
        tour.exchange(anchor, 1, 1, second - first, third - first)
