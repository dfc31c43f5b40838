"""The costs of a resource's constraints, from the bit mask of its busy times."""

import numpy as np

from domains.school_timetabling.instance import CostFunction, Kind
from domains.school_timetabling.state.masks import WORD_BITS
from domains.school_timetabling.state.pieces import WORKLOAD_UNIT, State
from domains.school_timetabling.state.rules import Rules
from hyflex import compiled
from hyflex.arrays import count_ones, leading_zeros, trailing_zeros

_WORKLOAD_TOLERANCE = WORKLOAD_UNIT // 1000


@compiled(inline=True)
def outside(value: int, minimum: int, maximum: int) -> int:
    """Return how far a value lies outside its limits."""
    return max(0, minimum - value) + max(0, value - maximum)


@compiled(inline=True)
def term(function: int, deviation: int) -> int:
    """Return what one deviation adds to its point's sum."""
    if function < CostFunction.SUM_SQUARES:
        return deviation
    return deviation * deviation if function == CostFunction.SUM_SQUARES else min(deviation, 1)


@compiled(inline=True)
def weigh(rules: Rules, rule: int, total: int) -> int:
    """Return a point's cost, given the sum of its terms."""
    function = rules.function[np.uint64(rule)]
    if function == CostFunction.QUADRATIC:
        total *= total
    elif function == CostFunction.STEP:
        total = min(total, 1)
    return rules.weight[np.uint64(rule)] * total


@compiled(inline=True)
def groups_of(rules: Rules, rule: int) -> range:
    """Return a rule's time groups."""
    return range(rules.first_group[np.uint64(rule)], rules.first_group[np.uint64(rule + 1)])


@compiled(inline=True)
def count_in(rules: Rules, group: int, table: np.ndarray, row: int) -> int:
    """Return how many times of a group are set in a row of masks."""
    times = rules.group_times
    if times.shape[1] == 1:
        return count_ones(times[np.uint64(group), 0] & table[np.uint64(row), 0])
    return _count_in_words(rules, group, table, row)


@compiled(inline=False)
def _count_in_words(rules: Rules, group: int, table: np.ndarray, row: int) -> int:
    count = 0
    for word in range(table.shape[1]):
        count += count_ones(rules.group_times[group, word] & table[row, word])
    return count


@compiled(inline=True)
def resource_cost(rules: Rules, state: State, resource: int, level: int) -> int:
    """Return the hard or the soft cost of a resource."""
    cost = 0
    for place in rules.of_subject.places(2 * resource + level):
        rule = rules.of_subject.at(place)
        cost += weigh(rules, rule, _sum_of_terms(rules, rule, state, resource))
    return cost


@compiled(inline=True)
def _sum_of_terms(rules: Rules, rule: int, state: State, resource: int) -> int:
    index = np.uint64(rule)
    kind, function = rules.kind[index], rules.function[index]
    if kind == Kind.AVOID_CLASHES:
        if function < CostFunction.SUM_SQUARES or state.clashes[np.uint64(resource)] == 0:
            return state.clashes[np.uint64(resource)]
        return _clashes_by_time(state, resource, function)
    minimum, maximum = rules.minimum[index], rules.maximum[index]
    if kind == Kind.AVOID_UNAVAILABLE_TIMES:
        return term(function, count_in(rules, rules.first_group[index], state.busy, resource))
    if kind == Kind.LIMIT_WORKLOAD:
        return term(function, _workload_deviation(state.workload[resource], minimum, maximum))
    total = 0
    if kind == Kind.LIMIT_BUSY_TIMES:
        for group in groups_of(rules, rule):
            busy = count_in(rules, group, state.busy, resource)
            total += term(function, outside(busy, minimum, maximum) if busy else 0)
        return total
    if kind == Kind.LIMIT_IDLE_TIMES:
        for group in groups_of(rules, rule):
            total += _idle_times(rules, group, state, resource)
    else:
        for group in groups_of(rules, rule):
            total += min(1, count_in(rules, group, state.busy, resource))
    return term(function, outside(total, minimum, maximum))


@compiled(inline=False)
def _clashes_by_time(state: State, resource: int, function: int) -> int:
    total = 0
    for time in range(state.load.shape[1]):
        total += term(function, max(0, state.attendance(resource, time) - 1))
    return total


@compiled(inline=True)
def _workload_deviation(workload: int, minimum: int, maximum: int) -> int:
    # No workload reaches the cap, and the product with the unit stays within 64 bits.
    excess = outside(workload, minimum * WORKLOAD_UNIT, min(maximum, 2**32) * WORKLOAD_UNIT)
    return (excess - _WORKLOAD_TOLERANCE + WORKLOAD_UNIT - 1) // WORKLOAD_UNIT


@compiled(inline=True)
def _idle_times(rules: Rules, group: int, state: State, resource: int) -> int:
    if state.busy.shape[1] > 1:
        return _idle_times_in_words(rules, group, state, resource)
    times = rules.group_times[np.uint64(group), 0]
    busy = times & state.busy[np.uint64(resource), 0]
    if busy == 0:
        return 0
    return count_ones((times ^ busy) & _from_first(busy) & _before_last(busy))


@compiled(inline=False)
def _idle_times_in_words(rules: Rules, group: int, state: State, resource: int) -> int:
    """Free times since the last busy one are `pending`: they are idle if another follows."""
    idle, pending, has_begun = 0, 0, False
    for word in range(state.busy.shape[1]):
        busy = rules.group_times[group, word] & state.busy[resource, word]
        free = rules.group_times[group, word] ^ busy
        if busy != 0:
            if not has_begun:
                free, has_begun = free & _from_first(busy), True
            idle += pending + count_ones(free & _before_last(busy))
            pending = count_ones(free & ~_before_last(busy))
        elif has_begun:
            pending += count_ones(free)
    return idle


@compiled(inline=True)
def _from_first(word: int) -> int:
    return -1 << trailing_zeros(word)


@compiled(inline=True)
def _before_last(word: int) -> int:
    return ~(-1 << (WORD_BITS - 1 - leading_zeros(word)))
