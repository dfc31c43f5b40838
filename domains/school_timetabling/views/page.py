"""A page with the week of every class, teacher and room."""

from importlib import resources
from typing import Any, NamedTuple

from domains.school_timetabling.evaluation import cost_pair, find_charges
from domains.school_timetabling.instance import NONE, Instance, Kind
from domains.school_timetabling.timetable import Lessons, to_sub_events
from domains.school_timetabling.views.week import Visit, days_of, visits_by_time
from domains.school_timetabling.xhstt.solutions import solution_groups_text

_MOST_NAMES_OF_A_TYPE = 4


class Entry(NamedTuple):
    """A lesson in a cell: its event, and who or what else takes part."""

    event: str
    others: str


def page_text(instance: Instance, lessons: Lessons) -> str:
    """Return HTML that is well-formed XML too, so that the solution in it can be read back."""
    import jinja2

    charges = find_charges(instance, lessons)
    notes: list[list[str]] = [[] for _ in instance.resources]
    for charge in charges:
        if charge.constraint.kind >= Kind.AVOID_CLASHES:
            notes[charge.point.members[0]].append("; ".join(charge.reasons))
    sections: list[list[dict[str, Any]]] = [[] for _ in instance.resource_types]
    for number, visits in enumerate(visits_by_time(instance, lessons)):
        resource = instance.resources[number]
        cells = {
            time: [_entry(instance, number, visit) for visit in own] for time, own in visits.items()
        }
        week = {"number": number, "name": resource.name, "cells": cells, "notes": notes[number]}
        sections[resource.type].append(week | {"without_time": cells.get(NONE, [])})
    days = days_of(instance)
    template = resources.files(__package__).joinpath("page.jinja").read_text(encoding="utf-8")
    environment = jinja2.Environment(autoescape=True, trim_blocks=True, lstrip_blocks=True)
    return environment.from_string(template).render(
        instance=instance,
        costs=cost_pair(charges),
        hard=[charge for charge in charges if charge.constraint.required],
        soft=[charge for charge in charges if not charge.constraint.required],
        days=days,
        periods=max((len(day.times) for day in days), default=0),
        sections=[pair for pair in zip(instance.resource_types, sections, strict=True) if pair[1]],
        solution=solution_groups_text(instance, to_sub_events(instance, lessons)),
    )


def _entry(instance: Instance, owner: int, visit: Visit) -> Entry:
    event = instance.events[visit.event]
    by_type: dict[int, list[str]] = {}
    for slot, resource in zip(event.slots, visit.lesson.resources, strict=True):
        if resource != owner:
            name = f"no {slot.role}" if resource == NONE else instance.resources[resource].name
            by_type.setdefault(slot.type, []).append(name)
    parts = (
        ", ".join(names)
        if len(names) <= _MOST_NAMES_OF_A_TYPE
        else f"{len(names)} × {instance.resource_types[kind].name}"
        for kind, names in sorted(by_type.items())
    )
    return Entry(event.name, " · ".join(parts))
