"""A picture of a tour."""

from typing import TYPE_CHECKING

import numpy as np

from domains.tsp.instance import Instance

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_MARKED = 500


def draw_tour(instance: Instance, tour: np.ndarray, axes: "Axes") -> None:
    """Draw the tour on a map. Cities with no coordinates are laid out from their distances."""
    if instance.points is None and instance.matrix is not None:
        points = _lay_out(instance.matrix)
    else:
        points = np.degrees(instance.coordinates) if instance.radius else instance.coordinates
    is_small = instance.size <= _MOST_MARKED
    across, up = points[np.append(tour, tour[:1])].T
    axes.plot(across, up, ".-" if is_small else "-", linewidth=1 if is_small else 0.4, markersize=4)
    axes.set_aspect("equal", adjustable="datalim")
    axes.set_axis_off()


def _lay_out(matrix: np.ndarray) -> np.ndarray:
    """Classical multidimensional scaling, from the distances to a sample of the cities."""
    squared = matrix[:, :: 1 + len(matrix) // _MOST_MARKED] ** 2
    squared -= squared.mean(axis=0)
    squared -= squared.mean(axis=1, keepdims=True)
    vectors, values, _ = np.linalg.svd(squared, full_matrices=False)
    return vectors[:, :2] * np.sqrt(values[:2])
