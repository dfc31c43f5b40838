"""Removing customers, finding their cheapest places, and undoing both."""

import math

import numpy as np

from domains.vrp.instance import ROUTE_COST
from domains.vrp.solution import NOWHERE, Plan
from hyflex import Compiled, CompiledDomain, Rng, compiled

_INSERTIONS_BETWEEN_CHECKS = 32


@compiled(inline=False)
def cheapest_place(plan: Plan, customer: int, blink: float, rng: Rng) -> tuple[int, float]:
    """Return the stop to put a customer after, or NOWHERE, and the distance that this adds.

    Each place is overlooked with the probability `blink`.
    """
    network = plan.network
    demand, due = network.demand[customer], network.due[customer]
    soonest = network.ready[customer] + network.service[customer]
    # Only a stretch of each route suits the time window. Walk to it from the nearer end.
    is_early = soonest + due <= network.ready[0] + network.due[0]
    best, least, passed, tried = NOWHERE, math.inf, 0, 0
    for route in plan.routes[: plan.count]:
        if not plan.has_room(route, demand):
            continue
        before = route
        if is_early:
            while plan.deadlines[plan.following[before]] < soonest:
                before, passed = plan.following[before], passed + 1
        else:
            before = plan.preceding[route]
            while before != route and plan.deadlines[before] >= soonest:
                before, passed = plan.preceding[before], passed + 1
        inward = network.distance(before, customer)
        while plan.departures[before] <= due:
            after = plan.following[before]
            outward = network.distance(customer, after)
            detour = inward + outward - plan.legs[before]
            if detour < least:
                leaving = network.leave(customer, plan.departures[before] + inward)
                if leaving + outward <= plan.deadlines[after] and rng.random() >= blink:
                    best, least = before, detour
            tried += 1
            if after == route:
                break
            before, inward = after, outward
    plan.meter.add(2 * (plan.count + passed) + 5 * tried)
    return best, least


class Pool(Compiled):
    """The `count` customers that wait for a place, and a log of the changes since `begin`."""

    def __init__(self, size: int) -> None:
        self.customers = np.zeros(size, np.int32)
        self.count = 0
        # A customer, and the stop that it was removed after, or NOWHERE if it was inserted.
        self.log = np.zeros((2 * size, 2), np.int32)
        self.logged = 0

    def begin(self) -> None:
        """Start a move, with nobody waiting."""
        self.count = self.logged = 0

    def add(self, customer: int) -> None:
        """Let an unserved customer wait."""
        self.customers[self.count] = customer
        self.count += 1

    def remove(self, plan: Plan, customer: int) -> None:
        """Take a customer out of its route, to wait."""
        self._note(customer, plan.preceding[customer])
        plan.remove(customer)
        self.add(customer)

    def insert(self, plan: Plan, customer: int, before: int) -> None:
        """Serve a customer after a stop."""
        self._note(customer, NOWHERE)
        plan.insert(customer, before)

    @compiled(inline=False)
    def insert_all(self, domain: CompiledDomain, plan: Plan, blink: float, rng: Rng) -> None:
        """Put each customer in turn where it costs least, which may be on a new route."""
        is_late = False
        for index in range(self.count):
            customer, before = self.customers[index], NOWHERE
            if (index + 1) % _INSERTIONS_BETWEEN_CHECKS == 0:
                is_late = domain.out_of_time()
            if not is_late:
                before, detour = cheapest_place(plan, customer, blink, rng)
                if detour > ROUTE_COST + 2 * plan.network.from_depot[customer]:
                    before = NOWHERE
            self.insert(plan, customer, plan.spare_route() if before == NOWHERE else before)
        self.count = 0

    @compiled(inline=False)
    def undo(self, plan: Plan) -> None:
        """Take back all removals and insertions since `begin`."""
        for index in range(self.logged - 1, -1, -1):
            customer, before = self.log[index, 0], self.log[index, 1]
            if before == NOWHERE:
                plan.remove(customer)
            else:
                plan.insert(customer, before)
        self.begin()

    def _note(self, customer: int, before: int) -> None:
        self.log[self.logged, 0], self.log[self.logged, 1] = customer, before
        self.logged += 1
