"""Choosing how to split a bundle into lessons."""

import functools
from collections.abc import Iterator
from typing import NamedTuple

from domains.school_timetabling.deviations import outside, split_deviation
from domains.school_timetabling.evaluation import point_cost
from domains.school_timetabling.instance import Constraint, Kind

# Longer events have too many partitions to try them all.
_LONGEST_ENUMERATED = 12
_MOST_PART_COUNTS = 50

Partition = tuple[int, ...]
# A constraint at one of the bundle's events, and the number of other events at that point.
Demand = tuple[Constraint, int]


class Split(NamedTuple):
    """The durations to begin with, and the range of those in any split that is as feasible."""

    durations: Partition
    shortest: int
    longest: int


def choose_split(duration: int, demands: list[Demand], startable: set[int]) -> Split:
    """Return the cheapest split, and among equals the one with the most lessons.

    `startable` holds the durations for which there is an allowed start.
    """
    if not demands and 1 in startable:
        return Split((1,) * duration, 1, 1)
    named = {size for rule, _ in demands for size in (rule.shortest, rule.longest, rule.duration)}
    sizes = tuple(sorted(size for size in named | {1, 2} if 1 <= size <= duration))
    costs = {parts: _cost(parts, demands, startable) for parts in _candidates(duration, sizes)}
    best = min(costs, key=lambda parts: (costs[parts], -len(parts), max(parts)))
    usable = {size for parts, cost in costs.items() if cost[0] == costs[best][0] for size in parts}
    return Split(best, min(usable), max(usable))


def _cost(parts: Partition, demands: list[Demand], startable: set[int]) -> tuple[int, int]:
    """Return the hard and soft costs that no choice of times can avoid."""
    hard, soft = sum(part for part in parts if part not in startable), 0
    for rule, others in demands:
        cost = point_cost(rule, [_least_deviation(rule, parts, others)])
        hard, soft = (hard + cost, soft) if rule.required else (hard, soft + cost)
    return hard, soft


def _least_deviation(rule: Constraint, parts: Partition, others: int) -> int:
    if rule.kind == Kind.SPLIT_EVENTS:
        return split_deviation(rule, list(parts))
    if rule.kind == Kind.DISTRIBUTE_SPLIT_EVENTS:
        return outside(parts.count(rule.duration), rule.minimum, rule.maximum)
    least = 0 if others else sum(group.minimum for group in rule.time_groups)
    return outside(len(parts) + others, least, sum(group.maximum for group in rule.time_groups))


@functools.lru_cache(maxsize=256)
def _candidates(duration: int, sizes: tuple[int, ...]) -> list[Partition]:
    if duration <= _LONGEST_ENUMERATED:
        return list(_partitions(duration, duration))
    found = {_even(duration, count) for count in range(1, min(duration, _MOST_PART_COUNTS) + 1)}
    for large in sizes:
        most = duration // large
        for count in {*range(min(most, _MOST_PART_COUNTS)), most}:
            rest = duration - count * large
            for small in (size for size in sizes if size <= large):
                parts = (large,) * count + (small,) * (rest // small) + (rest % small,)
                found.add(tuple(part for part in parts if part))
    return sorted(found)


def _partitions(total: int, largest: int) -> Iterator[Partition]:
    if total == 0:
        yield ()
    for first in range(min(total, largest), 0, -1):
        for rest in _partitions(total - first, first):
            yield (first, *rest)


def _even(total: int, count: int) -> Partition:
    size, longer = divmod(total, count)
    return (size + 1,) * longer + (size,) * (count - longer)
