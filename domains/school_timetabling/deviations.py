"""The 16 constraint types from scratch, in plain Python and apart from the compiled code."""

import math
from collections import Counter
from collections.abc import Iterator
from fractions import Fraction

from domains.school_timetabling.instance import NONE, Constraint, Instance
from domains.school_timetabling.timetable import Lesson, Lessons

# Deviations, each with the words that explain it.
Found = Iterator[tuple[int, str]]

_WORKLOAD_TOLERANCE = Fraction(1, 1000)


def outside(value: int, minimum: int, maximum: int) -> int:
    """Return how far a value lies outside its limits."""
    return max(0, minimum - value) + max(0, value - maximum)


def _limited(what: str, value: int, minimum: int, maximum: int) -> Found:
    if deviation := outside(value, minimum, maximum):
        limit = f"at least {minimum}" if value < minimum else f"at most {maximum}"
        yield deviation, f"{what}: {value}, but {limit} wanted"


def _one(deviation: int, text: str) -> Found:
    if deviation:
        yield deviation, text


class Deviations:
    """A method for each constraint type, named after it, that takes the members of a point."""

    def __init__(self, instance: Instance, lessons: Lessons) -> None:
        self.instance = instance
        self.lessons = lessons
        # For each resource: the events that it attends at each time, and its workload.
        self.attends: list[dict[int, list[str]]] = [{} for _ in instance.resources]
        self.shares: list[Counter[int]] = [Counter() for _ in instance.resources]
        for event, own in zip(instance.events, lessons, strict=True):
            for lesson in own:
                for slot, resource in zip(event.slots, lesson.resources, strict=True):
                    if resource == NONE:
                        continue
                    self.shares[resource][event.duration] += slot.workload * lesson.duration
                    for time in lesson.times:
                        self.attends[resource].setdefault(time, []).append(event.name)

    def at(self, rule: Constraint, members: tuple[int, ...]) -> list[tuple[int, str]]:
        """Return the deviations above 0 at one point."""
        return list(getattr(self, rule.kind.name.lower())(rule, *members))

    def assign_time(self, rule: Constraint, event: int) -> Found:
        total = sum(each.duration for each in self.lessons[event] if each.start == NONE)
        return _one(total, f"no time for a duration of {total}")

    def prefer_times(self, rule: Constraint, event: int) -> Found:
        wrong = [
            each
            for each in self.lessons[event]
            if each.start != NONE
            and each.start not in rule.times
            and rule.duration in (0, each.duration)
        ]
        starts = self._times([each.start for each in wrong])
        return _one(sum(each.duration for each in wrong), f"should not start at {starts}")

    def split_events(self, rule: Constraint, event: int) -> Found:
        durations = [each.duration for each in self.lessons[event]]
        return _one(split_deviation(rule, durations), f"wrongly split into {durations}")

    def distribute_split_events(self, rule: Constraint, event: int) -> Found:
        count = sum(each.duration == rule.duration for each in self.lessons[event])
        return _limited(f"lessons of duration {rule.duration}", count, rule.minimum, rule.maximum)

    def assign_resource(self, rule: Constraint, event: int) -> Found:
        total = sum(each.duration for each, held in self._held(rule, event) if held == NONE)
        return _one(total, f"no {rule.role} for a duration of {total}")

    def prefer_resources(self, rule: Constraint, event: int) -> Found:
        wrong = [
            (each.duration, held)
            for each, held in self._held(rule, event)
            if held != NONE and held not in rule.resources
        ]
        names = self._resources({held for _, held in wrong})
        return _one(sum(duration for duration, _ in wrong), f"{rule.role} should not be {names}")

    def avoid_split_assignments(self, rule: Constraint, *events: int) -> Found:
        used = {held for event in events for _, held in self._held(rule, event)} - {NONE}
        return _one(max(0, len(used) - 1), f"{rule.role} is shared by {self._resources(used)}")

    def spread_events(self, rule: Constraint, *events: int) -> Found:
        starts = [each.start for event in events for each in self.lessons[event]]
        for group in rule.time_groups:
            count = sum(start in group.times for start in starts)
            yield from _limited(f"lessons in {group.name}", count, group.minimum, group.maximum)

    def link_events(self, rule: Constraint, *events: int) -> Found:
        covering = Counter(
            time
            for event in events
            for time in {time for each in self.lessons[event] for time in each.times}
        )
        apart = [time for time, count in covering.items() if count < len(events)]
        return _one(len(apart), f"not all together at {self._times(apart)}")

    def order_events(self, rule: Constraint, first: int, second: int) -> Found:
        earlier, later = self.lessons[first], self.lessons[second]
        if all(each.start != NONE for each in earlier + later):
            gap = min(each.start for each in later) - max(each.times.stop for each in earlier)
            yield from _limited("times between them", gap, rule.minimum, rule.maximum)

    def avoid_clashes(self, rule: Constraint, resource: int) -> Found:
        for time, events in sorted(self.attends[resource].items()):
            if len(events) > 1:
                yield len(events) - 1, f"{' and '.join(events)} clash at {self._times([time])}"

    def avoid_unavailable_times(self, rule: Constraint, resource: int) -> Found:
        busy = [time for time in self.attends[resource] if time in rule.times]
        return _one(len(busy), f"busy but unavailable at {self._times(busy)}")

    def limit_idle_times(self, rule: Constraint, resource: int) -> Found:
        idle = []
        for group in rule.time_groups:
            if busy := self._busy(resource, group.times):
                idle += [t for t in group.times if busy[0] < t < busy[-1] and t not in busy]
        what = f"idle times ({self._times(idle) or 'none'})"
        return _limited(what, len(idle), rule.minimum, rule.maximum)

    def cluster_busy_times(self, rule: Constraint, resource: int) -> Found:
        used = [group.name for group in rule.time_groups if self._busy(resource, group.times)]
        what = f"busy time groups ({', '.join(used) or 'none'})"
        return _limited(what, len(used), rule.minimum, rule.maximum)

    def limit_busy_times(self, rule: Constraint, resource: int) -> Found:
        for group in rule.time_groups:
            if count := len(self._busy(resource, group.times)):
                yield from _limited(
                    f"busy times in {group.name}", count, rule.minimum, rule.maximum
                )

    def limit_workload(self, rule: Constraint, resource: int) -> Found:
        total = sum(Fraction(share, whole) for whole, share in self.shares[resource].items())
        excess = max(0, rule.minimum - total) + max(0, total - rule.maximum)
        return _one(
            math.ceil(excess - _WORKLOAD_TOLERANCE),
            f"workload: {float(total):g}, but {rule.minimum} to {rule.maximum} wanted",
        )

    def _held(self, rule: Constraint, event: int) -> list[tuple[Lesson, int]]:
        """Return each lesson with the resource that has the constraint's role in it."""
        slot = self.instance.events[event].slot_named(rule.role)
        return [(each, each.resources[slot]) for each in self.lessons[event] if slot != NONE]

    def _busy(self, resource: int, times: tuple[int, ...]) -> list[int]:
        return [time for time in times if time in self.attends[resource]]

    def _times(self, times: list[int]) -> str:
        return ", ".join(self.instance.times[time].name for time in sorted(times))

    def _resources(self, resources: set[int]) -> str:
        return ", ".join(self.instance.resources[number].name for number in sorted(resources))


def split_deviation(rule: Constraint, durations: list[int]) -> int:
    """Return the deviation of a SplitEvents constraint."""
    wrong = sum(not rule.shortest <= duration <= rule.longest for duration in durations)
    return wrong + outside(len(durations), rule.minimum, rule.maximum)
