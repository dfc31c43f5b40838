"""For each event: its bundle, its first split, and the starts that are worth trying."""

import numpy as np

from domains.school_timetabling.instance import NONE, Constraint, Instance, Kind
from domains.school_timetabling.planning.bundles import (
    find_bundles,
    preassigned_resources,
    rules_of,
)
from domains.school_timetabling.planning.splitting import Demand, Split, choose_split
from domains.school_timetabling.state.masks import has_bit, masks
from domains.school_timetabling.state.pieces import Pieces
from hyflex import Constant, compiled
from hyflex.kit import RaggedLists


class TimePlan(Constant):
    """`starts` and `allowed` have a row for each event and duration; see `row`."""

    def __init__(self, instance: Instance, pieces: Pieces) -> None:
        self.pieces = pieces
        events = len(instance.events)
        self.is_pinned = np.array([event.time != NONE for event in instance.events], bool)
        self.movable = np.flatnonzero(~self.is_pinned[pieces.event_of])
        self.first_duration = np.zeros(pieces.count, np.int64)
        self.first_start = np.full(pieces.count, NONE, np.int64)
        self.shortest = np.ones(events, np.int64)
        self.longest = np.ones(events, np.int64)
        self.difficulty = np.zeros(pieces.count)
        self.begins_day = np.zeros(pieces.times + 1, bool)
        self.begins_day[[day.times[0] for day in instance.days]] = True
        linked: list[list[int]] = [[] for _ in range(events)]
        starts: list[list[int]] = [[] for _ in range(pieces.count)]
        planner = _Planner(instance)
        for bundle in find_bundles(instance):
            by_duration, split, anchor = planner.plan(bundle)
            for event in bundle:
                linked[event] = [other for other in bundle if other != event]
                own = pieces.of_event(event)
                starts[own.start : own.stop] = by_duration
                self._enter(instance, event, split, anchor)
            self._rate(instance, bundle, by_duration)
        self.linked = RaggedLists(linked)
        self.starts = RaggedLists(starts)
        self.allowed = masks(starts, pieces.times)

    def _enter(self, instance: Instance, event: int, split: Split, anchor: int) -> None:
        first, own_time = self.pieces.first_piece[event], instance.events[event].time
        self.first_duration[first : first + len(split.durations)] = split.durations
        self.first_start[first] = anchor if own_time == NONE else own_time
        self.shortest[event], self.longest[event] = split.shortest, split.longest

    def _rate(self, instance: Instance, bundle: list[int], by_duration: list[list[int]]) -> None:
        """Long lessons with many resources and few starts are the hardest to place late."""
        size = sum(len(instance.events[event].slots) for event in bundle)
        for event in bundle:
            for piece in self.pieces.of_event(event):
                duration = self.first_duration[piece]
                choices = len(by_duration[duration - 1])
                self.difficulty[piece] = duration * (1 + size) / (1 + choices)

    @compiled(inline=True)
    def row(self, piece: int, duration: int) -> int:
        """Return the row for a piece's event and a duration."""
        event = self.pieces.event_of[np.uint64(piece)]
        return self.pieces.first_piece[np.uint64(event)] + duration - 1

    @compiled(inline=True)
    def allows(self, piece: int, start: int, duration: int) -> bool:
        """Tell whether a piece may move to a start."""
        if start < 0 or start >= self.pieces.times:
            return False
        if self.is_pinned[np.uint64(self.pieces.event_of[np.uint64(piece)])]:
            return False
        return has_bit(self.allowed, self.row(piece, duration), start)


def unavailable_times(instance: Instance) -> list[set[int]]:
    """Return the times at which each resource must not be busy."""
    unavailable: list[set[int]] = [set() for _ in instance.resources]
    for rule in rules_of(instance, Kind.AVOID_UNAVAILABLE_TIMES):
        for point in rule.points if rule.required else ():
            unavailable[point.members[0]] |= rule.times
    return unavailable


class _Planner:
    """Gathers the constraints of each event, to plan one bundle at a time."""

    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        self.unavailable = unavailable_times(instance)
        self.preferences: list[list[Constraint]] = [[] for _ in instance.events]
        self.demands: list[list[Demand]] = [[] for _ in instance.events]
        self.splits: dict[object, Split] = {}
        for rule in rules_of(instance, Kind.PREFER_TIMES):
            for point in rule.points if rule.required else ():
                self.preferences[point.members[0]].append(rule)
        kinds = (Kind.SPLIT_EVENTS, Kind.DISTRIBUTE_SPLIT_EVENTS, Kind.SPREAD_EVENTS)
        for rule in filter(self._bears_on_split, rules_of(instance, *kinds)):
            for point in rule.points:
                for event in point.members:
                    self.demands[event].append((rule, len(point.members) - 1))

    def _bears_on_split(self, rule: Constraint) -> bool:
        """A spread limits the number of lessons only if its time groups hold every time."""
        covered = {time for group in rule.time_groups for time in group.times}
        return rule.kind != Kind.SPREAD_EVENTS or len(covered) == len(self.instance.times)

    def plan(self, bundle: list[int]) -> tuple[list[list[int]], Split, int]:
        """Return the starts for each duration from 1, the split, and a preassigned time or NONE."""
        duration = self.instance.events[bundle[0]].duration
        allowed = self._allowed_starts(bundle, duration)
        # Where nothing is allowed, the least bad start has to be found by its cost.
        starts = [
            own or list(range(len(self.instance.times) - index))
            for index, own in enumerate(allowed)
        ]
        anchor = max(self.instance.events[event].time for event in bundle)
        if anchor != NONE:
            return starts, Split((duration,), duration, duration), anchor
        demands = [demand for event in bundle for demand in self.demands[event]]
        startable = {index + 1 for index, own in enumerate(allowed) if own}
        key = (duration, tuple(demands), frozenset(startable))
        if key not in self.splits:
            self.splits[key] = choose_split(duration, demands, startable)
        return starts, self.splits[key], NONE

    def _allowed_starts(self, bundle: list[int], longest: int) -> list[list[int]]:
        free = set(range(len(self.instance.times)))
        for resource in preassigned_resources(self.instance, bundle):
            free -= self.unavailable[resource]
        preferences = {rule for event in bundle for rule in self.preferences[event]}
        allowed, fitting = [], free
        for duration in range(1, longest + 1):
            fitting = {start for start in fitting if start + duration - 1 in free}
            wanted = (rule.times for rule in preferences if rule.duration in (0, duration))
            allowed.append(sorted(fitting.intersection(*wanted)))
        return allowed
