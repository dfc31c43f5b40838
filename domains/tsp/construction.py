"""The first tour: by nearest neighbour, or along Hilbert's curve if there are many cities."""

import numpy as np

from domains.tsp.fixed_edges import NO_CITY
from domains.tsp.neighbours import UNREACHABLE
from domains.tsp.solution import Tour
from domains.tsp.workspace import Workspace
from hyflex import Rng, arrays, compiled


@compiled
def build_tour(domain: Workspace, tour: Tour, rng: Rng) -> None:
    """Make a first tour, which has all fixed edges."""
    if len(domain.curve):
        _follow_curve(domain, tour, rng)
    else:
        _nearest_neighbour(domain, tour, rng)
    if domain.metric.fixed.count:
        _take_fixed_paths(domain, tour)
    domain.meter.report(domain)


@compiled
def _follow_curve(domain: Workspace, tour: Tour, rng: Rng) -> None:
    order, start = arrays.edit(tour.order), rng.integers(len(tour.order))
    for place in range(len(order)):
        order[place] = domain.curve[tour.wrap(start + place)]
    tour.refresh()
    domain.meter.add(20 * len(order))


@compiled
def _take_fixed_paths(domain: Workspace, tour: Tour) -> None:
    """Put each path of fixed edges, whole, where its first city stands."""
    fixed, order, place = domain.metric.fixed, domain.ring.order, 0
    for head in tour.order:
        city = np.int32(head if fixed.heads[head] == head else NO_CITY)
        while city != NO_CITY and place < len(order):
            order[place], city, place = city, fixed.following[city], place + 1
    tour.adopt(order)


@compiled
def _nearest_neighbour(domain: Workspace, tour: Tour, rng: Rng) -> None:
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
    domain.meter.add(50 * len(tour.order))


@compiled
def _nearest_left(domain: Workspace, tour: Tour, place: int) -> int:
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
