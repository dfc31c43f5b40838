"""The geometry of box plots and line charts. templates/charts.jinja draws it as SVG.

SVG keeps labels as text, and a report with hundreds of charts is written in seconds.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from experiments.report.scales import Scale

# How many lines can be told apart by colour. The rest are grey.
COLOURS = 8


@dataclass
class Box:
    """Positions of a box's whiskers and quartiles, from left to right, and of its outliers."""

    label: str
    marks: list[float]
    outliers: list[float]
    remark: str


@dataclass
class BoxPlot:
    """A horizontal box for each method, on one scale."""

    caption: str
    axis: str
    ticks: list[tuple[float, str]]
    boxes: list[Box]
    kind: str = "boxes"


@dataclass
class Curve:
    """A line's SVG points, its end, and its colour from 1, or 0 for grey."""

    label: str
    points: str
    end: tuple[float, float]
    colour: int


@dataclass
class LineChart:
    """Curves on two axes."""

    caption: str
    x_axis: str
    y_axis: str
    x_ticks: list[tuple[float, str]]
    y_ticks: list[tuple[float, str]]
    curves: list[Curve]
    kind: str = "lines"


def box_plot(
    caption: str, quantity: str, values: Mapping[str, np.ndarray], *, linear: bool = False
) -> BoxPlot:
    """Return Tukey's boxes. Infinite values are unsolved runs, counted beside the box."""
    scale = Scale.fitting(values.values(), 24, 376, linear=linear)
    boxes = [_box(label, sample, scale) for label, sample in values.items()]
    return BoxPlot(caption, scale.title(quantity), scale.ticks(), boxes)


def line_chart(
    caption: str,
    quantities: tuple[str, str],
    lines: Mapping[str, tuple[np.ndarray, np.ndarray]],
    best_first: Sequence[str] = (),
    *,
    linear: bool = False,
) -> LineChart:
    """Return a curve for each pair of x and y. If colours run out, the best lines get them."""
    lines = {label: (x[np.isfinite(y)], y[np.isfinite(y)]) for label, (x, y) in lines.items()}
    x_scale = Scale.fitting((x for x, _ in lines.values()), 80, 500, linear=linear)
    y_scale = Scale.fitting((y for _, y in lines.values()), 230, 12, linear=linear)
    ranked = [label for label in best_first if label in lines]
    order = ranked if ranked and len(lines) > COLOURS else list(lines)
    colours = {label: number for number, label in enumerate(order[:COLOURS], 1)}
    curves = [
        _curve(label, x_scale(x), y_scale(y), colours.get(label, 0))
        for label, (x, y) in lines.items()
        if len(x)
    ]
    curves.sort(key=lambda curve: curve.colour)
    titles = x_scale.title(quantities[0]), y_scale.title(quantities[1])
    return LineChart(caption, *titles, x_scale.ticks(), y_scale.ticks(), curves)


def _box(label: str, values: np.ndarray, scale: Scale) -> Box:
    finite = values[np.isfinite(values)]
    remark = f"{len(values) - len(finite)} unsolved" if len(finite) < len(values) else ""
    if not len(finite):
        return Box(label, [], [], remark)
    lower, median, upper = np.percentile(finite, [25, 50, 75])
    reach = 1.5 * (upper - lower)
    is_inside = (finite >= lower - reach) & (finite <= upper + reach)
    inside = np.append(finite[is_inside], [lower, upper])
    marks = scale(np.array([inside.min(), lower, median, upper, inside.max()]))
    return Box(label, marks.tolist(), np.unique(scale(finite[~is_inside])).tolist(), remark)


def _curve(label: str, x: np.ndarray, y: np.ndarray, colour: int) -> Curve:
    # Points inside a level stretch add nothing to the line.
    keep = np.ones(len(y), bool)
    keep[1:-1] = (y[1:-1] != y[:-2]) | (y[1:-1] != y[2:])
    points = " ".join(f"{a:g},{b:g}" for a, b in zip(x[keep], y[keep], strict=True))
    return Curve(label, points, (float(x[-1]), float(y[-1])), colour)
