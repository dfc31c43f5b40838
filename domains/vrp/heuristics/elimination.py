"""Route elimination, guided by absence counts (Christiaens and Vanden Berghe 2020)."""

import numpy as np

from domains.vrp.heuristics.granular import descend
from domains.vrp.heuristics.strings import BLINK, remove_strings, sort_waiting
from domains.vrp.insertion import cheapest_place, cheapest_vehicle
from domains.vrp.solution import NOWHERE, Plan
from domains.vrp.workspace import Workspace
from hyflex import Rng, arrays, compiled
from hyflex.kit import geometric

# What leaving out a customer weighs at first. Each round that it is left out adds 1.
_FIRST_WEIGHT = 20.0
_MEAN_REMOVED = 10.0
# The detour that a round may add, as a share of the instance's radius, for each unit of weight that
# it sheds and once more at random. With no limit, the distance lost often outweighs the route.
_DETOUR_SHARE = 0.02


def eliminate_route(self: Workspace, plan: Plan, rng: Rng) -> None:
    """Empty a short route, and make room for its customers in the others.

    It tries for 100 to 5000 rounds, by the intensity. Customers that are left get a new route. If
    none is, a descent wins back some of the distance, by the depth. While the plan has more routes
    than the fleet has vehicles, it empties one of those.
    """
    if empty_a_route(self, plan, int(geometric(self.intensity_of_mutation, 100.0, 5000.0)), rng):
        descend(self, plan, rng)


@compiled(inline=False)
def empty_a_route(self: Workspace, plan: Plan, rounds: int, rng: Rng) -> bool:
    """Try for so many rounds, and tell whether all of the route's customers found room."""
    if plan.count <= self.network.fewest_routes and not plan.garage.surplus:
        return False
    self.meter.start()
    pool, absentees = self.pool, self.absentees
    absentees.is_urgent = plan.garage.surplus > 0
    most_routes = self.network.size if absentees.is_urgent else plan.count - 1
    route = _short_route(plan, rng)
    pool.begin()
    pool.empty_route(plan, route)
    absentees.most_surplus = plan.garage.surplus
    absentees.take_waiting(pool)
    arrays.fill(absentees.weights, _FIRST_WEIGHT)
    for _ in range(rounds):
        _make_room(self, plan, most_routes, rng)
        if not absentees.count or self.meter.is_late(self):
            break
    pool.begin()
    for customer in absentees.customers[: absentees.count]:
        pool.add(customer)
    pool.insert_all(self, plan, 0.0, rng)
    self.meter.report(self)
    return not absentees.count


@compiled
def _short_route(plan: Plan, rng: Rng) -> int:
    """Return the route with the fewest customers, after noise."""
    chosen, lowest = NOWHERE, np.inf
    for route in plan.routes[: plan.count]:
        score = plan.sizes[route] * (1 + rng.random())
        kind = plan.network.kind_of[route]
        is_surplus = plan.garage.used[kind] > plan.network.kinds.available[kind]
        if score < lowest and (is_surplus or not plan.garage.surplus):
            chosen, lowest = route, score
    return chosen


@compiled
def _make_room(domain: Workspace, plan: Plan, most_routes: int, rng: Rng) -> None:
    """Ruin and recreate near an absentee. Keep the result if it leaves out easier customers."""
    absentees, pool, length, burden = domain.absentees, domain.pool, plan.length, 0.0
    domain.checkpoint.save()
    pool.begin()
    for customer in absentees.customers[: absentees.count]:
        absentees.weights[customer] += 1
        burden += absentees.weights[customer]
        pool.add(customer)
    _ruin(domain, plan, rng)
    sort_waiting(domain, rng)
    relief = burden - _insert_waiting(domain, plan, most_routes, burden, rng)
    detour = (plan.length - length) / plan.network.scale
    allowed = _DETOUR_SHARE * plan.network.radius * (relief + rng.random())
    if pool.count == 0 or (relief >= 0 and (detour <= allowed or absentees.is_urgent)):
        absentees.take_waiting(pool)
    else:
        domain.checkpoint.roll_back()


@compiled
def _ruin(domain: Workspace, plan: Plan, rng: Rng) -> None:
    """Remove strings near an absentee. Where the fleet is short, any loads are repacked too."""
    absentees = domain.absentees
    if absentees.is_urgent and rng.integers(2):
        for _ in range(min(plan.count, rng.integers(1, 4))):
            domain.pool.empty_route(plan, plan.random_route(rng))
    else:
        centre = absentees.customers[rng.integers(absentees.count)]
        remove_strings(domain, plan, centre, _MEAN_REMOVED, rng)


@compiled
def _insert_waiting(
    domain: Workspace, plan: Plan, most_routes: int, limit: float, rng: Rng
) -> float:
    """Return the burden of those that find no place. Give up once it passes the limit."""
    absentees, pool, burden = domain.absentees, domain.pool, 0.0
    waiting, pool.count = pool.customers[: pool.count], 0
    for customer in waiting:
        before, _ = cheapest_place(plan, customer, BLINK, rng)
        if before == NOWHERE and plan.count < most_routes:
            route, _ = cheapest_vehicle(plan, customer)
            is_short = plan.garage.is_exhausted(plan.network.kind_of[route])
            before = (
                NOWHERE if is_short and plan.garage.surplus >= absentees.most_surplus else route
            )
        if before != NOWHERE:
            plan.insert(customer, before)
        else:
            pool.add(customer)
            burden += absentees.weights[customer]
            if burden > limit:
                break
    return burden
