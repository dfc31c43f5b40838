"""A picture of a packing."""

from typing import TYPE_CHECKING

import numpy as np

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def draw_items(profits: np.ndarray, weights: np.ndarray, packed: np.ndarray, axes: "Axes") -> None:
    """Draw each item by its weight and its profit."""
    for value, label, colour in ((0, "left out", "0.7"), (1, "packed", "C0")):
        chosen = packed == value
        axes.scatter(weights[chosen], profits[chosen], 8, colour, label=label, rasterized=True)
    axes.set(xlabel="weight", ylabel="profit")
    axes.legend(loc="upper left")
