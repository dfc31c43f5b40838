"""Tests of a change that follow its route from end to end, where no shorter test is sure."""

import math

from domains.vrp.solution import NOWHERE, Plan
from hyflex import compiled


@compiled(inline=False)
def keeps_time(plan: Plan, before: int, first: int, last: int, after: int) -> bool:
    """Tell whether a route would keep its windows and its longest duration after a change.

    The string from `first` to `last`, or nothing if `first` is NOWHERE, would replace whatever lies
    between the stops `before` and `after`. A vehicle may leave late, so as to wait less.
    """
    network, route = plan.network, plan.route_of[before] + 0
    stop, time, busy, latest = route, network.ready[route], 0.0, math.inf
    plan.meter.add(6 * (plan.sizes[route] + 2))
    while True:
        onward = plan.following[stop] + 0
        if stop == before:
            onward = after + 0 if first == NOWHERE else first + 0
        elif stop == last:
            onward = after + 0
        travel = network.time(stop, onward)
        time, busy = time + travel, busy + travel
        latest = min(latest, network.due[onward] - busy)
        if time > network.due[onward]:
            return False
        if onward == route:
            return max(busy, time - latest) <= network.kinds.max_duration[network.kind_of[route]]
        stop, time, busy = onward, network.leave(onward, time), busy + network.service[onward]


@compiled(inline=True)
def is_on_time(plan: Plan, route: int) -> bool:
    """Tell whether a route, as it is linked now, keeps all rules about time."""
    return keeps_time(plan, route, NOWHERE, NOWHERE, plan.following[route])


@compiled(inline=True)
def can_remove(plan: Plan, customer: int) -> bool:
    """Tell whether a route stays on time without a customer. A detour can be the quicker way."""
    if not plan.network.needs_walks:
        return True
    return keeps_time(plan, plan.preceding[customer], NOWHERE, NOWHERE, plan.following[customer])


@compiled(inline=False)
def can_insert(plan: Plan, customer: int, before: int) -> bool:
    """Tell whether an unserved customer fits after a stop."""
    network, after = plan.network, plan.following[before]
    if not plan.has_room(plan.route_of[before], network.demand[customer]):
        return False
    if not plan.can_reach(
        customer, plan.drive(before, plan.departures[before], customer, customer), after
    ):
        return False
    return not network.needs_walks or keeps_time(plan, before, customer, customer, after)
