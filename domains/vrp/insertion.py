"""Removing customers, and finding their cheapest places."""

import math

import numpy as np

from domains.vrp.network import SMALL
from domains.vrp.solution import NOWHERE, Plan
from domains.vrp.walks import can_insert, keeps_time
from hyflex import Compiled, CompiledDomain, Rng, compiled


@compiled(inline=False)
def cheapest_place(plan: Plan, customer: int, blink: float, rng: Rng) -> tuple[int, float]:
    """Return the stop to put a customer after, or NOWHERE, and the cost that this adds.

    Each place is overlooked with the probability `blink`. Among very many customers, only the
    places beside its neighbours are tried.
    """
    network = plan.network
    if network.size > SMALL:
        return _cheapest_nearby(plan, customer, blink, rng)
    demand, due = network.demand[customer], network.due[customer]
    soonest = network.ready[customer] + network.service[customer]
    # Only a stretch of each route suits the time window. Walk to it from the nearer end.
    is_early = soonest + due <= network.day_start + network.day_end or due > network.day_end
    best, least, tried = NOWHERE, math.inf, 0
    for route in plan.routes[: plan.count]:
        if not plan.has_room(route, demand):
            continue
        before = _first_place(plan, route, soonest, is_early)
        inward, unit_cost = network.distance(before, customer), network.unit_cost(route)
        while plan.departures[before] <= due:
            after = plan.following[before]
            outward = network.distance(customer, after)
            detour = unit_cost * (inward + outward - plan.legs[before])
            is_better = detour < least and _is_in_time(plan, before, customer, inward, outward)
            if is_better and rng.random() >= blink:
                best, least = before, detour
            tried += 1
            if after == route:
                break
            before = after
            inward = outward if network.is_symmetric else network.distance(before, customer)
    plan.meter.add(8 * plan.count + 5 * tried)
    return best, least


@compiled(inline=True)
def _first_place(plan: Plan, route: int, soonest: float, is_early: bool) -> int:
    """Return the first stop whose successor could still be reached from the time `soonest`."""
    if is_early:
        before = route
        while plan.deadlines[plan.following[before]] < soonest and plan.following[before] != route:
            before = plan.following[before]
        return before
    before = plan.preceding[route]
    while before != route and plan.deadlines[before] >= soonest:
        before = plan.preceding[before]
    return before


@compiled(inline=True)
def _is_in_time(plan: Plan, before: int, customer: int, inward: float, outward: float) -> bool:
    network, after = plan.network, plan.following[before]
    arrival = plan.departures[before] + network.travel(before, customer, inward)
    leaving = network.leave(customer, arrival)
    if leaving + network.travel(customer, after, outward) > plan.deadlines[after]:
        return False
    return not network.needs_walks or keeps_time(plan, before, customer, customer, after)


@compiled
def _cheapest_nearby(plan: Plan, customer: int, blink: float, rng: Rng) -> tuple[int, float]:
    network, best, least = plan.network, NOWHERE, math.inf
    for neighbour in network.nearest[customer]:
        route = plan.route_of[neighbour]
        if route == NOWHERE or not plan.has_room(route, network.demand[customer]):
            continue
        for before in (neighbour, plan.preceding[neighbour]):
            inward = network.distance(before, customer)
            outward = network.distance(customer, plan.following[before])
            detour = network.unit_cost(route) * (inward + outward - plan.legs[before])
            is_better = detour < least and _is_in_time(plan, before, customer, inward, outward)
            if is_better and rng.random() >= blink:
                best, least = before, detour
    plan.meter.add(25 * network.nearest.shape[1])
    return best, least


@compiled(inline=False)
def cheapest_vehicle(plan: Plan, customer: int) -> tuple[int, float]:
    """Return the empty route that serves a customer most cheaply, and that cost. There is one."""
    network, best, least = plan.network, NOWHERE, math.inf
    for kind in range(network.kinds.count):
        route = plan.spare_route(kind)
        if route == NOWHERE:
            continue
        trip = network.distance(route, customer) + network.distance(customer, route)
        price = (
            plan.garage.price(kind, plan.garage.used[kind] + 1) + network.unit_cost(route) * trip
        )
        if price < least and (not network.is_mixed or can_insert(plan, customer, route)):
            best, least = route, price
    plan.meter.add(10 * network.kinds.count)
    return best, least


class Pool(Compiled):
    """The `count` customers that wait for a place."""

    def __init__(self, size: int) -> None:
        self.customers = np.zeros(size, np.int32)
        self.count = 0

    def begin(self) -> None:
        """Start a move, with nobody waiting."""
        self.count = 0

    def add(self, customer: int) -> None:
        """Let an unserved customer wait."""
        self.customers[self.count] = customer
        self.count += 1

    def remove(self, plan: Plan, customer: int) -> None:
        """Take a customer out of its route, to wait."""
        plan.remove(customer)
        self.add(customer)

    def empty_route(self, plan: Plan, route: int) -> None:
        """Let all of a route's customers wait, in their order."""
        while plan.sizes[route]:
            self.remove(plan, plan.following[route])

    @compiled(inline=False)
    def insert_all(self, domain: CompiledDomain, plan: Plan, blink: float, rng: Rng) -> None:
        """Put each customer in turn where it costs least, which may be on a new route.

        Once the run must end, a customer only tries the place after the one before it.
        """
        before = NOWHERE
        for customer in self.customers[: self.count]:
            detour = math.inf
            if not plan.meter.is_late(domain):
                before, detour = cheapest_place(plan, customer, blink, rng)
            elif before != NOWHERE and can_insert(plan, customer, before):
                detour = 0.0
            if detour > plan.network.kinds.least_fixed_cost:
                route, price = cheapest_vehicle(plan, customer)
                before = route if price < detour else before
            plan.insert(customer, before)
            before = customer
        self.count = 0
