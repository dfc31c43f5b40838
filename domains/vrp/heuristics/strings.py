"""String removal with blink insertion: SISR (Christiaens and Vanden Berghe 2020)."""

from domains.vrp.solution import NOWHERE, Plan
from domains.vrp.workspace import Workspace
from hyflex import Rng, arrays, compiled
from hyflex.kit import geometric

BLINK = 0.01
_LONGEST_STRING = 10
_SPLIT_RATE = 0.5
# The chance that the part of a split string that stays grows by one more customer.
_SPLIT_GROWTH = 0.9


def reinsert_strings(self: Workspace, plan: Plan, rng: Rng) -> None:
    """Remove strings from adjacent routes, and put each customer back where it adds least.

    On average 8 to 40 customers move, by the intensity. A result that needs another route and
    costs more is dropped.
    """
    routes, cost = plan.count, plan.cost()
    mean = geometric(self.intensity_of_mutation, 8.0, 40.0)
    self.pool.begin()
    remove_strings(self, plan, 1 + rng.integers(self.network.size), mean, rng)
    sort_waiting(self, rng)
    self.pool.insert_all(self, plan, BLINK, rng)
    if plan.count > routes and plan.cost() > cost:
        self.pool.undo(plan)
    self.add_work(self.meter.take())


@compiled(inline=False)
def remove_strings(domain: Workspace, plan: Plan, centre: int, mean: float, rng: Rng) -> None:
    """Remove about `mean` customers: a string from each of the routes nearest to `centre`."""
    longest = min(_LONGEST_STRING, plan.network.size / max(plan.count, 1))
    strings = max(1, int(1 + rng.random() * (4 * mean / (1 + longest) - 1)))
    ruined, count = domain.ruined, 0
    for customer in plan.network.nearest[centre]:
        route = plan.route_of[customer]
        is_intact = route != NOWHERE
        for index in range(count):
            is_intact &= ruined[index] != route
        if is_intact:
            length = 1 + int(rng.random() * min(plan.sizes[route], longest))
            _remove_string(domain, plan, customer, length, rng)
            ruined[count] = route
            count += 1
            if count == strings:
                break


@compiled
def _remove_string(domain: Workspace, plan: Plan, customer: int, length: int, rng: Rng) -> None:
    """Remove `length` customers of a string through `customer`. Some in its middle may stay."""
    route = plan.route_of[customer]
    size, kept = plan.sizes[route], 0
    if 1 < length < size and rng.random() < _SPLIT_RATE:
        kept = 1
        while length + kept < size and rng.random() < _SPLIT_GROWTH:
            kept += 1
    first = last = customer
    wanted_before = rng.integers(length + kept)
    for step in range(length + kept - 1):
        can_go_back = plan.preceding[first] != route
        if plan.following[last] == route or (can_go_back and step < wanted_before):
            first = plan.preceding[first]
        else:
            last = plan.following[last]
    split = rng.integers(1, length) if kept else 0
    for step in range(length + kept):
        after = plan.following[first]
        if not split <= step < split + kept:
            domain.pool.remove(plan, first)
        first = after


@compiled(inline=False)
def sort_waiting(domain: Workspace, rng: Rng) -> None:
    """Order the pool at random, or by demand, distance from the depot or time window."""
    network, waiting = domain.network, domain.pool.customers[: domain.pool.count]
    rule = rng.integers(16)
    for customer in waiting:
        if rule < 4:
            key = rng.random()
        elif rule < 8:
            key = rng.random() - network.demand[customer]
        elif rule < 11:
            key = network.from_depot[customer] * (-1 if rule < 10 else 1)
        elif rule < 14:
            key = network.due[customer] - network.ready[customer] + rng.random()
        else:
            key = network.ready[customer] if rule < 15 else -network.due[customer]
        domain.keys[customer] = key
    arrays.sort_by_key(waiting, domain.keys)
    domain.meter.add(300 + 20 * len(waiting))
