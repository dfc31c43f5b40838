"""Many boxes in one picture."""

from typing import TYPE_CHECKING

import numpy as np

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_OUTLINED = 500

Spans = tuple[np.ndarray, np.ndarray]


def draw_boxes(axes: "Axes", across: Spans, up: Spans, shades: np.ndarray, palette: str) -> None:
    """Draw a box for each horizontal and vertical span, coloured by `shades`."""
    from matplotlib.collections import PolyCollection

    (left, right), (bottom, top) = across, up
    corners = np.array([[left, bottom], [right, bottom], [right, top], [left, top]])
    is_sparse = len(shades) <= _MOST_OUTLINED
    boxes = PolyCollection(
        list(corners.transpose(2, 0, 1)),
        array=shades,
        cmap=palette,
        edgecolors="white",
        linewidths=0.4 if is_sparse else 0,
        antialiased=is_sparse,
        # Thousands of boxes would swell a vector image.
        rasterized=not is_sparse,
    )
    axes.add_collection(boxes)
    axes.autoscale_view()
