"""A picture of a tour."""

from typing import TYPE_CHECKING

import numpy as np

from domains.common.places import set_up_map
from domains.tsp.instance import Instance

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_MARKED, _MOST_NAMED = 500, 60


def draw_tour(instance: Instance, tour: np.ndarray, axes: "Axes") -> None:
    """Draw the tour on a map. Cities with no coordinates are laid out from their distances."""
    points = set_up_map(axes, instance.points, instance.radius, instance.matrix)
    is_small = instance.size <= _MOST_MARKED
    across, up = points[np.append(tour, tour[:1])].T
    axes.plot(across, up, ".-" if is_small else "-", linewidth=1 if is_small else 0.4, markersize=4)
    if instance.names and instance.size <= _MOST_NAMED:
        for name, point in zip(instance.names, points, strict=True):
            axes.annotate(name, point, (3, 3), textcoords="offset points", fontsize="x-small")
