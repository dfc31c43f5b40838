"""Simulated annealing on string removals, as in SISR (Christiaens and Vanden Berghe 2020)."""

from domains.vrp.heuristics.elimination import empty_a_route
from domains.vrp.heuristics.strings import ruin_and_recreate
from domains.vrp.heuristics.vehicles import reassign
from domains.vrp.solution import Plan
from domains.vrp.workspace import Workspace
from hyflex import Rng, compiled
from hyflex.kit import accepts, geometric

_SHORTEST_NANOSECONDS, _LONGEST_NANOSECONDS = 1e6, 5e6
# A tiny instance needs no more moves than this for each customer.
_MOST_MOVES = 10
_MEAN_REMOVED = 10.0
_REASSIGNED_SHARE = 0.1
# Temperatures, as shares of the cost of driving between near customers.
_COLD, _HOT = 0.03, 0.8
# A route is dear if it costs this many drives between near customers. Then this share of the
# hottest calls spends so many rounds on emptying one.
_DEAR, _ELIMINATING_SHARE, _ELIMINATING_ROUNDS = 5, 0.5, 1000
# With no temperature from the method, a call cools from up to this level.
_OWN_WARMTH = 0.6


def anneal(self: Workspace, plan: Plan, rng: Rng, temperature: float) -> None:
    """Reinsert strings for 1 to 5 ms, by the depth, at the given temperature.

    While it is hot and routes are dear, or the fleet is short, it also tries to empty a route. At
    0, it warms and cools by itself, and ends no worse.
    """
    work = geometric(self.depth_of_search, _SHORTEST_NANOSECONDS, _LONGEST_NANOSECONDS)
    if temperature > 0:
        _try_fewer_routes(self, plan, rng, temperature)
        _cool(self, plan, rng, temperature, temperature, work)
        return
    cost = plan.cost()
    self.start_of_call.save()
    _cool(self, plan, rng, _OWN_WARMTH * rng.random(), 0.0, work)
    if plan.cost() > cost:
        self.start_of_call.roll_back()


@compiled
def _try_fewer_routes(domain: Workspace, plan: Plan, rng: Rng, temperature: float) -> None:
    """Moves of a few customers seldom empty a route, however much that would save."""
    is_dear = plan.network.kinds.least_fixed_cost > _DEAR * plan.network.spacing
    if plan.garage.surplus or (is_dear and rng.random() < _ELIMINATING_SHARE * temperature**2):
        cost = plan.cost()
        domain.start_of_call.save()
        empty_a_route(domain, plan, _ELIMINATING_ROUNDS, rng)
        if plan.cost() > cost:
            domain.start_of_call.roll_back()


@compiled(inline=False)
def _cool(domain: Workspace, plan: Plan, rng: Rng, first: float, last: float, work: float) -> None:
    network, meter, cost = plan.network, domain.meter, plan.cost()
    meter.start(work)
    domain.checkpoint.save()
    for _ in range(_MOST_MOVES * network.size):
        if meter.is_spent(domain):
            break
        if network.is_mixed and rng.random() < _REASSIGNED_SHARE:
            reassign(domain, plan, _MEAN_REMOVED, rng)
        else:
            ruin_and_recreate(domain, plan, _MEAN_REMOVED, rng)
        level = first + (last - first) * meter.count / work
        if accepts(plan.cost() - cost, network.spacing * geometric(level, _COLD, _HOT), rng):
            cost = plan.cost()
            domain.checkpoint.save()
        else:
            domain.checkpoint.roll_back()
    meter.report(domain)
