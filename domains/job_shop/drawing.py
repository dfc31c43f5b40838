"""A picture of a schedule."""

from typing import TYPE_CHECKING

from domains.common.drawing import draw_boxes

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes

_COLOURS = 20


def draw_schedule(operations: "pd.DataFrame", axes: "Axes") -> None:
    """Draw a Gantt chart, in which a job has the same colour on every machine."""
    jobs, _, machines, starts, ends = operations.to_numpy().T
    draw_boxes(axes, (starts, ends), (machines - 0.4, machines + 0.4), jobs % _COLOURS, "tab20")
    axes.invert_yaxis()
    axes.locator_params(axis="y", integer=True)
    axes.set(xlabel="time", ylabel="machine")
