"""HyFlex's initial solution: routes grow one at a time, by a noisy choice of the next customer."""

import math

import numpy as np

from domains.vrp.solution import Plan
from domains.vrp.workspace import Workspace
from hyflex import Rng, compiled

# Once the run must end, only so many customers are looked at for each place.
_HURRIED_CHOICE = 16


@compiled
def build_routes(domain: Workspace, plan: Plan, rng: Rng) -> None:
    """Serve every customer."""
    waiting = domain.pool.customers
    for index in range(len(waiting)):
        waiting[index] = index + 1
    count, last = len(waiting), plan.spare_route()
    while count:
        choice = min(count, _HURRIED_CHOICE) if domain.out_of_time() else count
        index = _choose_next(plan, last, waiting[:choice], rng)
        if index < 0:
            last = plan.spare_route()
            # Any customer can have a route to itself.
            index = max(0, _choose_next(plan, last, waiting[:choice], rng))
        plan.insert(waiting[index], last)
        count -= 1
        last, waiting[index] = waiting[index], waiting[count]
    domain.add_work(domain.meter.take())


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
