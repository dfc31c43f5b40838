"""Moves that join a customer to one of its likely successors (Toth and Vigo 2003)."""

from domains.vrp import exchanges
from domains.vrp.solution import Plan
from domains.vrp.workspace import Workspace
from hyflex import Rng, compiled
from hyflex.kit import geometric

_LONGEST_STRING = 2
_ATTEMPTS = 10


def exchange_nearby(self: Workspace, plan: Plan, rng: Rng) -> None:
    """Make one random, feasible exchange of short strings between two nearby routes."""
    partners = self.network.partners
    for _ in range(_ATTEMPTS):
        customer = 1 + rng.integers(self.network.size)
        partner = partners[customer, rng.integers(partners.shape[1])]
        if plan.route_of[customer] == plan.route_of[partner]:
            continue
        last = _string_end(plan, customer, rng.integers(_LONGEST_STRING + 1))
        other_last = _string_end(plan, partner, rng.integers(_LONGEST_STRING))
        if exchanges.strings_fit(plan, customer, last, plan.preceding[partner], other_last):
            exchanges.swap_strings(plan, customer, last, plan.preceding[partner], other_last)
            break
    self.meter.report(self)


@compiled(inline=False)
def descend(self: Workspace, plan: Plan, rng: Rng) -> None:
    """Relocate and exchange strings and tails, round the customers whose legs have changed.

    It makes up to 5 to 50 passes, by the depth.
    """
    self.meter.start()
    for _ in range(int(geometric(self.depth_of_search, 5.0, 50.0))):
        cost = plan.cost()
        if not _make_pass(self, plan, rng.integers(self.network.size)) or plan.cost() == cost:
            break
    self.meter.report(self)


@compiled
def _make_pass(domain: Workspace, plan: Plan, start: int) -> bool:
    """Look at each customer that is awake. Tell whether there is time left."""
    size = plan.network.size
    for index in range(start + 1, start + size + 1):
        customer = index - size if index > size else index
        if plan.awake[customer]:
            plan.awake[customer] = False
            _improve(plan, customer)
            if domain.meter.is_late(domain):
                return False
    domain.meter.add(size)
    return True


@compiled
def _improve(plan: Plan, customer: int) -> None:
    """Make each move that gains by putting a partner straight after the customer."""
    network = plan.network
    least = network.noise
    for partner in network.partners[customer]:
        if partner == customer or partner == plan.following[customer]:
            continue
        if plan.route_of[customer] == plan.route_of[partner]:
            _improve_route(plan, customer, partner, least)
        elif not _exchange(plan, customer, partner, least):
            _move_before(plan, customer, partner, least)
    plan.meter.add(60 * network.partners.shape[1])


@compiled
def _exchange(plan: Plan, customer: int, partner: int, least: float) -> bool:
    """Exchange what follows the customer with the tail, or a string, that starts at the partner."""
    network, before = plan.network, plan.preceding[partner]
    if plan.departures[customer] + network.time(customer, partner) > network.due[partner]:
        return False
    gain = exchanges.tails_gain(plan, customer, before)
    if gain > least and exchanges.tails_fit(plan, customer, before):
        exchanges.swap_tails(plan, customer, before)
        return True
    for length in range(_LONGEST_STRING + 1):
        last = _string_end(plan, customer, length)
        for other_length in range(_LONGEST_STRING):
            other_last = _string_end(plan, partner, other_length)
            if _swap_if_better(plan, customer, last, before, other_last, least):
                return True
    return False


@compiled
def _move_before(plan: Plan, customer: int, partner: int, least: float) -> None:
    """Put the customer in front of the partner, perhaps in place of the one that is there."""
    own, place = plan.preceding[customer], plan.preceding[partner]
    is_moved = _swap_if_better(plan, own, customer, place, place, least)
    if not is_moved and plan.network.is_customer(place):
        _swap_if_better(plan, own, customer, plan.preceding[place], place, least)


@compiled
def _improve_route(plan: Plan, customer: int, partner: int, least: float) -> None:
    """Or-opt: move a string that starts at the partner to just after the customer."""
    network, before, after = plan.network, plan.preceding[partner], plan.following[customer]
    saved = plan.legs[customer] + plan.legs[before] - network.distance(customer, partner)
    last = partner
    for _ in range(_LONGEST_STRING + 1):
        beyond = plan.following[last]
        added = network.distance(last, after) + network.distance(before, beyond)
        if (saved + plan.legs[last] - added) * network.unit_cost(plan.route_of[customer]) > least:
            if _comes_before(plan, customer, partner):
                is_moved = exchanges.rotate_if_feasible(plan, customer, before, last)
            else:
                is_moved = exchanges.rotate_if_feasible(plan, before, last, customer)
            if is_moved:
                return
        if beyond == customer or not network.is_customer(beyond):
            return
        last = beyond


@compiled
def _comes_before(plan: Plan, stop: int, other: int) -> bool:
    while stop != other and plan.network.is_customer(stop):
        stop = plan.following[stop]
    return stop == other


@compiled
def _swap_if_better(
    plan: Plan, before: int, last: int, other_before: int, other_last: int, least: float
) -> bool:
    gain = exchanges.strings_gain(plan, before, last, other_before, other_last)
    if gain <= least or not exchanges.strings_fit(plan, before, last, other_before, other_last):
        return False
    exchanges.swap_strings(plan, before, last, other_before, other_last)
    return True


@compiled(inline=True)
def _string_end(plan: Plan, stop: int, steps: int) -> int:
    """Go so many steps on, but no further than the route's last customer."""
    for _ in range(steps):
        if plan.network.is_customer(plan.following[stop]):
            stop = plan.following[stop]
    return stop
