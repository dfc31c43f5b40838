"""Reading an instance's times, resources and events."""

from domains.school_timetabling.instance import NONE, Event, Named, Resource, Slot, TimeGroup
from domains.school_timetabling.xhstt.references import Groups, Ids, listed, only
from hyflex import files
from hyflex.files import Element

LONGEST_EVENT = 10_000
LARGEST_AMOUNT = 1_000_000
_MOST_TIMES = 10_000
_LARGEST_TOTAL_DURATION = 1_000_000

_EVENT_PARTS = (
    "Name", "Duration", "Workload", "Course", "Time", "Resources", "ResourceGroups", "EventGroups",
)  # fmt: skip
_SECTIONS = {
    "Times": ("TimeGroups", "Time"),
    "Resources": ("ResourceTypes", "ResourceGroups", "Resource"),
    "Events": ("EventGroups", "Event"),
}


class Entities:
    """Everything that a constraint can refer to."""

    def __init__(self, instance: Element) -> None:
        for section, tags in _SECTIONS.items():
            if (element := instance.optional(section)) is not None:
                only(element, tags)
        self._read_times(instance)
        self._read_resources(instance)
        self._read_events(instance)

    def time_group(self, number: int) -> TimeGroup:
        """Return a time group, without limits."""
        return TimeGroup(self.time_groups.names[number], tuple(self.time_groups.members[number]))

    def _read_times(self, instance: Element) -> None:
        self.time_ids = Ids("time", instance.children("Times/Time"))
        files.check_size(instance.where, "times", len(self.time_ids.names), _MOST_TIMES)
        for element in self.time_ids.elements:
            only(element, ("Name", "Week", "Day", "TimeGroups"))
        groups = instance.children("Times/TimeGroups/*")
        paths = ("Week", "Day", "TimeGroups/TimeGroup")
        self.time_groups = Groups("time group", groups, self.time_ids, *paths)
        self.times = _named(self.time_ids)
        days = (self.time_group(number) for number, day in enumerate(groups) if day.tag == "Day")
        self.days = tuple(sorted((day for day in days if day.times), key=lambda day: day.times))

    def _read_resources(self, instance: Element) -> None:
        self.type_ids = Ids("resource type", instance.children("Resources/ResourceTypes/*"))
        self.resource_ids = ids = Ids("resource", instance.children("Resources/Resource"))
        groups = instance.children("Resources/ResourceGroups/*")
        self.resource_groups = Groups("resource group", groups, ids, "ResourceGroups/ResourceGroup")
        for group in groups:
            self.type_ids.find_all(group, "ResourceType")
        for element in ids.elements:
            only(element, ("Name", "ResourceType", "ResourceGroups"))
        self.resource_types = _named(self.type_ids)
        self.resources = tuple(
            Resource(named.id, named.name, self.type_ids.find(element.child("ResourceType")))
            for named, element in zip(_named(ids), ids.elements, strict=True)
        )

    def _read_events(self, instance: Element) -> None:
        self.event_ids = ids = Ids("event", instance.children("Events/Event"))
        groups = instance.children("Events/EventGroups/*")
        self.event_groups = Groups("event group", groups, ids, "Course", "EventGroups/EventGroup")
        self.events = tuple(map(self._event, ids.elements, _named(ids)))
        total = sum(event.duration for event in self.events)
        files.check_size(instance.where, "times of lessons", total, _LARGEST_TOTAL_DURATION)

    def _event(self, element: Element, named: Named) -> Event:
        only(element, _EVENT_PARTS)
        duration = element.child("Duration").integer(1, LONGEST_EVENT)
        workload = _workload(element, duration)
        slots = [self._slot(slot, workload) for slot in listed(element, "Resources/Resource")]
        roles = [slot.role for slot in slots if slot.role is not None]
        if len(set(roles)) < len(roles):
            raise element.error(
                f"event {named.id!r} has the role {max(roles, key=roles.count)!r} twice"
            )
        for resource in self.resource_groups.members_at(element, "ResourceGroups/ResourceGroup"):
            slots.append(Slot(None, self.resources[resource].type, resource, workload))
        preassigned = element.optional("Time")
        time = NONE if preassigned is None else self.time_ids.find(preassigned)
        if time != NONE and time + duration > len(self.times):
            raise element.error(f"event {named.id!r} is preassigned to run past the last time")
        return Event(named.id, named.name, duration, time, tuple(slots))

    def _slot(self, element: Element, event_workload: int) -> Slot:
        only(element, ("Role", "ResourceType", "Workload"))
        workload = _workload(element, event_workload)
        if "Reference" not in element.attrib:
            kind = self.type_ids.find(element.child("ResourceType"))
            return Slot(element.child("Role").content, kind, NONE, workload)
        number = self.resource_ids.find(element)
        resource, role = self.resources[number], element.optional("Role")
        for kind in self.type_ids.find_all(element, "ResourceType"):
            if kind != resource.type:
                wanted = self.resource_types[kind].id
                raise element.error(f"the resource {resource.id!r} is not of the type {wanted!r}")
        return Slot(None if role is None else role.content or None, resource.type, number, workload)


def _named(ids: Ids) -> tuple[Named, ...]:
    return tuple(map(Named, ids.numbers, ids.names))


def _workload(element: Element, default: int) -> int:
    given = element.optional("Workload")
    return default if given is None else given.integer(0, LARGEST_AMOUNT)
