"""Exchanges of strings and of tails: what each gains, whether it is feasible, and making it.

A string is given by the stop `before` it and its `last` stop. It is empty if they are the same.
"""

from domains.vrp.solution import NOWHERE, Plan
from domains.vrp.walks import is_on_time, keeps_time
from hyflex import compiled


@compiled(inline=True)
def tails_gain(plan: Plan, one: int, other: int) -> float:
    """Return the gain from exchanging all that follows two stops of different routes."""
    network = plan.network
    if network.is_mixed:
        return _mixed_gain(plan, one, _last_of(plan, one), other, _last_of(plan, other))
    after_one, after_other = plan.following[one], plan.following[other]
    gain = plan.legs[one] + plan.legs[other]
    gain -= network.distance(one, after_other) + network.distance(other, after_one)
    is_emptied = min(one, after_other) > network.size or min(other, after_one) > network.size
    gain *= network.unit_cost(plan.route_of[one])
    return gain + plan.saving(plan.route_of[one]) if is_emptied else gain


@compiled
def tails_fit(plan: Plan, one: int, other: int) -> bool:
    """Tell whether exchanging tails is feasible. Loads are summed only if the times allow it."""
    if plan.network.needs_walks or plan.network.is_mixed:
        return strings_fit(plan, one, _last_of(plan, one), other, _last_of(plan, other))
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
    swap_strings(plan, one, _last_of(plan, one), other, _last_of(plan, other))


@compiled(inline=True)
def strings_gain(plan: Plan, before: int, last: int, other_before: int, other_last: int) -> float:
    """Return the gain from exchanging two strings of different routes."""
    if plan.network.has_unit_costs:
        return _mixed_gain(plan, before, last, other_before, other_last)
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
    if plan.network.needs_walks and not is_on_time(plan, plan.route_of[before]):
        plan.link(before, first)
        plan.link(middle, second)
        plan.link(last, after)
        return False
    plan.refresh_route(plan.route_of[before])
    return True


@compiled(inline=True)
def _last_of(plan: Plan, stop: int) -> int:
    return plan.preceding[plan.route_of[stop]]


@compiled(inline=False)
def _mixed_gain(plan: Plan, before: int, last: int, other_before: int, other_last: int) -> float:
    """Return the gain where vehicles differ, so that the legs within the strings count too."""
    gain = _replacement_gain(plan, before, last, other_before, other_last)
    gain += _replacement_gain(plan, other_before, other_last, before, last)
    dearer = plan.network.unit_cost(plan.route_of[before])
    dearer -= plan.network.unit_cost(plan.route_of[other_before])
    if dearer:
        gain += dearer * (
            _length_of(plan, before, last) - _length_of(plan, other_before, other_last)
        )
    return gain


@compiled
def _length_of(plan: Plan, before: int, last: int) -> float:
    length, stop = 0.0, plan.following[before]
    while before != last and stop != last:
        length, stop = length + plan.legs[stop], plan.following[stop]
    return length


@compiled(inline=True)
def _replacement_gain(plan: Plan, before: int, last: int, new_before: int, new_last: int) -> float:
    network, after = plan.network, plan.following[last]
    saved = plan.legs[before] + (plan.legs[last] if last != before else 0.0)
    unit_cost = network.unit_cost(plan.route_of[before])
    if new_last == new_before:
        gain = unit_cost * (saved - network.distance(before, after))
        return gain + plan.saving(before) if before == after else gain
    new_first = plan.following[new_before]
    return unit_cost * (
        saved - network.distance(before, new_first) - network.distance(new_last, after)
    )


@compiled
def _replacement_fits(plan: Plan, before: int, last: int, new_before: int, new_last: int) -> bool:
    needs_walks, after = plan.network.needs_walks, plan.following[last]
    if new_last == new_before:
        return not needs_walks or keeps_time(plan, before, NOWHERE, NOWHERE, after)
    new_first = plan.following[new_before]
    surplus = plan.load_of(new_first, new_last)
    if last != before:
        surplus -= plan.load_of(plan.following[before], last)
    if not plan.has_room(plan.route_of[before], surplus):
        return False
    time = plan.drive(before, plan.departures[before], new_first, new_last)
    if not plan.can_reach(new_last, time, after):
        return False
    return not needs_walks or keeps_time(plan, before, new_first, new_last, after)
