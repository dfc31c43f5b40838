"""A picture of a packing."""

from typing import TYPE_CHECKING

import numpy as np

from domains.bin_packing.instance import Instance
from domains.common.drawing import draw_boxes

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def draw_bins(instance: Instance, bins: list[np.ndarray], axes: "Axes") -> None:
    """Draw each bin as a stack of its items, coloured by size, the fullest bin first."""
    order = np.argsort(-instance.loads(bins), kind="stable")
    stacks = [np.sort(instance.sizes[bins[index]])[::-1] / instance.scale for index in order]
    sizes = np.concatenate(stacks)
    tops = np.concatenate([np.cumsum(stack) for stack in stacks])
    numbers = np.arange(1, len(stacks) + 1).repeat([len(stack) for stack in stacks])
    draw_boxes(axes, (numbers - 0.5, numbers + 0.5), (tops - sizes, tops), sizes, "viridis")
    axes.axhline(instance.capacity / instance.scale, color="black", linewidth=0.8)
    axes.locator_params(axis="x", integer=True)
    axes.set(xlabel="bin, by falling load", ylabel="load")
