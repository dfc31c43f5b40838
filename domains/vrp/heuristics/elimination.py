"""Route elimination, guided by absence counts (Christiaens and Vanden Berghe 2020)."""

import numpy as np

from domains.vrp.heuristics.granular import descend
from domains.vrp.heuristics.strings import BLINK, remove_strings, sort_waiting
from domains.vrp.insertion import cheapest_place
from domains.vrp.solution import NOWHERE, Plan
from domains.vrp.workspace import Workspace
from hyflex import Rng, arrays, compiled
from hyflex.kit import geometric

_ROUNDS_BETWEEN_CHECKS = 16
# What leaving out a customer weighs at first. Each round that it is left out adds 1.
_FIRST_WEIGHT = 20.0
_MEAN_REMOVED = 10.0
# The detour that a round may add, as a share of the instance's radius, for each unit of weight that
# it sheds and once more at random. With no limit, the distance lost often outweighs the route.
_DETOUR_SHARE = 0.02


def eliminate_route(self: Workspace, plan: Plan, rng: Rng) -> None:
    """Empty a short route, and make room for its customers in the others.

    It tries for 100 to 5000 rounds, by the intensity. Customers that are left get a new route. If
    none is, a descent wins back some of the distance.
    """
    if plan.count <= self.network.fewest_routes:
        return
    pool, absentees, most_routes = self.pool, self.absentees, plan.count - 1
    route = _short_route(plan, rng)
    pool.begin()
    while plan.sizes[route]:
        pool.remove(plan, plan.following[route])
    absentees.take_waiting(pool)
    arrays.fill(absentees.weights, _FIRST_WEIGHT)
    for turn in range(1, int(geometric(self.intensity_of_mutation, 100.0, 5000.0)) + 1):
        _make_room(self, plan, most_routes, rng)
        if not absentees.count or (turn % _ROUNDS_BETWEEN_CHECKS == 0 and self.out_of_time()):
            break
    pool.begin()
    for customer in absentees.customers[: absentees.count]:
        pool.add(customer)
    pool.insert_all(self, plan, 0.0, rng)
    if not absentees.count:
        descend(self, plan, rng)
    self.add_work(self.meter.take())


@compiled
def _short_route(plan: Plan, rng: Rng) -> int:
    """Return the route with the fewest customers, after noise."""
    chosen, lowest = NOWHERE, np.inf
    for route in plan.routes[: plan.count]:
        score = plan.sizes[route] * (1 + rng.random())
        if score < lowest:
            chosen, lowest = route, score
    return chosen


@compiled
def _make_room(domain: Workspace, plan: Plan, most_routes: int, rng: Rng) -> None:
    """Ruin and recreate near an absentee. Keep the result if it leaves out easier customers."""
    absentees, pool, length, burden = domain.absentees, domain.pool, plan.length, 0.0
    pool.begin()
    for customer in absentees.customers[: absentees.count]:
        absentees.weights[customer] += 1
        burden += absentees.weights[customer]
        pool.add(customer)
    centre = absentees.customers[rng.integers(absentees.count)]
    remove_strings(domain, plan, centre, _MEAN_REMOVED, rng)
    sort_waiting(domain, rng)
    relief = burden - _insert_waiting(domain, plan, most_routes, burden, rng)
    detour = (plan.length - length) / plan.network.scale
    allowed = _DETOUR_SHARE * plan.network.radius * (relief + rng.random())
    if pool.count == 0 or (relief >= 0 and detour <= allowed):
        absentees.take_waiting(pool)
    else:
        pool.undo(plan)


@compiled
def _insert_waiting(
    domain: Workspace, plan: Plan, most_routes: int, limit: float, rng: Rng
) -> float:
    """Return the burden of those that find no place. Give up once it passes the limit."""
    absentees, pool, burden = domain.absentees, domain.pool, 0.0
    waiting, pool.count = pool.customers[: pool.count], 0
    for customer in waiting:
        before, _ = cheapest_place(plan, customer, BLINK, rng)
        if before != NOWHERE:
            pool.insert(plan, customer, before)
        elif plan.count < most_routes:
            pool.insert(plan, customer, plan.spare_route())
        else:
            pool.add(customer)
            burden += absentees.weights[customer]
            if burden > limit:
                break
    return burden
