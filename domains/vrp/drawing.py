"""A picture of the routes."""

from typing import TYPE_CHECKING

import numpy as np

from domains.vrp.instance import Instance

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def draw_routes(instance: Instance, routes: list[np.ndarray], axes: "Axes") -> None:
    """Draw each route in a colour. The legs to and from the depot are faint, as they crowd it."""
    marker = 4 if instance.size <= 200 else 1.5
    for route in routes:
        (line,) = axes.plot(*instance.points[route].T, ".-", linewidth=0.9, markersize=marker)
        ends = instance.points[[route[0], 0, route[-1]]]
        axes.plot(*ends.T, color=line.get_color(), linewidth=0.5, alpha=0.3)
    axes.plot(*instance.points[0], "ks")
    axes.set_aspect("equal", adjustable="datalim")
    axes.set_axis_off()
