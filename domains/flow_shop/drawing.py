"""A picture of a schedule."""

from typing import TYPE_CHECKING

import numpy as np

from domains.common.drawing import draw_boxes
from domains.flow_shop.instance import finish_times

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_COLOURS = 20


def draw_schedule(times: np.ndarray, order: np.ndarray, axes: "Axes") -> None:
    """Draw a Gantt chart, in which a job has the same colour on every machine."""
    finishes = finish_times(times, order).ravel()
    positions, machines = np.divmod(np.arange(len(finishes)), times.shape[1])
    across = finishes - times[order].ravel(), finishes
    draw_boxes(axes, across, (machines + 0.6, machines + 1.4), positions % _COLOURS, "tab20")
    axes.invert_yaxis()
    axes.locator_params(axis="y", integer=True)
    axes.set(xlabel="time", ylabel="machine")
