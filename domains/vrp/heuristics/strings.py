"""String removal with blink insertion: SISR (Christiaens and Vanden Berghe 2020)."""

from domains.vrp.solution import NOWHERE, Plan
from domains.vrp.walks import can_remove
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
    self.meter.start()
    self.checkpoint.save()
    routes, surplus, cost = plan.count, plan.garage.surplus, plan.cost()
    ruin_and_recreate(self, plan, geometric(self.intensity_of_mutation, 8.0, 40.0), rng)
    if (plan.count > routes or plan.garage.surplus > surplus) and plan.cost() > cost + _tolerated(
        plan
    ):
        self.checkpoint.roll_back()
    self.meter.report(self)


@compiled(inline=False)
def ruin_and_recreate(domain: Workspace, plan: Plan, mean: float, rng: Rng) -> None:
    """Remove about `mean` customers round a random one, and insert them again."""
    domain.pool.begin()
    remove_strings(domain, plan, 1 + rng.integers(plan.network.size), mean, rng)
    sort_waiting(domain, rng)
    domain.pool.insert_all(domain, plan, BLINK, rng)


@compiled(inline=True)
def _tolerated(plan: Plan) -> float:
    """Where a route costs nothing by itself, the hyper-heuristic judges whether one more pays."""
    kinds = plan.network.kinds
    return 0.0 if kinds.least_fixed_cost else kinds.most_unit_cost * plan.network.radius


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
        if not split <= step < split + kept and can_remove(plan, first):
            domain.pool.remove(plan, first)
        first = after


@compiled(inline=False)
def sort_waiting(domain: Workspace, rng: Rng) -> None:
    """Order the pool at random, or by demand, distance from the depot or time window."""
    network, waiting = domain.network, domain.pool.customers[: domain.pool.count]
    rule = rng.integers(16 if network.has_times else 11)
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
