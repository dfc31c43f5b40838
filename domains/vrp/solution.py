"""Routes as linked rings, with the times that make a test of a move O(1) (Savelsbergh 1985)."""

import math

import numpy as np

from domains.common.meter import Meter
from domains.vrp.instance import ROUTE_COST
from domains.vrp.network import Network
from hyflex import Rng, Solution, compiled

# The route of a customer that has been removed.
NOWHERE = 0


class Plan(Solution):
    """Each route is a ring through its own copy of the depot, whose number names the route.

    Attributes
    ----------
    routes, ranks
        All depots, with the `count` that have customers first; and each one's index there.
    legs
        The distance from a stop to the following one. `length` is their sum, in fixed point.
    departures, deadlines
        The earliest time to leave a stop, and the latest arrival that keeps the rest on time.
    awake
        Whether a stop's legs have changed since the local search last looked at it.
    """

    def __init__(self, network: Network, meter: Meter) -> None:
        self.network = network
        self.meter = meter
        self.count = 0
        self.length = 0
        stops = np.arange(len(network.points), dtype=np.uint32)
        self.routes = stops[network.size + 1 :].copy()
        self.ranks = stops.astype(np.int32) - (network.size + 1)
        self.route_of = np.where(stops > network.size, stops, NOWHERE)
        self.following = stops.copy()
        self.preceding = stops.copy()
        self.legs = np.zeros(len(stops))
        self.departures = network.ready.copy()
        self.deadlines = network.due.copy()
        self.loads = np.zeros(len(stops), np.int64)
        self.sizes = np.zeros(len(stops), np.int32)
        self.awake = np.zeros(len(stops), np.bool_)

    def cost(self) -> float:
        """Return the objective."""
        return ROUTE_COST * self.count + self.length / self.network.scale

    def random_route(self, rng: Rng) -> int:
        """Return one of the routes in use."""
        return self.routes[rng.integers(self.count)]

    def spare_route(self) -> int:
        """Return an empty route. There is one whenever a customer is unserved."""
        return self.routes[self.count]

    def ahead(self, stop: int, steps: int) -> int:
        """Return the stop that is `steps` further on."""
        for _ in range(steps):
            stop = self.following[stop]
        return stop

    @compiled(inline=True)
    def has_room(self, route: int, load: int) -> bool:
        """Tell whether a route can carry so much more."""
        return self.loads[route] + load <= self.network.capacity

    @compiled(inline=True)
    def can_reach(self, stop: int, time: float, target: int) -> bool:
        """Tell whether leaving `stop` at `time` keeps `target` and all after it on time."""
        return time + self.network.distance(stop, target) <= self.deadlines[target]

    def drive(self, stop: int, time: float, first: int, last: int) -> float:
        """Leave `stop` at `time`, serve the string `first` to `last`, and return the time then."""
        network = self.network
        time = network.leave(first, time + network.distance(stop, first))
        while first != last and time < math.inf:
            time = network.leave(self.following[first], time + self.legs[first])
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
        self.link(before, customer)
        self.link(customer, after)
        self.route_of[customer] = route
        self._resize(route, self.sizes[route] + 1, self.network.demand[customer])
        self._set_departure(customer)
        self._set_deadline(customer)
        self._spread_times(before, after)

    @compiled(inline=False)
    def remove(self, customer: int) -> None:
        """Leave a customer unserved."""
        route = self.route_of[customer]
        before, after = self.preceding[customer], self.following[customer]
        self.link(before, after)
        self.link(customer, customer)
        self.route_of[customer] = NOWHERE
        self._resize(route, self.sizes[route] - 1, -self.network.demand[customer])
        self._spread_times(before, after)

    def link(self, stop: int, after: int) -> None:
        """Make one stop follow another. A move that is made of links ends with `refresh_route`."""
        leg, scale = self.network.distance(stop, after), self.network.scale
        self.length += int(leg * scale) - int(self.legs[stop] * scale)
        self.legs[stop] = leg
        self.following[stop], self.preceding[after] = after, stop
        if not (self.awake[stop] and self.awake[after]):
            self.awake[stop] = self.awake[after] = True

    @compiled(inline=False)
    def refresh_route(self, route: int) -> None:
        """Work out a route's members, load and times from its links."""
        size = load = 0
        stop = self.following[route]
        while stop != route:
            self.route_of[stop] = route
            self._set_departure(stop)
            size, load = size + 1, load + self.network.demand[stop]
            stop = self.following[stop]
        for _ in range(size):
            stop = self.preceding[stop]
            self._set_deadline(stop)
        self._resize(route, size, load - self.loads[route])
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
        depot = self.network.size + 1
        for customer in range(1, depot):
            if min(self.following[customer], depot) != min(other.following[customer], depot):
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
        self.sizes[route] = size
        self.loads[route] += added_load

    def _spread_times(self, before: int, after: int) -> None:
        """Update the times on either side of a change, until a time window absorbs it."""
        updates = 0
        while self.network.is_customer(after) and self._set_departure(after):
            after, updates = self.following[after], updates + 1
        while self.network.is_customer(before) and self._set_deadline(before):
            before, updates = self.preceding[before], updates + 1
        self.meter.add(40 + 4 * updates)

    @compiled(inline=True)
    def _set_departure(self, customer: int) -> bool:
        before, old = self.preceding[customer], self.departures[customer]
        start = max(self.departures[before] + self.legs[before], self.network.ready[customer])
        self.departures[customer] = new = start + self.network.service[customer]
        return new != old

    @compiled(inline=True)
    def _set_deadline(self, customer: int) -> bool:
        network, old = self.network, self.deadlines[customer]
        leave_by = self.deadlines[self.following[customer]] - self.legs[customer]
        new = min(leave_by - network.service[customer], network.due[customer])
        self.deadlines[customer] = new
        return new != old
