"""Taillard's fast ant system (Dokeroglu and Cosar 2016, section 3.5.3)."""

from typing import TYPE_CHECKING

import numpy as np

import hyflex
from domains.qap.search import SCALAR
from domains.qap.solution import Assignment

if TYPE_CHECKING:
    from domains.qap.domain import QAP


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


def fast_ant_system(
    domain: "QAP",
    solution: Assignment,
    rng: hyflex.Rng,
    iterations: float,
    reinforcement: float,
    increment: float,
) -> None:
    """Let ants build and improve solutions, on trails that favour the best so far.

    An ant that only finds the best again clears the trails to a higher level, which weakens the
    pull of the best. One that finds a better solution clears them to the first level.
    """
    search, trails, walk = domain.search, domain.trails, domain.search.walk
    search.begin(domain, solution)
    level = first_level = max(1.0, increment * search.size)
    reward = max(1.0, reinforcement * search.size)
    trails.reset(level)
    for _ in range(max(1, int(iterations * search.size))):
        if search.is_late:
            break
        _build(domain, rng)
        _improve(domain, rng)
        if walk.offer_to(solution):
            level = first_level
            trails.reset(level)
        elif _is_at(domain, solution):
            level += 1
            trails.reset(level)
            continue
        for facility in range(search.size):
            trails.strength[facility, walk.locations[facility]] += level
            trails.strength[facility, solution.locations[facility]] += reward
    search.end(domain)


@hyflex.compiled
def _is_at(domain: "QAP", solution: Assignment) -> bool:
    for facility in range(domain.search.size):
        if domain.search.walk.locations[facility] != solution.locations[facility]:
            return False
    return True


@hyflex.compiled
def _build(domain: "QAP", rng: hyflex.Rng) -> None:
    """Give each facility in turn a free location, with a chance in proportion to its trail.

    The free locations are those of the facilities whose turn has not come.
    """
    search, trails, locations = domain.search, domain.trails, domain.search.walk.locations
    trails.shuffle(rng)
    for turn in range(search.size - 1):
        if search.is_late:
            return
        facility, total = trails.order[turn], 0.0
        for waiting in range(turn, search.size):
            total += trails.strength[facility, locations[trails.order[waiting]]]
        rest, location = total * rng.random(), locations[facility]
        for waiting in range(turn, search.size):
            location = locations[trails.order[waiting]]
            rest -= trails.strength[facility, location]
            if rest < 0:
                break
        search.walk.place(facility, location)
        search.spend(domain, search.per_swap + SCALAR * search.size // 2)


@hyflex.compiled
def _improve(domain: "QAP", rng: hyflex.Rng) -> None:
    """Make each improving swap as it is met, in a random order, until there is none."""
    search, walk, order = domain.search, domain.search.walk, domain.trails.order
    domain.trails.shuffle(rng)
    cost_before = walk.cost + 1
    while walk.cost < cost_before:
        cost_before = walk.cost
        for first in range(search.size):
            for second in range(first):
                if walk.delta(order[first], order[second]) < 0 and not search.is_late:
                    walk.swap(order[first], order[second])
                    search.spend(domain, search.per_swap)
        search.spend(domain, SCALAR * search.size**2 // 2)
