"""Random schools, each built around a hidden timetable that has no hard violation."""

from typing import Any

import numpy as np

from domains.school_timetabling.instance import Instance
from domains.school_timetabling.xhstt.instances import parse_instance
from hyflex import files

_DAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday")
_PERIODS = 6
_MOST_CLASSES = 1000
# A class's day in the hidden timetable is three pairs of periods: a double, or two singles.
_DOUBLE_SHARE = 0.3
_TEACHERS_PER_CLASS = 8


def random_instance(classes: int, seed: int) -> Instance:
    """Return a school with full classes, preassigned teachers, and rooms to be assigned."""
    name = f"random:{classes}:{seed}"
    files.check_size(name, "classes", classes, _MOST_CLASSES)
    teachers = max(_TEACHERS_PER_CLASS, 3 * classes // 2)
    courses = _hidden_courses(classes, teachers, np.random.default_rng(seed))
    about = {"Name": name, "Contributor": "hyflex", "Date": "", "Country": "", "Description": ""}
    counts = {"Class": classes, "Teacher": teachers, "Room": classes}
    return parse_instance(
        _node(
            "Instance",
            _node("MetaData", *_fields(**about)),
            _times(),
            _resources(counts),
            _events(courses),
            _constraints(courses),
            Id=f"random-{classes}-{seed}",
        )
    )


def _hidden_courses(
    classes: int, teachers: int, rng: np.random.Generator
) -> dict[tuple[int, int], int]:
    """Return the times a week of each class and teacher, who meet at most once a day."""
    offsets = rng.permutation(teachers)[:_TEACHERS_PER_CLASS]
    courses: dict[tuple[int, int], int] = {}
    for _ in _DAYS:
        # At any time all classes use one offset, so no two of them share a teacher.
        unused = iter(rng.permutation(offsets).tolist())
        for _ in range(_PERIODS // 2):
            for duration in (2,) if rng.random() < _DOUBLE_SHARE else (1, 1):
                offset = next(unused)
                for group in range(classes):
                    key = (group, (group + offset) % teachers)
                    courses[key] = courses.get(key, 0) + duration
    return dict(sorted(courses.items()))


def _node(tag: str, *children: files.Element, text: Any = None, **attributes: str) -> files.Element:
    element = files.Element(tag, attributes)
    element.path, element.line = "the random instance", 1
    element.text = None if text is None else str(text)
    element.extend(children)
    return element


def _fields(**values: Any) -> list[files.Element]:
    return [_node(tag, text=value) for tag, value in values.items()]


def _thing(tag: str, name: str, *children: files.Element) -> files.Element:
    return _node(tag, _node("Name", text=name), *children, Id=name)


def _link(tag: str, name: str, *children: files.Element) -> files.Element:
    return _node(tag, *children, Reference=name)


def _links(tag: str, *names: str) -> files.Element:
    return _node(f"{tag}s", *(_link(tag, name) for name in names))


def _times() -> files.Element:
    groups = [*(_thing("Day", day) for day in _DAYS), _thing("TimeGroup", "NotLast")]
    times = [
        _thing(
            "Time",
            f"{day}{period}",
            _link("Day", day),
            _links("TimeGroup", *["NotLast"] * (period < _PERIODS)),
        )
        for day in _DAYS
        for period in range(1, _PERIODS + 1)
    ]
    return _node("Times", _node("TimeGroups", *groups), *times)


def _resources(counts: dict[str, int]) -> files.Element:
    types = [_thing("ResourceType", kind) for kind in counts]
    groups = [
        _thing("ResourceGroup", f"Every{kind}", _link("ResourceType", kind)) for kind in counts
    ]
    resources = [
        _thing(
            "Resource",
            f"{kind[0]}{number + 1}",
            _link("ResourceType", kind),
            _links("ResourceGroup", f"Every{kind}"),
        )
        for kind, count in counts.items()
        for number in range(count)
    ]
    return _node(
        "Resources", _node("ResourceTypes", *types), _node("ResourceGroups", *groups), *resources
    )


def _events(courses: dict[tuple[int, int], int]) -> files.Element:
    groups, events = [], []
    for (group, teacher), duration in courses.items():
        name = f"C{group + 1}-T{teacher + 1}"
        slots = _node(
            "Resources",
            _link("Resource", f"C{group + 1}"),
            _link("Resource", f"T{teacher + 1}"),
            _node("Resource", *_fields(Role="Room"), _link("ResourceType", "Room")),
        )
        groups.append(_thing("Course", f"Course-{name}"))
        parts = (_link("Course", f"Course-{name}"), slots, _links("EventGroup", "EveryEvent"))
        events.append(_thing("Event", name, *_fields(Duration=duration), *parts))
    return _node(
        "Events", _node("EventGroups", *groups, _thing("EventGroup", "EveryEvent")), *events
    )


def _constraint(
    kind: str, applies_to: files.Element, *parts: files.Element, soft_weight: int = 0
) -> files.Element:
    required = "false" if soft_weight else "true"
    common = _fields(Required=required, Weight=soft_weight or 1, CostFunction="Linear")
    return _thing(f"{kind}Constraint", kind, *common, _node("AppliesTo", applies_to), *parts)


def _constraints(courses: dict[tuple[int, int], int]) -> files.Element:
    events = _links("EventGroup", "EveryEvent")
    everyone = _links("ResourceGroup", "EveryClass", "EveryTeacher", "EveryRoom")
    teachers, days = _links("ResourceGroup", "EveryTeacher"), _links("TimeGroup", *_DAYS)
    each_course = _links("EventGroup", *(f"Course-C{c + 1}-T{t + 1}" for c, t in courses))
    once_a_day = [_link("TimeGroup", day, *_fields(Minimum=0, Maximum=1)) for day in _DAYS]
    sizes = _fields(MinimumDuration=1, MaximumDuration=2, MinimumAmount=1, MaximumAmount=len(_DAYS))
    return _node(
        "Constraints",
        _constraint("AssignTime", events),
        _constraint("AssignResource", events, *_fields(Role="Room")),
        _constraint("SplitEvents", events, *sizes),
        _constraint("PreferTimes", events, _links("TimeGroup", "NotLast"), *_fields(Duration=2)),
        _constraint("SpreadEvents", each_course, _node("TimeGroups", *once_a_day)),
        _constraint("AvoidClashes", everyone),
        _constraint(
            "LimitIdleTimes", teachers, days, *_fields(Minimum=0, Maximum=0), soft_weight=3
        ),
        _constraint(
            "ClusterBusyTimes", teachers, days, *_fields(Minimum=0, Maximum=4), soft_weight=9
        ),
    )
