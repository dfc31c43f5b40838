"""Linked events, which are split alike and moved as one."""

from domains.school_timetabling.instance import NONE, Constraint, Instance, Kind


def rules_of(instance: Instance, *kinds: Kind) -> list[Constraint]:
    """Return the constraints of some types that have a weight."""
    return [rule for rule in instance.constraints if rule.kind in kinds and rule.weight]


def find_bundles(instance: Instance) -> list[list[int]]:
    """Return every event in one bundle. The events of a bundle have the same duration."""
    bundle_of = [[event] for event in range(len(instance.events))]
    links = sorted(rules_of(instance, Kind.LINK_EVENTS), key=lambda rule: not rule.required)
    for rule in links:
        for point in rule.points:
            leaders: dict[int, int] = {}
            for event in point.members:
                leader = leaders.setdefault(instance.events[event].duration, event)
                kept, joining = bundle_of[leader], bundle_of[event]
                if kept is not joining and (rule.required or not _clash(instance, kept, joining)):
                    kept += joining
                    for member in joining:
                        bundle_of[member] = kept
    return [bundle for event, bundle in enumerate(bundle_of) if bundle[0] == event]


def preassigned_resources(instance: Instance, events: list[int]) -> set[int]:
    """Return the resources that some of these events are sure to need."""
    return {slot.resource for event in events for slot in instance.events[event].slots} - {NONE}


def _clash(instance: Instance, first: list[int], second: list[int]) -> bool:
    return bool(preassigned_resources(instance, first) & preassigned_resources(instance, second))
