"""For each open slot: the resources that are worth trying, and the slots that it is tied to."""

import numpy as np

from domains.school_timetabling.instance import Instance, Kind
from domains.school_timetabling.planning.bundles import rules_of
from domains.school_timetabling.planning.times import unavailable_times
from domains.school_timetabling.state.masks import masks
from domains.school_timetabling.state.pieces import WORKLOAD_UNIT, Pieces
from domains.school_timetabling.state.rules import slots_with_role
from hyflex import Constant
from hyflex.kit import RaggedLists

_NO_LIMIT = 2**62


class ResourcePlan(Constant):
    """What the constraints ask of open slots and of the resources that fill them."""

    def __init__(self, instance: Instance, pieces: Pieces) -> None:
        self.unavailable = masks(unavailable_times(instance), pieces.times)
        self.avoids_clashes = np.zeros(pieces.resources, bool)
        for rule in rules_of(instance, Kind.AVOID_CLASHES):
            self.avoids_clashes[[point.members[0] for point in rule.points]] = True
        self.most_workload = np.full(pieces.resources, _NO_LIMIT, np.int64)
        for rule in rules_of(instance, Kind.LIMIT_WORKLOAD):
            limit = min(rule.maximum * WORKLOAD_UNIT, _NO_LIMIT)
            for (resource,) in (point.members for point in rule.points if rule.required):
                self.most_workload[resource] = min(limit, self.most_workload[resource])
        self.is_wanted = np.zeros(len(pieces.open_slots), bool)
        for rule in rules_of(instance, Kind.ASSIGN_RESOURCE):
            for point in rule.points:
                self.is_wanted[slots_with_role(instance, pieces, rule.role, point.members)] = True
        candidates = _candidates(instance, pieces)
        self.candidates = RaggedLists(candidates)
        self.suits = masks(candidates, pieces.resources)
        # The seats that should all have one holder. A slot that is tied to nothing has none.
        self.tied_seats = RaggedLists(_tied_seats(instance, pieces))
        self.has_soft_costs = _has_soft_costs(instance, pieces, candidates)


def _candidates(instance: Instance, pieces: Pieces) -> list[list[int]]:
    of_type: list[set[int]] = [set() for _ in instance.resource_types]
    for number, resource in enumerate(instance.resources):
        of_type[resource.type].add(number)
    legal = [
        of_type[instance.events[event].slots[place].type] for event, place in pieces.open_slots
    ]
    preferred = list(legal)
    for rule in rules_of(instance, Kind.PREFER_RESOURCES):
        for point in rule.points if rule.required else ():
            (slot,) = slots_with_role(instance, pieces, rule.role, point.members)
            preferred[slot] = preferred[slot] & rule.resources
    return [sorted(own or every) for own, every in zip(preferred, legal, strict=True)]


def _tied_seats(instance: Instance, pieces: Pieces) -> list[list[int]]:
    tied: list[set[int]] = [set() for _ in pieces.open_slots]
    seats = pieces.seats_of_slot
    for rule in rules_of(instance, Kind.AVOID_SPLIT_ASSIGNMENTS):
        for point in rule.points:
            members = slots_with_role(instance, pieces, rule.role, point.members)
            slots = [slot for slot in members if slot >= 0]
            together = {int(seats.at(place)) for slot in slots for place in seats.places(slot)}
            for slot in slots if len(together) > 1 or len(slots) < len(members) else ():
                tied[slot] |= together
    return [sorted(own) for own in tied]


def _has_soft_costs(instance: Instance, pieces: Pieces, candidates: list[list[int]]) -> np.ndarray:
    """Return for each slot whether the choice of its holder can change the objective."""
    judged: set[int] = set()
    slots: set[int] = set()
    for rule in rules_of(instance, *Kind):
        for point in () if rule.required else rule.points:
            if rule.kind >= Kind.AVOID_CLASHES:
                judged.update(point.members)
            elif rule.role:
                slots.update(slots_with_role(instance, pieces, rule.role, point.members))
    return np.array(
        [slot in slots or not judged.isdisjoint(own) for slot, own in enumerate(candidates)], bool
    )
