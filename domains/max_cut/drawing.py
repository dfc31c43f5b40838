"""A picture of a cut."""

from typing import TYPE_CHECKING

import numpy as np

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def draw_cut(ends: np.ndarray, sides: np.ndarray, axes: "Axes") -> None:
    """Draw a dot for each edge, with the nodes sorted by side, so that the cut forms a block."""
    ranks = np.argsort(np.argsort(sides, kind="stable"))
    low, high = np.sort(ranks[ends], axis=1).T
    is_cut = sides[ends[:, 0]] != sides[ends[:, 1]]
    size = float(np.clip(4000 / len(ends), 1, 20))
    for chosen, label, colour in ((is_cut, "cut edge", "C0"), (~is_cut, "other edge", "C3")):
        axes.scatter(low[chosen], high[chosen], size, colour, lw=0, label=label, rasterized=True)
    axes.set(xlabel="one node, sorted by side", ylabel="the other node", aspect="equal")
    axes.legend(loc="lower right", markerscale=(20 / size) ** 0.5)
