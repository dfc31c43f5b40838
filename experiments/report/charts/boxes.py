"""Box plots."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure

from experiments.report.charts.scales import fit_axis
from experiments.report.charts.sheet import LINE, MARGIN, new_figure, place, width_of

_ROW, _HALF = 1.2 * LINE, 0.33


def draw_boxes(values: Mapping[str, np.ndarray], quantity: str, scale: str = "auto") -> Figure:
    """Draw Tukey's box for each label. Infinite values are unsolved runs, counted beside it."""
    unsolved = [int(np.isinf(sample).sum()) for sample in values.values()]
    remarks = [f"{count} unsolved" if count else "" for count in unsolved]
    height = _ROW * len(values)
    figure = new_figure(height + MARGIN + 2.6 * LINE)
    left, right = width_of(values) + 2.5 * MARGIN, max(0.2, width_of(remarks) + 2.5 * MARGIN)
    axes = place(figure.add_subplot(), left, MARGIN, height, right)
    boxes = []
    outliers: list[tuple[float, float]] = []
    whiskers: list[tuple[float, float]] = []
    medians: list[tuple[float, float]] = []
    gap = np.nan, np.nan
    for row, (label, sample) in enumerate(values.items()):
        beside: dict[str, Any] = {"transform": axes.get_yaxis_transform(), "va": "center"}
        axes.text(-0.015, row, label, ha="right", **beside)
        if remarks[row]:
            axes.text(1.015, row, remarks[row], **beside)
        if len(finite := sample[np.isfinite(sample)]):
            (low, lower, median, upper, high), outside = summarise_box(finite)
            top, bottom = row - _HALF, row + _HALF
            boxes.append([(lower, top), (upper, top), (upper, bottom), (lower, bottom)])
            whiskers += [(low, row), (lower, row), gap, (upper, row), (high, row), gap]
            medians += [(median, top), (median, bottom), gap]
            outliers += [(value, row) for value in outside]
    axes.add_collection(
        PolyCollection(boxes, facecolors="#c9e1f5", edgecolors="0.2", linewidths=0.5)
    )
    axes.plot(*_columns(whiskers), color="0.2", linewidth=0.6)
    axes.plot(*_columns(medians), color="black", linewidth=1.3, solid_capstyle="butt")
    axes.plot(*_columns(outliers), "o", color="0.2", fillstyle="none", markersize=2.5, mew=0.5)
    axes.set(ylim=(len(values) - 0.5, -0.5), yticks=[])
    fit_axis(axes, "x", values.values(), quantity, scale)
    # A title that is centred on narrow axes would leave the figure.
    figure.supxlabel(
        axes.get_xlabel(), x=0.98, y=MARGIN / figure.get_figheight(), ha="right", size=7
    )
    axes.set_xlabel("")
    return figure


def summarise_box(values: np.ndarray) -> tuple[list[float], list[float]]:
    """Return the whiskers' ends and the quartiles from left to right, and the outliers."""
    lower, median, upper = np.percentile(values, [25, 50, 75])
    reach = 1.5 * (upper - lower)
    is_inside = (values >= lower - reach) & (values <= upper + reach)
    inside = np.append(values[is_inside], [lower, upper])
    return [inside.min(), lower, median, upper, inside.max()], np.unique(
        values[~is_inside]
    ).tolist()


def _columns(points: list[tuple[float, float]]) -> np.ndarray:
    return np.reshape(points, (-1, 2)).T
