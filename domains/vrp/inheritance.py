"""The routes that a child takes from its parents."""

import numpy as np

from domains.vrp.insertion import Pool
from domains.vrp.solution import Plan
from hyflex import Compiled, CompiledDomain, Rng, arrays, compiled

_NEITHER, OWN, PARTNER = range(3)


class Inheritance(Compiled):
    """Which parent each customer's route comes from."""

    def __init__(self, size: int, pool: Pool) -> None:
        self.pool = pool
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

    def list_rest(self, parent: Plan) -> None:
        """Let the customers on no route that was taken wait, in a parent's order."""
        self.pool.begin()
        for route in parent.routes[: parent.count]:
            customer = parent.following[route]
            while customer != route:
                if self.origins[customer] == _NEITHER:
                    self.pool.add(customer)
                customer = parent.following[customer]

    @compiled(inline=False)
    def make_child(self, domain: CompiledDomain, plan: Plan, partner: Plan, rng: Rng) -> None:
        """Turn the plan into the child."""
        plan.meter.start()
        self.list_rest(partner if rng.integers(2) else plan)
        for customer in range(1, len(self.origins)):
            if self.origins[customer] != OWN:
                plan.remove(customer)
        for route in partner.routes[: partner.count]:
            if self.origins[partner.following[route]] == PARTNER:
                self._copy_route(plan, partner, route)
        self.pool.insert_all(domain, plan, 0.0, rng)
        arrays.fill(self.origins, _NEITHER)
        plan.meter.add(10 * len(self.origins))
        plan.meter.report(domain)

    def _copy_route(self, plan: Plan, parent: Plan, route: int) -> None:
        """Give a route to a vehicle of the same kind. If none is left, its customers wait."""
        kind, customer = plan.network.kind_of[route], parent.following[route]
        if plan.garage.is_exhausted(kind):
            while customer != route:
                self.pool.add(customer)
                customer = parent.following[customer]
            return
        last = depot = plan.spare_route(kind)
        while customer != route:
            plan.link(last, customer)
            last, customer = customer, parent.following[customer]
        plan.link(last, depot)
        plan.refresh_route(depot)
