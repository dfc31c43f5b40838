"""HyFlex's local searches on pairs of routes."""

import math

from domains.vrp.exchanges import swap_tails, tails_fit, tails_gain
from domains.vrp.solution import NOWHERE, Plan
from domains.vrp.walks import is_on_time
from domains.vrp.workspace import Workspace
from hyflex import Rng, compiled
from hyflex.kit import two_distinct


def exchange_tails(self: Workspace, plan: Plan, rng: Rng) -> None:
    """2-opt*: make the best exchange of tails in random pairs of routes, more with the depth."""
    for _ in range(_pair_count(plan, self.depth_of_search, rng)):
        if plan.count < 2 or self.out_of_time():
            break
        one, other = two_distinct(plan.count, rng)
        _exchange_best_tails(plan, plan.routes[one], plan.routes[other])
    self.meter.report(self)


def transfer_worst(self: Workspace, plan: Plan, rng: Rng) -> None:
    """HyFlex's GENI: move a route's worst placed customer between its closest two in another."""
    for _ in range(_pair_count(plan, self.depth_of_search, rng)):
        one, other = two_distinct(plan.count, rng)
        source, target = plan.routes[one], plan.routes[other]
        if one != other and min(plan.sizes[source], plan.sizes[target]) >= 2:
            _transfer(self, plan, _worst_placed(plan, source), target)
            self.meter.add(5 * (plan.sizes[source] + plan.sizes[target]))
    self.meter.report(self)


@compiled
def _pair_count(plan: Plan, depth: float, rng: Rng) -> int:
    return max(1, rng.integers(max(1, int(depth * plan.count))))


@compiled
def _exchange_best_tails(plan: Plan, route: int, other_route: int) -> None:
    best_gain, best, best_other = plan.network.noise, NOWHERE, NOWHERE
    one = route
    for _ in range(plan.sizes[route] + 1):
        other = other_route
        for _ in range(plan.sizes[other_route] + 1):
            gain = tails_gain(plan, one, other)
            if gain > best_gain and tails_fit(plan, one, other):
                best_gain, best, best_other = gain, one, other
            other = plan.following[other]
        one = plan.following[one]
    plan.meter.add(8 * (plan.sizes[route] + 1) * (plan.sizes[other_route] + 1))
    if best != NOWHERE:
        swap_tails(plan, best, best_other)


@compiled
def _worst_placed(plan: Plan, route: int) -> int:
    ready, due = plan.network.ready, plan.network.due
    worst, highest, customer = NOWHERE, -math.inf, plan.following[route]
    while customer != route:
        before, after = plan.preceding[customer], plan.following[customer]
        score = plan.legs[before] + plan.legs[customer]
        score += ready[customer] - ready[before] + due[after] - due[customer]
        if score > highest:
            worst, highest = customer, score
        customer = after
    return worst


@compiled
def _closest(plan: Plan, customer: int, route: int, excluded: int) -> int:
    network = plan.network
    closest, lowest, other = NOWHERE, math.inf, plan.following[route]
    while other != route:
        score = network.distance(customer, other) + abs(network.due[customer] - network.due[other])
        if score < lowest and other != excluded:
            closest, lowest = other, score
        other = plan.following[other]
    return closest


@compiled
def _transfer(domain: Workspace, plan: Plan, customer: int, route: int) -> None:
    """Put the customer, and then the later due of its closest two, after the earlier due."""
    network, cost = plan.network, plan.cost()
    if not plan.has_room(route, network.demand[customer]):
        return
    earlier = _closest(plan, customer, route, NOWHERE)
    later = _closest(plan, customer, route, earlier)
    if network.due[later] < network.due[earlier]:
        earlier, later = later, earlier
    domain.checkpoint.save()
    source = plan.route_of[customer]
    plan.remove(customer)
    plan.remove(later)
    time = plan.drive(earlier, plan.departures[earlier], customer, customer)
    fits = plan.can_reach(later, plan.drive(customer, time, later, later), plan.following[earlier])
    if fits:
        plan.insert(customer, earlier)
        plan.insert(later, customer)
        fits = not network.needs_walks or (is_on_time(plan, route) and is_on_time(plan, source))
    if not fits or plan.cost() > cost:
        domain.checkpoint.roll_back()
