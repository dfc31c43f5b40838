"""What each resource attends, and how the times fall into days."""

from collections import defaultdict
from typing import NamedTuple

from domains.school_timetabling.instance import NONE, Instance, TimeGroup
from domains.school_timetabling.timetable import Lesson, Lessons


class Visit(NamedTuple):
    """A resource's part in a lesson."""

    event: int
    lesson: Lesson


def visits_by_time(instance: Instance, lessons: Lessons) -> list[dict[int, list[Visit]]]:
    """Return each resource's lessons at each time. Those without a time are under NONE."""
    visits: list[dict[int, list[Visit]]] = [defaultdict(list) for _ in instance.resources]
    for event, own in enumerate(lessons):
        for lesson in own:
            for resource in (each for each in lesson.resources if each != NONE):
                for time in lesson.times or (NONE,):
                    visits[resource][time].append(Visit(event, lesson))
    return [dict(own) for own in visits]


def days_of(instance: Instance) -> list[TimeGroup]:
    """Return the days, and one more for any times that are in none."""
    in_days = {time for day in instance.days for time in day.times}
    rest = tuple(time for time in range(len(instance.times)) if time not in in_days)
    extra = [TimeGroup("Other times" if in_days else "Times", rest)] if rest else []
    return [*instance.days, *extra]
