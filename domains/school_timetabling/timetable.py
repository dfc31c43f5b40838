"""A solution as users see it, and the rules that make one valid."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from numbers import Integral
from typing import NamedTuple

from domains.school_timetabling.instance import NONE, Event, Instance
from hyflex import InputError


@dataclass(frozen=True)
class SubEvent:
    """One lesson of an event, in the instance's Ids. A solution is a list of these.

    Attributes
    ----------
    duration
        None for the event's whole duration.
    time
        The start, or None if it is not assigned.
    resources
        The resource in each open slot that has one, by role.
    """

    event: str
    duration: int | None = None
    time: str | None = None
    resources: Mapping[str, str] = field(default_factory=dict)


class Lesson(NamedTuple):
    """A sub-event in numbers, with a resource or NONE for each of its event's slots."""

    duration: int
    start: int
    resources: tuple[int, ...]

    @property
    def times(self) -> range:
        """The times that the lesson covers."""
        return range(0) if self.start == NONE else range(self.start, self.start + self.duration)


# The lessons of each event.
Lessons = list[list[Lesson]]


class Collector:
    """Checks sub-events one by one, and fills in XHSTT's defaults."""

    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        self.events = {event.id: number for number, event in enumerate(instance.events)}
        self.times = {time.id: number for number, time in enumerate(instance.times)}
        self.resources = {each.id: number for number, each in enumerate(instance.resources)}
        self.lessons: Lessons = [[] for _ in instance.events]
        self.missing = [event.duration for event in instance.events]

    def add(self, sub_event: SubEvent) -> None:
        """Take one more sub-event, or refuse it."""
        number = _look_up(self.events, "event", sub_event.event)
        event = self.instance.events[number]
        duration = event.duration if sub_event.duration is None else sub_event.duration
        if not isinstance(duration, Integral) or duration < 1:
            raise InputError(f"a duration of event {event.id!r} is {duration!r}, not 1 or more")
        if duration > self.missing[number]:
            raise InputError(
                f"the sub-events of event {event.id!r} last longer than its {event.duration} times"
            )
        start = self._start(event, sub_event.time, int(duration))
        resources = self._resources(event, sub_event.resources)
        self.lessons[number].append(Lesson(int(duration), start, resources))
        self.missing[number] -= int(duration)

    def finish(self) -> Lessons:
        """Return the lessons. What is missing of an event becomes one with nothing assigned."""
        for event, missing in zip(self.instance.events, self.missing, strict=True):
            if missing:
                self.add(SubEvent(event.id, missing))
        return self.lessons

    def _start(self, event: Event, time: str | None, duration: int) -> int:
        if time is None:
            return event.time
        start = _look_up(self.times, "time", time)
        if event.time not in (NONE, start):
            preassigned = self.instance.times[event.time].id
            raise InputError(f"event {event.id!r} is preassigned to {preassigned!r}, not {time!r}")
        if start + duration > len(self.times):
            raise InputError(f"event {event.id!r} at {time!r} runs past the last time")
        return start

    def _resources(self, event: Event, assigned: Mapping[str, str]) -> tuple[int, ...]:
        if not isinstance(assigned, Mapping):
            raise InputError(
                f"the resources of event {event.id!r} must map roles to Ids, not be {assigned!r}"
            )
        resources = [slot.resource for slot in event.slots]
        for role, identifier in assigned.items():
            place = event.slot_named(role)
            if place == NONE:
                raise InputError(f"event {event.id!r} has no role {role!r}")
            slot, resource = event.slots[place], _look_up(self.resources, "resource", identifier)
            where = f"the role {role!r} of event {event.id!r}"
            if slot.resource not in (NONE, resource):
                preassigned = self.instance.resources[slot.resource].id
                raise InputError(f"{where} is preassigned to {preassigned!r}, not {identifier!r}")
            if self.instance.resources[resource].type != slot.type:
                wanted = self.instance.resource_types[slot.type].id
                raise InputError(f"{where} needs the type {wanted!r}, which {identifier!r} is not")
            resources[place] = resource
        return tuple(resources)


def to_lessons(instance: Instance, solution: object) -> Lessons:
    """Check a user's solution, and return it complete and in numbers."""
    if not isinstance(solution, list | tuple) or not all(
        isinstance(each, SubEvent) for each in solution
    ):
        raise InputError("a school timetable must be a list of SubEvent objects")
    collector = Collector(instance)
    for sub_event in solution:
        collector.add(sub_event)
    return collector.finish()


def to_sub_events(instance: Instance, lessons: Iterable[list[Lesson]]) -> list[SubEvent]:
    """Return lessons as users see them, by event and then by time."""
    return [
        SubEvent(
            event.id,
            lesson.duration,
            None if lesson.start == NONE else instance.times[lesson.start].id,
            {
                str(slot.role): instance.resources[resource].id
                for slot, resource in zip(event.slots, lesson.resources, strict=True)
                if resource != slot.resource
            },
        )
        for event, own in zip(instance.events, lessons, strict=True)
        for lesson in sorted(own, key=lambda lesson: (lesson.start, lesson))
    ]


def _look_up(numbers: dict[str, int], noun: str, identifier: str) -> int:
    if not isinstance(identifier, str) or identifier not in numbers:
        raise InputError(f"there is no {noun} with the Id {identifier!r}")
    return numbers[identifier]
