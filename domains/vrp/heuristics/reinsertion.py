"""HyFlex's heuristics that remove customers and insert them again."""

from domains.vrp.heuristics.within_routes import share_of_routes
from domains.vrp.solution import Plan
from domains.vrp.walks import can_remove
from domains.vrp.workspace import Workspace
from hyflex import Rng, compiled

# A customer's cheapest place is never worse than its old one, so a mutation has to overlook some.
_MUTATION_BLINK = 0.25


def ruin_by_place(self: Workspace, plan: Plan, rng: Rng) -> None:
    """Reinsert the customers round a random stop, within a radius that the intensity gives."""
    _ruin_round_a_stop(self, plan, self.intensity_of_mutation, rng)


def ruin_by_time(self: Workspace, plan: Plan, rng: Rng) -> None:
    """Reinsert the customers served near a random time, within a gap that the intensity gives."""
    network = self.network
    if not network.has_times:
        _ruin_round_a_stop(self, plan, self.intensity_of_mutation, rng)
        return
    day = network.day_end - network.day_start
    time = network.day_start + rng.random() * day
    for customer in range(1, network.size + 1):
        self.keys[customer] = abs(plan.departures[customer] - network.service[customer] - time)
    _reinsert_below(self, plan, self.intensity_of_mutation * day / 2, rng)


def improve_outliers(self: Workspace, plan: Plan, rng: Rng) -> None:
    """Reinsert a customer with long legs if that gains, from a share of the routes by the depth."""
    _reinsert_outliers(self, plan, self.depth_of_search, True, rng)


def move_outliers(self: Workspace, plan: Plan, rng: Rng) -> None:
    """Reinsert a customer with long legs, from a share of the routes that the intensity gives."""
    _reinsert_outliers(self, plan, self.intensity_of_mutation, False, rng)


@compiled
def _ruin_round_a_stop(domain: Workspace, plan: Plan, intensity: float, rng: Rng) -> None:
    network, route = plan.network, plan.random_route(rng)
    centre = plan.ahead(route, rng.integers(plan.sizes[route] + 1))
    farthest = 0.0
    for stop in range(network.size + 1):
        domain.keys[stop] = network.distance(centre, stop)
        farthest = max(farthest, domain.keys[stop])
    _reinsert_below(domain, plan, 0.75 * intensity * farthest, rng)


@compiled
def _reinsert_below(domain: Workspace, plan: Plan, limit: float, rng: Rng) -> None:
    """Reinsert, in the order of the routes, each customer whose key is below the limit."""
    domain.meter.start()
    pool = domain.pool
    pool.begin()
    for route in plan.routes[: plan.count]:
        customer = plan.following[route]
        while customer != route:
            if domain.keys[customer] < limit:
                pool.add(customer)
            customer = plan.following[customer]
    chosen, pool.count = pool.customers[: pool.count], 0
    for customer in chosen:
        if can_remove(plan, customer):
            pool.remove(plan, customer)
    pool.insert_all(domain, plan, 0.0, rng)
    domain.meter.add(5 * plan.network.size)
    domain.meter.report(domain)


@compiled
def _reinsert_outliers(
    domain: Workspace, plan: Plan, share: float, must_gain: bool, rng: Rng
) -> None:
    domain.meter.start()
    pool = domain.pool
    for _ in range(share_of_routes(plan, share)):
        cost, routes = plan.cost(), plan.count
        customer = _outlier(plan, plan.random_route(rng), rng)
        if not can_remove(plan, customer):
            continue
        before = plan.preceding[customer]
        pool.begin()
        pool.remove(plan, customer)
        pool.insert_all(domain, plan, 0.0 if must_gain else _MUTATION_BLINK, rng)
        is_rejected = plan.cost() >= cost if must_gain else plan.count > routes
        if is_rejected:
            plan.remove(customer)
            plan.insert(customer, before)
        if domain.meter.is_late(domain):
            break
    domain.meter.report(domain)


@compiled
def _outlier(plan: Plan, route: int, rng: Rng) -> int:
    """Return the customer whose two legs are longest, after noise."""
    chosen = customer = plan.following[route]
    highest = 0.0
    while customer != route:
        score = rng.random() * (plan.legs[plan.preceding[customer]] + plan.legs[customer])
        if score > highest:
            chosen, highest = customer, score
        customer = plan.following[customer]
    return chosen
