"""A picture of a square."""

from typing import TYPE_CHECKING

import numpy as np

from domains.magic_square.instance import BLOCK, Instance

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_PIXELS = 600
_LARGEST_ORDER_WITH_NUMBERS = 20


def draw_square(instance: Instance, square: np.ndarray, axes: "Axes") -> None:
    """Shade the cells by their numbers, print those if they fit, and outline the block."""
    order = instance.order
    stride = -(-order // _MOST_PIXELS)
    far = order + 0.5
    axes.imshow(
        square[::stride, ::stride],
        cmap="Blues",
        vmin=0,
        vmax=square.size,
        extent=(0.5, far, far, 0.5),
        interpolation="nearest",
    )
    axes.set(xlabel="column", ylabel="row")
    axes.locator_params(integer=True)
    if order <= _LARGEST_ORDER_WITH_NUMBERS:
        size = min(14, 110 / order)
        for (row, column), number in np.ndenumerate(square):
            colour = "white" if number > 0.6 * square.size else "black"
            axes.text(
                column + 1, row + 1, str(number), ha="center", va="center", size=size, color=colour
            )
    if instance.block_at is not None:
        corner = np.array(instance.block_at) - 0.5
        rows, columns = (corner + len(BLOCK) * np.array([[0, 0], [0, 1], [1, 1], [1, 0]])).T
        axes.fill(columns, rows, fill=False, edgecolor="tab:red", linewidth=2, clip_on=False)
