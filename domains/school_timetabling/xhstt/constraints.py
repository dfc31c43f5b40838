"""Reading an instance's constraints."""

from dataclasses import replace
from typing import Any

from domains.school_timetabling.instance import (
    NONE,
    UNLIMITED,
    Constraint,
    CostFunction,
    Event,
    Kind,
    Point,
    TimeGroup,
)
from domains.school_timetabling.xhstt.entities import LARGEST_AMOUNT, Entities
from domains.school_timetabling.xhstt.references import listed, name_of, only
from hyflex.files import Element

_KINDS = {f"{kind.title}Constraint": kind for kind in Kind}
# The spellings of 2014, then those of 2011.
_FUNCTIONS = {
    "Linear": CostFunction.LINEAR,
    "Quadratic": CostFunction.QUADRATIC,
    "Step": CostFunction.STEP,
    "Sum": CostFunction.LINEAR,
    "SquareSum": CostFunction.QUADRATIC,
    "StepSum": CostFunction.STEP,
    "SumSquares": CostFunction.SUM_SQUARES,
    "SumSteps": CostFunction.SUM_STEPS,
}
_COMMON_PARTS = ("Name", "Required", "Weight", "CostFunction", "AppliesTo")
_LIMITS = ("Minimum", "Maximum")
_OWN_PARTS = {
    Kind.PREFER_TIMES: ("TimeGroups", "Times", "Duration"),
    Kind.SPLIT_EVENTS: ("MinimumDuration", "MaximumDuration", "MinimumAmount", "MaximumAmount"),
    Kind.DISTRIBUTE_SPLIT_EVENTS: ("Duration", *_LIMITS),
    Kind.ASSIGN_RESOURCE: ("Role",),
    Kind.PREFER_RESOURCES: ("ResourceGroups", "Resources", "Role"),
    Kind.AVOID_SPLIT_ASSIGNMENTS: ("Role",),
    Kind.SPREAD_EVENTS: ("TimeGroups",),
    Kind.AVOID_UNAVAILABLE_TIMES: ("TimeGroups", "Times"),
    Kind.LIMIT_IDLE_TIMES: ("TimeGroups", *_LIMITS),
    Kind.CLUSTER_BUSY_TIMES: ("TimeGroups", *_LIMITS),
    Kind.LIMIT_BUSY_TIMES: ("TimeGroups", *_LIMITS),
    Kind.LIMIT_WORKLOAD: _LIMITS,
}
# A number's field and range. Files write "no maximum" as some huge number.
_NUMBERS = {
    "Minimum": ("minimum", 0, LARGEST_AMOUNT),
    "Maximum": ("maximum", 0, UNLIMITED),
    "MinimumAmount": ("minimum", 0, LARGEST_AMOUNT),
    "MaximumAmount": ("maximum", 0, UNLIMITED),
    "MinimumDuration": ("shortest", 0, UNLIMITED),
    "MaximumDuration": ("longest", 0, UNLIMITED),
    "MinSeparation": ("minimum", 0, LARGEST_AMOUNT),
    "MaxSeparation": ("maximum", 0, UNLIMITED),
    "Duration": ("duration", 1, UNLIMITED),
}
_ON_GROUPS = (Kind.AVOID_SPLIT_ASSIGNMENTS, Kind.SPREAD_EVENTS, Kind.LINK_EVENTS)


def read_constraint(element: Element, entities: Entities) -> list[Constraint]:
    """Return a constraint. OrderEvents gives one for each pair, as each has its own limits."""
    if element.tag not in _KINDS:
        raise element.error(
            f"unknown constraint type <{element.tag}> (supported: the 16 types of XHSTT 2014)"
        )
    kind = _KINDS[element.tag]
    only(element, _COMMON_PARTS + _OWN_PARTS.get(kind, ()))
    constraint = Constraint(
        element.attribute("Id"),
        name_of(element),
        kind,
        _choose(element.child("Required"), {"true": True, "false": False}),
        element.child("Weight").integer(0, LARGEST_AMOUNT),
        _choose(element.child("CostFunction"), _FUNCTIONS),
        **_own_fields(element, kind, entities),
    )
    applies_to = element.child("AppliesTo")
    if kind == Kind.ORDER_EVENTS:
        only(applies_to, ("EventPairs",))
        pairs = listed(applies_to, "EventPairs/EventPair")
        return [_for_pair(constraint, pair, entities) for pair in pairs]
    return [replace(constraint, points=tuple(_points(constraint, applies_to, entities)))]


def _choose(element: Element, choices: dict[str, Any]) -> Any:
    for spelling, value in choices.items():
        if element.content.lower() == spelling.lower():
            return value
    raise element.error(
        f"expected one of {', '.join(choices)} in <{element.tag}>, found {element.content[:40]!r}"
    )


def _numbers(element: Element, tags: list[str]) -> dict[str, Any]:
    return {_NUMBERS[tag][0]: element.child(tag).integer(*_NUMBERS[tag][1:]) for tag in tags}


def _own_fields(element: Element, kind: Kind, entities: Entities) -> dict[str, Any]:
    parts = _OWN_PARTS.get(kind, ())
    numbers = [tag for tag in parts if tag in _NUMBERS]
    if kind == Kind.PREFER_TIMES and element.optional("Duration") is None:
        numbers = []
    fields = _numbers(element, numbers)
    if "Role" in parts:
        fields["role"] = element.child("Role").content
    if "Resources" in parts:
        fields["resources"] = frozenset(_resources(element, entities))
    if "Times" in parts:
        times = entities.time_groups.members_at(element, "TimeGroups/TimeGroup")
        fields["times"] = frozenset(times + entities.time_ids.find_all(element, "Times/Time"))
    elif "TimeGroups" in parts:
        groups = listed(element, "TimeGroups/TimeGroup")
        fields["time_groups"] = tuple(_time_group(group, kind, entities) for group in groups)
    return fields


def _time_group(element: Element, kind: Kind, entities: Entities) -> TimeGroup:
    group = entities.time_group(entities.time_groups.find(element))
    if kind != Kind.SPREAD_EVENTS:
        if element.attrib.get("Polarity", "positive") != "positive":
            raise element.error("the attribute Polarity is not part of XHSTT 2014")
        return group
    return group._replace(**_numbers(element, list(_LIMITS)))


def _resources(element: Element, entities: Entities) -> list[int]:
    members = entities.resource_groups.members_at(element, "ResourceGroups/ResourceGroup")
    return members + entities.resource_ids.find_all(element, "Resources/Resource")


def _points(constraint: Constraint, applies_to: Element, entities: Entities) -> list[Point]:
    """Return the points as a list: one that is reached twice is charged twice."""
    groups, path = entities.event_groups, "EventGroups/EventGroup"
    if constraint.kind >= Kind.AVOID_CLASHES:
        only(applies_to, ("ResourceGroups", "Resources"))
        return [_resource_point(number, entities) for number in _resources(applies_to, entities)]
    if constraint.kind in _ON_GROUPS:
        only(applies_to, ("EventGroups",))
        return [
            Point(f"event group {groups.labels[group]}", tuple(groups.members[group]))
            for group in groups.find_all(applies_to, path)
        ]
    only(applies_to, ("EventGroups", "Events"))
    numbers = groups.members_at(applies_to, path)
    numbers += entities.event_ids.find_all(applies_to, "Events/Event")
    return [
        Point(f"event {entities.event_ids.labels[number]}", (number,))
        for number in numbers
        if _applies(constraint, entities.events[number])
    ]


def _resource_point(number: int, entities: Entities) -> Point:
    kind = entities.resource_types[entities.resources[number].type]
    return Point(f"{kind.name} {entities.resource_ids.labels[number]}", (number,))


def _applies(constraint: Constraint, event: Event) -> bool:
    """What is preassigned is not judged."""
    if constraint.kind in (Kind.ASSIGN_TIME, Kind.PREFER_TIMES):
        return event.time == NONE
    if constraint.kind in (Kind.ASSIGN_RESOURCE, Kind.PREFER_RESOURCES):
        slot = event.slot_named(constraint.role)
        return slot != NONE and event.slots[slot].resource == NONE
    return True


def _for_pair(constraint: Constraint, pair: Element, entities: Entities) -> Constraint:
    parts = only(pair, ("FirstEvent", "SecondEvent", "MinSeparation", "MaxSeparation"))
    members = tuple(
        entities.event_ids.find(pair.child(tag)) for tag in ("FirstEvent", "SecondEvent")
    )
    label = "events " + " and ".join(entities.event_ids.labels[member] for member in members)
    limits = _numbers(pair, [part.tag for part in parts if part.tag in _NUMBERS])
    return replace(constraint, points=(Point(label, members),), **limits)
