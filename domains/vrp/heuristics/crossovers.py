"""HyFlex's crossovers: the child takes whole routes from both parents, and the rest is inserted."""

from typing import TYPE_CHECKING

import numpy as np

from domains.vrp.solution import Plan
from hyflex import Compiled, Rng, arrays, compiled

if TYPE_CHECKING:
    from domains.vrp.domain import VRP

_NEITHER, _OWN, _PARTNER = range(3)


class Inheritance(Compiled):
    """Which parent each customer's route comes from."""

    def __init__(self, size: int) -> None:
        self.origins = np.zeros(size + 1, np.int8)
        # The routes of both parents: the plan's ranks first, and then the partner's.
        self.order = np.zeros(2 * size, np.int32)
        self.keys = np.zeros(2 * size)

    def offer(self, parent: Plan, route: int, origin: int) -> None:
        """Take a parent's route, unless it shares a customer with one that has been taken."""
        customer = parent.following[route]
        while customer != route:
            if self.origins[customer] != _NEITHER:
                return
            customer = parent.following[customer]
        for _ in range(parent.sizes[route]):
            customer = parent.following[customer]
            self.origins[customer] = origin

    def list_rest(self, domain: "VRP", parent: Plan) -> None:
        """Let the customers on no route that was taken wait, in a parent's order."""
        domain.pool.begin()
        for route in parent.routes[: parent.count]:
            customer = parent.following[route]
            while customer != route:
                if self.origins[customer] == _NEITHER:
                    domain.pool.add(customer)
                customer = parent.following[customer]

    @compiled(inline=False)
    def make_child(self, domain: "VRP", plan: Plan, partner: Plan, rng: Rng) -> None:
        """Turn the plan into the child."""
        self.list_rest(domain, partner if rng.integers(2) else plan)
        for customer in range(1, len(self.origins)):
            if self.origins[customer] != _OWN:
                plan.remove(customer)
        for route in partner.routes[: partner.count]:
            if self.origins[partner.following[route]] == _PARTNER:
                _copy_route(plan, partner, route)
        domain.pool.insert_all(domain, plan, 0.0, rng)
        arrays.fill(self.origins, _NEITHER)
        domain.add_work(len(self.origins) / 100 + domain.meter.take())


def mix_routes(self: "VRP", plan: Plan, partner: Plan, rng: Rng) -> None:
    """Keep a random share of one parent's routes, and those of the other that fit beside them."""
    share, is_own_first = 0.26 + 0.49 * rng.random(), rng.integers(2) == 1
    for is_own in (is_own_first, not is_own_first):
        parent = plan if is_own else partner
        for route in parent.routes[: parent.count]:
            if is_own != is_own_first or rng.random() < share:
                self.inheritance.offer(parent, route, _OWN if is_own else _PARTNER)
    self.inheritance.make_child(self, plan, partner, rng)


def keep_longest_routes(self: "VRP", plan: Plan, partner: Plan, rng: Rng) -> None:
    """Keep the routes of both parents that fit beside each other, most customers first."""
    inheritance = self.inheritance
    order = inheritance.order[: plan.count + partner.count]
    for index in range(len(order)):
        parent, route = _route_of_either(plan, partner, index)
        order[index], inheritance.keys[index] = index, rng.random() - parent.sizes[route]
    arrays.sort_by_key(order, inheritance.keys)
    for index in order:
        parent, route = _route_of_either(plan, partner, index)
        inheritance.offer(parent, route, _OWN if index < plan.count else _PARTNER)
    inheritance.make_child(self, plan, partner, rng)


@compiled
def _route_of_either(plan: Plan, partner: Plan, index: int) -> tuple[Plan, int]:
    if index < plan.count:
        return plan, plan.routes[index]
    return partner, partner.routes[index - plan.count]


@compiled
def _copy_route(plan: Plan, parent: Plan, route: int) -> None:
    last = depot = plan.spare_route()
    customer = parent.following[route]
    while customer != route:
        plan.link(last, customer)
        last, customer = customer, parent.following[customer]
    plan.link(last, depot)
    plan.refresh_route(depot)
