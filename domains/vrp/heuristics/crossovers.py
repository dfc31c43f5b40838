"""HyFlex's crossovers: the child takes whole routes from both parents, and the rest is inserted."""

from domains.vrp.inheritance import OWN, PARTNER
from domains.vrp.solution import Plan
from domains.vrp.workspace import Workspace
from hyflex import Rng, arrays, compiled


def mix_routes(self: Workspace, plan: Plan, partner: Plan, rng: Rng) -> None:
    """Keep a random share of one parent's routes, and those of the other that fit beside them."""
    share, is_own_first = 0.26 + 0.49 * rng.random(), rng.integers(2) == 1
    for is_own in (is_own_first, not is_own_first):
        parent = plan if is_own else partner
        for route in parent.routes[: parent.count]:
            if is_own != is_own_first or rng.random() < share:
                self.inheritance.offer(parent, route, OWN if is_own else PARTNER)
    self.inheritance.make_child(self, plan, partner, rng)


def keep_longest_routes(self: Workspace, plan: Plan, partner: Plan, rng: Rng) -> None:
    """Keep the routes of both parents that fit beside each other, most customers first."""
    inheritance = self.inheritance
    order = inheritance.order[: plan.count + partner.count]
    for index in range(len(order)):
        parent, route = _route_of_either(plan, partner, index)
        order[index], inheritance.keys[index] = index, rng.random() - parent.sizes[route]
    arrays.sort_by_key(order, inheritance.keys)
    for index in order:
        parent, route = _route_of_either(plan, partner, index)
        inheritance.offer(parent, route, OWN if index < plan.count else PARTNER)
    inheritance.make_child(self, plan, partner, rng)


@compiled
def _route_of_either(plan: Plan, partner: Plan, index: int) -> tuple[Plan, int]:
    if index < plan.count:
        return plan, plan.routes[index]
    return partner, partner.routes[index - plan.count]
