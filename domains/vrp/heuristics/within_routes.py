"""HyFlex's two mutations of single routes."""

from domains.vrp.exchanges import rotate_if_feasible
from domains.vrp.solution import Plan
from domains.vrp.workspace import Workspace
from hyflex import Rng, compiled


def swap_adjacent(self: Workspace, plan: Plan, rng: Rng) -> None:
    """Swap two adjacent customers, in a share of the routes that the intensity gives."""
    _rotate_in_routes(self, plan, 1, self.intensity_of_mutation, rng)


def swap_adjacent_pairs(self: Workspace, plan: Plan, rng: Rng) -> None:
    """Turn customers w x y z into y z w x, in a share of the routes that the intensity gives."""
    _rotate_in_routes(self, plan, 2, self.intensity_of_mutation, rng)


@compiled
def share_of_routes(plan: Plan, share: float) -> int:
    """Return so many of the routes, and at least one."""
    return max(1, int(share * plan.count))


@compiled
def _rotate_in_routes(domain: Workspace, plan: Plan, length: int, share: float, rng: Rng) -> None:
    wanted = share_of_routes(plan, share)
    for part in range(wanted):
        # One route from each part of the list keeps them distinct, with no scan of all routes.
        rank = rng.integers(part * plan.count // wanted, (part + 1) * plan.count // wanted)
        route = plan.routes[rank]
        if plan.sizes[route] >= 2 * length:
            before = plan.ahead(route, rng.integers(plan.sizes[route] - 2 * length + 1))
            middle = plan.ahead(before, length)
            rotate_if_feasible(plan, before, middle, plan.ahead(middle, length))
    domain.meter.add(50 * wanted)
    domain.meter.report(domain)
