"""An XHSTT instance (Post and others 2012). Times, resources and events are known by number."""

import enum
from dataclasses import dataclass
from typing import NamedTuple

# Stands for a time or a resource that is not assigned.
NONE = -1
UNLIMITED = 2**53 - 1


class Kind(enum.IntEnum):
    """The constraint types. Those from AVOID_CLASHES on apply to resources."""

    ASSIGN_TIME = 0
    PREFER_TIMES = 1
    SPLIT_EVENTS = 2
    DISTRIBUTE_SPLIT_EVENTS = 3
    ASSIGN_RESOURCE = 4
    PREFER_RESOURCES = 5
    AVOID_SPLIT_ASSIGNMENTS = 6
    SPREAD_EVENTS = 7
    LINK_EVENTS = 8
    ORDER_EVENTS = 9
    AVOID_CLASHES = 10
    AVOID_UNAVAILABLE_TIMES = 11
    LIMIT_IDLE_TIMES = 12
    CLUSTER_BUSY_TIMES = 13
    LIMIT_BUSY_TIMES = 14
    LIMIT_WORKLOAD = 15

    @property
    def title(self) -> str:
        """The type as XHSTT spells it, such as "AssignTime"."""
        return self.name.title().replace("_", "")


class CostFunction(enum.IntEnum):
    """How the deviations at one point become a cost."""

    LINEAR = 0
    QUADRATIC = 1
    STEP = 2
    SUM_SQUARES = 3
    SUM_STEPS = 4


class Named(NamedTuple):
    """A time or a resource type."""

    id: str
    name: str


class Resource(NamedTuple):
    """A teacher, a class, a room, a student or the like."""

    id: str
    name: str
    type: int


class Slot(NamedTuple):
    """An event's need for one resource. It is open if `resource` is NONE."""

    role: str | None
    type: int
    resource: int
    workload: int


class Event(NamedTuple):
    """A subject's lessons. `time` is a preassigned start, or NONE."""

    id: str
    name: str
    duration: int
    time: int
    slots: tuple[Slot, ...]

    def slot_named(self, role: str) -> int:
        """Return the number of the slot with this role, or NONE."""
        return next((number for number, slot in enumerate(self.slots) if slot.role == role), NONE)


class TimeGroup(NamedTuple):
    """Times in rising order, with the limits that a constraint sets on them."""

    name: str
    times: tuple[int, ...]
    minimum: int = 0
    maximum: int = UNLIMITED


class Point(NamedTuple):
    """Where a constraint applies: one resource, one event, or several events."""

    label: str
    members: tuple[int, ...]


@dataclass(frozen=True, eq=False)
class Constraint:
    """A constraint of any type. It leaves the fields that its type lacks at their defaults."""

    id: str
    name: str
    kind: Kind
    required: bool
    weight: int
    function: CostFunction
    points: tuple[Point, ...] = ()
    times: frozenset[int] = frozenset()
    resources: frozenset[int] = frozenset()
    time_groups: tuple[TimeGroup, ...] = ()
    role: str = ""
    duration: int = 0
    minimum: int = 0
    maximum: int = UNLIMITED
    shortest: int = 0
    longest: int = UNLIMITED


@dataclass(frozen=True, eq=False)
class Instance:
    """A school. `xml` is its Instance element, which goes unchanged into solution files."""

    id: str
    name: str
    times: tuple[Named, ...]
    days: tuple[TimeGroup, ...]
    resource_types: tuple[Named, ...]
    resources: tuple[Resource, ...]
    events: tuple[Event, ...]
    constraints: tuple[Constraint, ...]
    xml: str
