"""The local searches: passes over the cities whose edges have changed (Bentley 1992)."""

from typing import Protocol

import numpy as np

from domains.tsp.solution import Tour
from domains.tsp.workspace import Workspace
from hyflex import Rng, arrays, compiled

# A call on a large, poor tour returns early. The cities that it did not reach stay awake.
_NANOSECONDS_PER_PASS = 2_500_000


class Neighbourhood(Protocol):
    """A neighbourhood of tours."""

    level: int

    def improve(self, tour: Tour, city: int) -> bool:
        """Make a move at `city` that shortens the tour, and tell whether there was one."""


@compiled
def fifth(strength: float) -> int:
    """Return HyFlex's band for a strength: 1 below 0.2, and so on to 5 from 0.8."""
    return 1 + (strength >= 0.2) + (strength >= 0.4) + (strength >= 0.6) + (strength >= 0.8)


@compiled(inline=False)
def descend(domain: Workspace, tour: Tour, neighbourhood: Neighbourhood, depth: float) -> None:
    """Make up to 10 to 50 passes, by the depth. A pass with no gain is the last."""
    passes = 10 * fifth(depth)
    domain.meter.start(passes * _NANOSECONDS_PER_PASS)
    for _ in range(passes):
        before = tour.length
        if not _make_pass(domain, tour, neighbourhood) or tour.length == before:
            break
    domain.meter.report(domain)


@compiled
def _make_pass(domain: Workspace, tour: Tour, neighbourhood: Neighbourhood) -> bool:
    """Look at each city that is awake. Tell whether the call may go on."""
    for word in range(len(tour.awake)):
        waiting = tour.awake[word, neighbourhood.level]
        while waiting:
            city = 64 * word + arrays.trailing_zeros(waiting)
            waiting &= waiting - np.uint64(1)
            if domain.metric.is_directed:
                has_gained = domain.stretch_swap.improve(tour, city)
            else:
                has_gained = neighbourhood.improve(tour, city)
            if not has_gained:
                tour.rest(city, neighbourhood.level)
            if domain.meter.is_spent(domain):
                return False
    return True


def two_opt(self: Workspace, tour: Tour, rng: Rng) -> None:
    """2-opt on the 8 nearest neighbours, making the first move that gains at each city."""
    descend(self, tour, self.first_reversal, self.depth_of_search)


def best_two_opt(self: Workspace, tour: Tour, rng: Rng) -> None:
    """2-opt on the 8 nearest neighbours, making the best move at each city."""
    descend(self, tour, self.best_reversal, self.depth_of_search)


def three_opt(self: Workspace, tour: Tour, rng: Rng) -> None:
    """3-opt on the 8 nearest neighbours, making the first move that gains at each city."""
    descend(self, tour, self.short_chain, self.depth_of_search)


def or_opt(self: Workspace, tour: Tour, rng: Rng) -> None:
    """Move stretches of up to three cities beside a neighbour, and make 2-opt moves (Or 1976)."""
    descend(self, tour, self.relocation, self.depth_of_search)


def lin_kernighan(self: Workspace, tour: Tour, rng: Rng) -> None:
    """Chain 3-opt moves for as long as they may still pay (Lin and Kernighan 1973)."""
    descend(self, tour, self.long_chain, self.depth_of_search)
