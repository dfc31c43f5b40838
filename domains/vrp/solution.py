"""Routes as linked rings, with the times that make a test of a move O(1) (Savelsbergh 1985)."""

import math

import numpy as np

from domains.vrp.garage import Garage
from domains.vrp.network import Network
from hyflex import Rng, Solution, compiled
from hyflex.kit import Meter

# The route of a customer that has been removed.
NOWHERE = 0


class Plan(Solution):
    """Each route is a ring through its own copy of the depot, whose number names the route.

    Attributes
    ----------
    routes, ranks
        All depots, with the `count` that have customers first; and each one's index there.
    rooms
        What each route's vehicle can still carry.
    legs
        The distance from a stop to the following one. `length` is their sum, in fixed point.
    lengths, weighted_length
        Where unit costs differ: each route's length, and their sum by share of the highest cost.
    departures, deadlines
        The earliest time to leave a stop, and the latest arrival that keeps the rest on time.
    awake
        Whether a stop's legs have changed since the local search last looked at it.
    """

    def __init__(self, network: Network, meter: Meter) -> None:
        self.network = network
        self.meter = meter
        self.count = 0
        self.length = self.weighted_length = 0
        self.garage = Garage(network.kinds)
        stops = np.arange(len(network.places), dtype=np.uint32)
        self.routes = stops[network.size + 1 :].copy()
        self.ranks = stops.astype(np.int32) - (network.size + 1)
        self.route_of = np.where(stops > network.size, stops, NOWHERE)
        self.following = stops.copy()
        self.preceding = stops.copy()
        self.legs = np.zeros(len(stops))
        self.departures = network.ready.copy()
        self.deadlines = network.due.copy()
        self.rooms = network.kinds.capacity[network.kind_of]
        self.lengths = np.zeros(len(stops) * network.has_unit_costs, np.int64)
        self.sizes = np.zeros(len(stops), np.int32)
        self.awake = np.zeros(len(stops), np.bool_)

    def cost(self) -> float:
        """Return the objective."""
        kinds = self.network.kinds
        length = self.weighted_length if self.network.has_unit_costs else self.length
        return self.garage.cost + kinds.most_unit_cost * length / self.network.scale

    def random_route(self, rng: Rng) -> int:
        """Return one of the routes in use."""
        return self.routes[rng.integers(self.count)]

    def spare_route(self, kind: int) -> int:
        """Return an empty route for a kind of vehicle, or NOWHERE."""
        spare = self.garage.spare(kind)
        return NOWHERE if spare < 0 else self.network.size + 1 + spare

    @compiled(inline=True)
    def saving(self, route: int) -> float:
        """Return what the cost falls by, apart from the driving, when a route is given up."""
        kind = self.network.kind_of[route]
        return self.garage.price(kind, self.garage.used[kind])

    def ahead(self, stop: int, steps: int) -> int:
        """Return the stop that is `steps` further on."""
        for _ in range(steps):
            stop = self.following[stop]
        return stop

    @compiled(inline=True)
    def has_room(self, route: int, load: int) -> bool:
        """Tell whether a route can carry so much more."""
        return load <= self.rooms[route]

    @compiled(inline=True)
    def can_reach(self, stop: int, time: float, target: int) -> bool:
        """Tell whether leaving `stop` at `time` keeps `target` and all after it on time."""
        return time + self.network.time(stop, target) <= self.deadlines[target]

    def drive(self, stop: int, time: float, first: int, last: int) -> float:
        """Leave `stop` at `time`, serve the string `first` to `last`, and return the time then."""
        network = self.network
        time = network.leave(first, time + network.time(stop, first))
        while first != last and time < math.inf:
            time = network.leave(self.following[first], time + self._travel_from(first))
            first = self.following[first]
        return time

    def load_of(self, first: int, last: int) -> int:
        """Return the demand of the string from `first` to `last`."""
        load = self.network.demand[first]
        while first != last:
            first = self.following[first]
            load += self.network.demand[first]
        return load

    @compiled(inline=False)
    def insert(self, customer: int, before: int) -> None:
        """Put an unserved customer after a stop."""
        route, after = self.route_of[before], self.following[before]
        length = self.length
        self.link(before, customer)
        self.link(customer, after)
        self._lengthen(route, self.length - length)
        self.route_of[customer] = route
        self._resize(route, self.sizes[route] + 1, self.network.demand[customer])
        self._set_departure(customer)
        self._set_deadline(customer)
        self._spread_times(before, after)

    @compiled(inline=False)
    def remove(self, customer: int) -> None:
        """Leave a customer unserved."""
        route, length = self.route_of[customer], self.length
        before, after = self.preceding[customer], self.following[customer]
        self.link(before, after)
        self.link(customer, customer)
        self._lengthen(route, self.length - length)
        self.route_of[customer] = NOWHERE
        self._resize(route, self.sizes[route] - 1, -self.network.demand[customer])
        self._spread_times(before, after)

    def link(self, stop: int, after: int) -> None:
        """Make one stop follow another. A move that is made of links ends with `refresh_route`."""
        network, leg = self.network, self.network.distance(stop, after)
        self.length += network.fixed_point(leg) - network.fixed_point(self.legs[stop])
        self.legs[stop] = leg
        self.following[stop], self.preceding[after] = after, stop
        if not (self.awake[stop] and self.awake[after]):
            self.awake[stop] = self.awake[after] = True

    @compiled(inline=False)
    def refresh_route(self, route: int) -> None:
        """Work out a route's members, load and times from its links."""
        network, size, load = self.network, 0, 0
        stop, length = self.following[route], network.fixed_point(self.legs[route])
        while stop != route:
            self.route_of[stop] = route
            size, load = size + 1, load + network.demand[stop]
            if network.has_unit_costs:
                length += network.fixed_point(self.legs[stop])
            if network.has_times:
                self._set_departure(stop)
            stop = self.following[stop]
        for _ in range(size if network.has_times else 0):
            stop = self.preceding[stop]
            self._set_deadline(stop)
        capacity = network.kinds.capacity[network.kind_of[route]]
        self._resize(route, size, load - (capacity - self.rooms[route]))
        if network.has_unit_costs:
            self._lengthen(route, length - self.lengths[route])
        self.meter.add(10 * size)

    def refresh(self) -> None:
        """Work out everything else from `following`."""
        for stop in range(1, len(self.following)):
            self.link(stop, self.following[stop])
        for route in range(self.network.size + 1, len(self.following)):
            self.refresh_route(route)

    def has_routes_of(self, other: "Plan") -> bool:
        """Tell whether two plans have the same routes, in any order."""
        if self.length != other.length:
            return False
        depot, kind_of = self.network.size + 1, self.network.kind_of
        for customer in range(1, depot):
            own, theirs = self.following[customer], other.following[customer]
            if min(own, depot) != min(theirs, depot) or kind_of[own] != kind_of[theirs]:
                return False
        return True

    def _resize(self, route: int, size: int, added_load: int) -> None:
        """Set a route's size, and move it among the used or the spare ones."""
        if (size == 0) != (self.sizes[route] == 0):
            border = self.count if size else self.count - 1
            self.count += 1 if size else -1
            other, rank = self.routes[border], self.ranks[route]
            self.routes[border], self.routes[rank] = route, other
            self.ranks[route], self.ranks[other] = border, rank
            self.garage.set_used(
                route - self.network.size - 1, self.network.kind_of[route], size > 0
            )
        self.sizes[route] = size
        self.rooms[route] -= added_load

    @compiled(inline=True)
    def _lengthen(self, route: int, added: int) -> None:
        network = self.network
        if network.has_unit_costs:
            share, old = (
                network.unit_cost(route) / network.kinds.most_unit_cost,
                self.lengths[route],
            )
            self.lengths[route] = old + added
            self.weighted_length += int(share * (old + added)) - int(share * old)

    @compiled(inline=True)
    def _travel_from(self, stop: int) -> float:
        return self.network.travel(stop, self.following[stop], self.legs[stop])

    def _spread_times(self, before: int, after: int) -> None:
        """Update the times on either side of a change, until a time window absorbs it."""
        if not self.network.has_times:
            self.meter.add(30)
            return
        updates = 0
        while self.network.is_customer(after) and self._set_departure(after):
            after, updates = self.following[after], updates + 1
        while self.network.is_customer(before) and self._set_deadline(before):
            before, updates = self.preceding[before], updates + 1
        self.meter.add(40 + 4 * updates)

    @compiled(inline=True)
    def _set_departure(self, customer: int) -> bool:
        before, old = self.preceding[customer], self.departures[customer]
        start = max(
            self.departures[before] + self._travel_from(before), self.network.ready[customer]
        )
        self.departures[customer] = new = start + self.network.service[customer]
        return new != old

    @compiled(inline=True)
    def _set_deadline(self, customer: int) -> bool:
        network, old = self.network, self.deadlines[customer]
        leave_by = self.deadlines[self.following[customer]] - self._travel_from(customer)
        new = min(leave_by - network.service[customer], network.due[customer])
        self.deadlines[customer] = new
        return new != old
