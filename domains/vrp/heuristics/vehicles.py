"""Giving routes to other vehicles, for a fleet of several kinds."""

from domains.vrp.heuristics.strings import BLINK, remove_strings, sort_waiting
from domains.vrp.solution import NOWHERE, Plan
from domains.vrp.walks import can_insert
from domains.vrp.workspace import Workspace
from hyflex import Rng, compiled
from hyflex.kit import geometric

_ATTEMPTS = 5


def change_vehicle(self: Workspace, plan: Plan, rng: Rng) -> None:
    """Give a route to a spare vehicle of another kind, or exchange the vehicles of two routes.

    Customers that no longer fit are inserted elsewhere. So are a few nearby, by the intensity, and
    at times a whole route, which a larger vehicle can absorb.
    """
    self.meter.start()
    self.checkpoint.save()
    surplus = plan.garage.surplus
    reassign(self, plan, geometric(self.intensity_of_mutation, 5.0, 30.0), rng)
    if plan.garage.surplus > surplus:
        self.checkpoint.roll_back()
    self.meter.report(self)


@compiled(inline=False)
def reassign(domain: Workspace, plan: Plan, mean: float, rng: Rng) -> None:
    """Make that move, and reinsert about `mean` customers nearby."""
    pool, route = domain.pool, plan.random_route(rng)
    other = _other_vehicle(plan, route, rng)
    if other == NOWHERE:
        return
    centre = plan.ahead(route, 1 + rng.integers(plan.sizes[route]))
    pool.begin()
    pool.empty_route(plan, route)
    split = pool.count
    pool.empty_route(plan, other)
    total, pool.count = pool.count, 0
    for index in range(total):
        customer, last = pool.customers[index], plan.preceding[other if index < split else route]
        if can_insert(plan, customer, last):
            plan.insert(customer, last)
        else:
            pool.add(customer)
    if plan.count > 1 and rng.integers(3) == 0:
        pool.empty_route(plan, plan.random_route(rng))
    remove_strings(domain, plan, centre, mean, rng)
    sort_waiting(domain, rng)
    pool.insert_all(domain, plan, BLINK, rng)


@compiled
def _other_vehicle(plan: Plan, route: int, rng: Rng) -> int:
    """Return a route of another kind, used or spare, or NOWHERE."""
    network = plan.network
    for _ in range(_ATTEMPTS):
        kind = rng.integers(network.kinds.count)
        is_spare = rng.integers(2) == 0 and not plan.garage.is_exhausted(kind)
        other = plan.spare_route(kind) if is_spare else plan.random_route(rng) + 0
        if network.kind_of[other] != network.kind_of[route]:
            return other
    return NOWHERE
