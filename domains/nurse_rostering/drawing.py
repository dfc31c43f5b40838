"""A picture of a roster."""

from typing import TYPE_CHECKING

import numpy as np

from domains.nurse_rostering.instance import MOST_DAYS, Cell, Ward
from domains.nurse_rostering.roster_files import ids_in

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_NAMED_NURSES = 60
_MOST_LABELLED_NURSES = 30
_LONGEST_LABEL = 12
_MOST_DATES = 10


def draw_roster(ward: Ward, roster: list[list[Cell]], axes: "Axes") -> None:
    """Colour each cell by its first shift, and shade the free weekend days."""
    from matplotlib import colormaps
    from matplotlib.patches import Patch

    palette = colormaps["Set3" if len(ward.shifts) <= 12 else "tab20"]
    colours = {shift: palette((shift.number + 1) % palette.N)[:3] for shift in ward.shifts}
    image = np.ones((len(ward.nurses), ward.days, 3))
    image[:, [*ward.days_on("Saturday"), *ward.days_on("Sunday")]] = 0.94
    has_room = len(roster) <= _MOST_LABELLED_NURSES and ward.days <= MOST_DAYS
    for nurse, row in enumerate(roster):
        for day, cell in enumerate(row):
            if cell:
                image[nurse, day] = colours[min(cell, key=lambda shift: shift.number)]
            if len(cell) > 1 or (cell and has_room):
                label = "+".join(ids_in(cell))[:4]
                axes.text(day, nurse, label, ha="center", va="center", size=5, parse_math=False)
    axes.imshow(image, aspect="auto", interpolation="nearest")
    mondays = ward.days_on("Monday") or (0,)
    mondays = mondays[:: 1 + len(mondays) // _MOST_DATES]
    axes.set_xticks(mondays, [ward.date(day) for day in mondays], size=7)
    axes.set(xlabel="day", ylabel="employee")
    if len(roster) <= _MOST_NAMED_NURSES:
        names = [nurse.id[:_LONGEST_LABEL] for nurse in ward.nurses]
        axes.set_yticks(range(len(names)), names, size=min(8, 270 / len(names)), parse_math=False)
    patches = [Patch(color=colours[shift]) for shift in ward.shifts]
    labels = [shift.id[:_LONGEST_LABEL].replace("$", r"\$") for shift in ward.shifts]
    axes.legend(patches, labels, loc="upper left", bbox_to_anchor=(1, 1), fontsize=7, frameon=False)
