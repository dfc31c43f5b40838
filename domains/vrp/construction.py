"""The first plan: by HyFlex's noisy rule where that applies, and else by cheapest insertion."""

import math

import numpy as np

from domains.vrp.network import SMALL
from domains.vrp.solution import Plan
from domains.vrp.workspace import Workspace
from hyflex import Rng, compiled


@compiled
def build_routes(domain: Workspace, plan: Plan, rng: Rng) -> None:
    """Serve every customer."""
    network, pool = plan.network, domain.pool
    domain.meter.start()
    pool.begin()
    if network.is_plain and not network.kinds.surplus_cost and network.size <= SMALL:
        for customer in range(1, network.size + 1):
            pool.add(customer)
        _append_noisily(domain, plan, rng)
    else:
        start = rng.integers(network.size)
        for index in range(network.size):
            pool.add(network.curve[(start + index) % network.size])
    pool.insert_all(domain, plan, 0.0, rng)
    domain.meter.report(domain)


@compiled
def _append_noisily(domain: Workspace, plan: Plan, rng: Rng) -> None:
    """Grow one route at a time, until nobody waits or the run must end."""
    pool, last = domain.pool, plan.spare_route(0)
    while pool.count and not domain.meter.is_late(domain):
        waiting = pool.customers[: pool.count]
        index = _choose_next(plan, last, waiting, rng)
        if index < 0:
            last = plan.spare_route(0)
            # Any customer can have a route to itself.
            index = max(0, _choose_next(plan, last, waiting, rng))
        plan.insert(waiting[index], last)
        pool.count -= 1
        last, waiting[index] = waiting[index], waiting[pool.count]


@compiled
def _choose_next(plan: Plan, last: int, waiting: np.ndarray, rng: Rng) -> int:
    """Return the index of the customer to append to a route, or -1 if none fits."""
    network, route = plan.network, plan.route_of[last]
    start = plan.departures[last] - network.service[last]
    chosen, lowest = -1, math.inf
    for index in range(len(waiting)):
        customer = waiting[index]
        distance = network.distance(last, customer)
        back = network.leave(customer, plan.departures[last] + distance)
        back += network.from_depot[customer]
        if back <= network.due[route] and plan.has_room(route, network.demand[customer]):
            score = rng.random() * (distance + network.due[customer] - start)
            if score < lowest:
                chosen, lowest = index, score
    plan.meter.add(5 * len(waiting))
    return chosen
