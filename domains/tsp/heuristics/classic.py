"""HyFlex's mutations, ruin-recreate and crossovers."""

import numpy as np

from domains.tsp.heuristics.descent import fifth
from domains.tsp.solution import Tour
from domains.tsp.workspace import Workspace
from hyflex import Rng, arrays, compiled
from hyflex.kit import shuffle_places, two_distinct


def move_city(self: Workspace, tour: Tour, rng: Rng) -> None:
    """Move a random city to another random place."""
    size = len(tour.order)
    tour.exchange(rng.integers(size), 1, 1, 1, rng.integers(2, size))
    self.meter.report(self)


def swap_cities(self: Workspace, tour: Tour, rng: Rng) -> None:
    """Swap two random cities."""
    one, other = two_distinct(len(tour.order), rng)
    tour.swap(one, other)


def shuffle(self: Workspace, tour: Tour, rng: Rng) -> None:
    """Shuffle the whole tour."""
    arrays.copy_into(self.ring.order, tour.order)
    rng.shuffle(self.ring.order)
    _adopt(self, tour, self.ring.order)


def shuffle_some(self: Workspace, tour: Tour, rng: Rng) -> None:
    """Shuffle the cities at random places: from 2 of them to all, by the intensity."""
    arrays.copy_into(self.ring.order, tour.order)
    shuffle_places(self.ring.order, self.intensity_of_mutation, self.deck, rng)
    _adopt(self, tour, self.ring.order)


def reverse_stretches(self: Workspace, tour: Tour, rng: Rng) -> None:
    """Make 1 to 4 random 2-opt moves, by the intensity."""
    size = len(tour.order)
    for _ in range(min(4, 1 + int(4 * self.intensity_of_mutation))):
        tour.reverse(rng.integers(size), 1, 1, rng.integers(2, max(3, size - 1)))
    self.meter.report(self)


def reinsert_cities(self: Workspace, tour: Tour, rng: Rng) -> None:
    """Remove 10% to 50% of the cities, by the intensity, and put each back where it adds least."""
    count = 1 + fifth(self.intensity_of_mutation) * (len(tour.order) - 1) // 10
    self.ring.copy(tour)
    for turn in range(count):
        self.ring.remove(self.deck.deal(turn, rng))
    for turn in range(count):
        self.ring.insert_cheaply(self, tour, self.nearest, self.deck.cards[turn])
    _adopt(self, tour, self.ring.unroll(tour.at(0)))


def order_crossover(self: Workspace, tour: Tour, partner: Tour, rng: Rng) -> None:
    """Put a slice of the tour into the partner, where its first city stands (OX)."""
    _adopt(self, tour, self.crossovers.ordered(tour.order, partner.order, rng))


def partially_mapped_crossover(self: Workspace, tour: Tour, partner: Tour, rng: Rng) -> None:
    """Keep a slice in place, and fill the rest in the partner's order (HyFlex's PMX)."""
    _adopt(self, tour, self.crossovers.partially_mapped(tour.order, partner.order, rng))


def precedence_crossover(self: Workspace, tour: Tour, partner: Tour, rng: Rng) -> None:
    """At each place, take the first unused city of a random parent (PPX)."""
    _adopt(self, tour, self.crossovers.precedence(tour.order, partner.order, rng))


def one_point_crossover(self: Workspace, tour: Tour, partner: Tour, rng: Rng) -> None:
    """Keep the start of the tour, and visit the rest in the partner's order."""
    _adopt(self, tour, self.crossovers.one_point(tour.order, partner.order, rng))


@compiled
def _adopt(domain: Workspace, tour: Tour, order: np.ndarray) -> None:
    tour.adopt(order)
    domain.meter.report(domain)
