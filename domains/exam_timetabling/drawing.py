"""A picture of a timetable."""

from typing import TYPE_CHECKING

import numpy as np

from domains.exam_timetabling.evaluation import pairs_between, seats_taken
from domains.exam_timetabling.instance import NO_SEAT_LIMIT, Instance

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_THINNEST_SHARE = 0.01


def draw_timetable(instance: Instance, periods: np.ndarray, axes: "Axes") -> None:
    """Draw each period as a stack of its exams, in red if it has a clash or lacks seats."""
    taken, sizes = seats_taken(instance, periods), instance.enrolments.sizes
    is_broken = (pairs_between(instance, periods).diagonal() > 0) | (taken > instance.seats)
    axes.bar(range(instance.periods), taken, color=np.where(is_broken, "tab:red", "tab:blue"))
    for period in range(instance.periods):
        visible = (periods == period) & (sizes >= _THINNEST_SHARE * taken.max())
        tops = np.cumsum(np.sort(sizes[visible])[::-1])
        axes.hlines(tops, period - 0.4, period + 0.4, color="white", linewidth=0.5)
    if instance.seats < NO_SEAT_LIMIT:
        axes.axhline(instance.seats, color="black", linestyle="--", linewidth=1)
    axes.locator_params(integer=True)
    axes.set(xlabel="Period", ylabel="Students")
