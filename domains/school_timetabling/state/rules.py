"""The constraints as flat tables.

Points with the same members, which the same edits affect, share one *subject*. It has a hard and a
soft cost, and is re-costed as a whole. Subject r is resource r.
"""

import enum

import numpy as np

from domains.school_timetabling.instance import NONE, Constraint, Instance, Kind, TimeGroup
from domains.school_timetabling.state.masks import masks, offsets
from domains.school_timetabling.state.pieces import HARD, SOFT, Pieces
from hyflex import Constant
from hyflex.kit import RaggedLists


class Family(enum.IntEnum):
    """What a subject's cost depends on."""

    RESOURCE = 0
    # The durations of an event's pieces, and whether they have a start.
    SHAPE = 1
    # The starts and durations of the pieces of some events.
    TIMES = 2
    # The holders and durations of the seats of some open slots.
    SLOTS = 3


_SHAPE_KINDS = (Kind.ASSIGN_TIME, Kind.SPLIT_EVENTS, Kind.DISTRIBUTE_SPLIT_EVENTS)
_SLOT_KINDS = (Kind.ASSIGN_RESOURCE, Kind.PREFER_RESOURCES, Kind.AVOID_SPLIT_ASSIGNMENTS)


class Rules(Constant):
    """The constraints that have a weight, their subjects, and what each edit affects."""

    def __init__(self, instance: Instance, pieces: Pieces) -> None:
        rules = [rule for rule in instance.constraints if rule.weight]
        self.kind = _column(rules, "kind")
        self.function = _column(rules, "function")
        self.weight = _column(rules, "weight")
        self.minimum = _column(rules, "minimum")
        self.maximum = _column(rules, "maximum")
        self.shortest = _column(rules, "shortest")
        self.longest = _column(rules, "longest")
        self.duration = _column(rules, "duration")
        self.preferred = masks([rule.resources for rule in rules], pieces.resources)
        self._list_time_groups(rules, pieces.times)
        self._list_subjects(instance, pieces, rules)

    def _list_time_groups(self, rules: list[Constraint], times: int) -> None:
        """A constraint's set of times counts as its only time group."""
        own = [
            (TimeGroup("", tuple(rule.times)),)
            if rule.kind in (Kind.PREFER_TIMES, Kind.AVOID_UNAVAILABLE_TIMES)
            else rule.time_groups
            for rule in rules
        ]
        groups = [group for each in own for group in each]
        self.first_group = offsets(map(len, own))
        self.group_times = masks([group.times for group in groups], times)
        self.group_minimum = _column(groups, "minimum")
        self.group_maximum = _column(groups, "maximum")

    def _list_subjects(self, instance: Instance, pieces: Pieces, rules: list[Constraint]) -> None:
        subjects: dict[tuple[Family, tuple[int, ...]], tuple[list[int], list[int]]] = {
            (Family.RESOURCE, (resource,)): ([], []) for resource in range(pieces.resources)
        }
        for number, rule in enumerate(rules):
            for point in rule.points:
                key = _subject(instance, pieces, rule, point.members)
                subjects.setdefault(key, ([], []))[HARD if rule.required else SOFT].append(number)
        self.subjects = len(subjects)
        self.family = np.array([family for family, _ in subjects], np.int8)
        self.members = RaggedLists(members for _, members in subjects)
        self.of_subject = RaggedLists(level for levels in subjects.values() for level in levels)
        self._list_watchers(len(instance.events), pieces, list(subjects))

    def _list_watchers(
        self, events: int, pieces: Pieces, subjects: list[tuple[Family, tuple[int, ...]]]
    ) -> None:
        on_move: list[list[int]] = [[] for _ in range(events)]
        on_reshape: list[list[int]] = [[] for _ in range(events)]
        on_assign: list[list[int]] = [[] for _ in pieces.open_slots]
        watchers = {Family.SHAPE: on_reshape, Family.TIMES: on_move, Family.SLOTS: on_assign}
        for subject, (family, members) in enumerate(subjects):
            for member in members if family != Family.RESOURCE else ():
                if member >= 0:
                    watchers[family][member].append(subject)
        for (event, _), slot in pieces.open_slots.items():
            on_reshape[event] += on_assign[slot]
        self.on_move = RaggedLists(on_move)
        self.on_reshape = RaggedLists(on_reshape)
        self.on_assign = RaggedLists(on_assign)


def _column(rows: list[Constraint] | list[TimeGroup], field: str) -> np.ndarray:
    return np.array([getattr(row, field) for row in rows], np.int64)


def _subject(
    instance: Instance, pieces: Pieces, rule: Constraint, members: tuple[int, ...]
) -> tuple[Family, tuple[int, ...]]:
    if rule.kind >= Kind.AVOID_CLASHES:
        return Family.RESOURCE, members
    if rule.kind not in _SLOT_KINDS:
        return Family.SHAPE if rule.kind in _SHAPE_KINDS else Family.TIMES, members
    return Family.SLOTS, slots_with_role(instance, pieces, rule.role, members)


def slots_with_role(
    instance: Instance, pieces: Pieces, role: str, events: tuple[int, ...]
) -> tuple[int, ...]:
    """Return the events' open slots with this role, and ~resource for each preassigned one."""
    places = ((event, instance.events[event].slot_named(role)) for event in events)
    return tuple(
        pieces.open_slots.get((event, place), ~instance.events[event].slots[place].resource)
        for event, place in places
        if place != NONE
    )
