"""A timetable as a table, with a row for each lesson."""

from domains.school_timetabling.instance import NONE, Instance
from domains.school_timetabling.timetable import Collector, Lessons, SubEvent, to_sub_events
from hyflex import InputError, files

_ROLE = "role "


def lesson_table(instance: Instance, lessons: Lessons) -> list[list[object]]:
    """Return a header and rows. Each role that the search fills has a column of its own."""
    events = {event.id: event for event in instance.events}
    slots = (slot for event in instance.events for slot in event.slots if slot.resource == NONE)
    roles = list(dict.fromkeys(slot.role for slot in slots if slot.role is not None))
    header = ["event", "name", "time", "duration", "preassigned", *(_ROLE + role for role in roles)]
    rows: list[list[object]] = [[*header]]
    for each in to_sub_events(instance, lessons):
        event = events[each.event]
        given = (
            instance.resources[slot.resource].id for slot in event.slots if slot.resource != NONE
        )
        assigned = map(each.resources.get, roles)
        rows.append([event.id, event.name, each.time, each.duration, ", ".join(given), *assigned])
    return rows


def read_lessons(instance: Instance, table: files.Table) -> Lessons:
    """Read what `lesson_table` gives. The name and the preassigned resources are only for show."""
    assert table.header is not None
    event, time, duration = (table.column(name) for name in ("event", "time", "duration"))
    headings = enumerate(table.header.fields)
    roles = {name.removeprefix(_ROLE): at for at, name in headings if name.startswith(_ROLE)}
    collector = Collector(instance)
    for row in table.rows:
        sub_event = SubEvent(
            row.word(event, "an event"),
            row.integer(duration, "a duration", low=1),
            row.fields[time] or None,
            {role: row.fields[at] for role, at in roles.items() if row.fields[at]},
        )
        try:
            collector.add(sub_event)
        except InputError as error:
            raise row.error(str(error)) from None
    return collector.finish()
