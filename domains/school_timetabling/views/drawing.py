"""A picture of a timetable: a row for each class, and a column for each time."""

from typing import TYPE_CHECKING

import numpy as np

from domains.school_timetabling.instance import NONE, Instance
from domains.school_timetabling.timetable import Lessons
from domains.school_timetabling.views.week import days_of, visits_by_time

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_LABELS = 30
_CLASH = (0.0, 0.0, 0.0, 1.0)


def draw_timetable(instance: Instance, lessons: Lessons, axes: "Axes") -> None:
    """Colour each lesson by its event, and each clash black."""
    from matplotlib import colormaps

    rows, title = _shown_resources(instance)
    visits = visits_by_time(instance, lessons)
    palette = colormaps["tab20"]
    image = np.ones((max(1, len(rows)), max(1, len(instance.times)), 4))
    for row, resource in enumerate(rows):
        for time, own in visits[resource].items():
            if time != NONE:
                image[row, time] = _CLASH if len(own) > 1 else palette(own[0].event % palette.N)
    axes.imshow(image, aspect="auto", interpolation="nearest")
    days = days_of(instance)
    for day in days[1:]:
        axes.axvline(day.times[0] - 0.5, color="black", linewidth=0.8)
    middles = [(day.times[0] + day.times[-1]) / 2 for day in days]
    axes.set_xticks(middles, [day.name for day in days], fontsize=7, parse_math=False)
    labelled = range(0, len(rows), 1 + len(rows) // _MOST_LABELS)
    names = [instance.resources[rows[row]].name for row in labelled]
    axes.set_yticks(labelled, names, fontsize=6, parse_math=False)
    axes.set(xlabel="time", ylabel=title)
    axes.set_title(f"Lessons by {title} (black: a clash)", parse_math=False)


def _shown_resources(instance: Instance) -> tuple[list[int], str]:
    """Return the classes, or failing that the teachers, or else all resources."""
    for word in ("class", "teacher"):
        for kind, named in enumerate(instance.resource_types):
            rows = [number for number, each in enumerate(instance.resources) if each.type == kind]
            if rows and named.id.lower().startswith(word):
                return rows, word
    return list(range(len(instance.resources))), "resource"
