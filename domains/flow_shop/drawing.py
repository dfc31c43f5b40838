"""A picture of a schedule."""

from typing import TYPE_CHECKING

import numpy as np

from domains.common.drawing import draw_boxes
from domains.flow_shop.instance import Instance, finish_times

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_COLOURS = 20


def draw_schedule(instance: Instance, order: np.ndarray, axes: "Axes") -> None:
    """Draw a Gantt chart, in which a job has the same colour on every machine."""
    times = instance.times
    finishes = finish_times(times, order).ravel()
    positions, machines = np.divmod(np.arange(len(finishes)), times.shape[1])
    across = finishes - times[order].ravel(), finishes
    draw_boxes(axes, across, (machines + 0.6, machines + 1.4), positions % _COLOURS, "tab20")
    axes.invert_yaxis()
    axes.locator_params(axis="y", integer=True)
    if instance.machine_names:
        axes.set_yticks(range(1, times.shape[1] + 1), instance.machine_names)
    axes.set(xlabel="time", ylabel="machine")
