"""Exchanges of strings and of tails: what each gains, whether it is feasible, and making it.

A string is given by the stop `before` it and its `last` stop. It is empty if they are the same.
"""

from domains.vrp.instance import ROUTE_COST
from domains.vrp.solution import Plan
from hyflex import compiled


@compiled(inline=True)
def tails_gain(plan: Plan, one: int, other: int) -> float:
    """Return the gain from exchanging all that follows two stops of different routes."""
    network = plan.network
    after_one, after_other = plan.following[one], plan.following[other]
    gain = plan.legs[one] + plan.legs[other]
    gain -= network.distance(one, after_other) + network.distance(other, after_one)
    is_emptied = min(one, after_other) > network.size or min(other, after_one) > network.size
    return gain + ROUTE_COST * is_emptied


@compiled
def tails_fit(plan: Plan, one: int, other: int) -> bool:
    """Tell whether exchanging tails is feasible. Loads are summed only if the times allow it."""
    if not (
        plan.can_reach(one, plan.departures[one], plan.following[other])
        and plan.can_reach(other, plan.departures[other], plan.following[one])
    ):
        return False
    route, other_route = plan.route_of[one], plan.route_of[other]
    surplus = plan.load_of(plan.following[other], other_route)
    surplus -= plan.load_of(plan.following[one], route)
    return plan.has_room(route, surplus) and plan.has_room(other_route, -surplus)


@compiled
def swap_tails(plan: Plan, one: int, other: int) -> None:
    """Make the move 2-opt* (Potvin and Rousseau 1995)."""
    last, other_last = plan.preceding[plan.route_of[one]], plan.preceding[plan.route_of[other]]
    swap_strings(plan, one, last, other, other_last)


@compiled(inline=True)
def strings_gain(plan: Plan, before: int, last: int, other_before: int, other_last: int) -> float:
    """Return the gain from exchanging two strings of different routes."""
    gain = _replacement_gain(plan, before, last, other_before, other_last)
    return gain + _replacement_gain(plan, other_before, other_last, before, last)


@compiled
def strings_fit(plan: Plan, before: int, last: int, other_before: int, other_last: int) -> bool:
    """Tell whether exchanging two strings is feasible."""
    return _replacement_fits(plan, before, last, other_before, other_last) and _replacement_fits(
        plan, other_before, other_last, before, last
    )


@compiled(inline=False)
def swap_strings(plan: Plan, before: int, last: int, other_before: int, other_last: int) -> None:
    """Make a cross exchange (Taillard and others 1997)."""
    first, after = plan.following[before], plan.following[last]
    other_first, other_after = plan.following[other_before], plan.following[other_last]
    if other_last != other_before:
        plan.link(before, other_first)
    plan.link(before if other_last == other_before else other_last, after)
    if last != before:
        plan.link(other_before, first)
    plan.link(other_before if last == before else last, other_after)
    plan.refresh_route(plan.route_of[before])
    plan.refresh_route(plan.route_of[other_before])


@compiled(inline=False)
def rotate_if_feasible(plan: Plan, before: int, middle: int, last: int) -> bool:
    """Swap the string that ends at `middle` with the one after it, unless a time rule breaks."""
    first, second, after = plan.following[before], plan.following[middle], plan.following[last]
    time = plan.drive(before, plan.departures[before], second, last)
    if not plan.can_reach(middle, plan.drive(last, time, first, middle), after):
        return False
    plan.link(before, second)
    plan.link(last, first)
    plan.link(middle, after)
    plan.refresh_route(plan.route_of[before])
    return True


@compiled(inline=True)
def _replacement_gain(plan: Plan, before: int, last: int, new_before: int, new_last: int) -> float:
    network, after = plan.network, plan.following[last]
    saved = plan.legs[before] + (plan.legs[last] if last != before else 0.0)
    if new_last == new_before:
        return saved - network.distance(before, after) + ROUTE_COST * (before == after)
    new_first = plan.following[new_before]
    return saved - network.distance(before, new_first) - network.distance(new_last, after)


@compiled
def _replacement_fits(plan: Plan, before: int, last: int, new_before: int, new_last: int) -> bool:
    if new_last == new_before:
        return True
    new_first = plan.following[new_before]
    surplus = plan.load_of(new_first, new_last)
    if last != before:
        surplus -= plan.load_of(plan.following[before], last)
    if not plan.has_room(plan.route_of[before], surplus):
        return False
    time = plan.drive(before, plan.departures[before], new_first, new_last)
    return plan.can_reach(new_last, time, plan.following[last])
