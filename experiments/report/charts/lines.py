"""Line charts. Dashes and markers tell the lines apart in grey, and colours do on a screen."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from experiments.report.charts.scales import fit_axis
from experiments.report.charts.sheet import (
    LINE,
    MARGIN,
    WIDTH,
    new_figure,
    place,
    rows_for,
    width_of,
)

# The colours of Okabe and Ito, which colour-blind readers can tell apart.
_STYLES = [
    {"color": colour, "linestyle": dashes, "marker": marker}
    for colour, dashes, marker in zip(
        ["#0072b2", "#d55e00", "#009e73", "#000000", "#cc79a7", "#e69f00", "#56b4e9", "#8c6d31"],
        ["-", "--", "-.", ":"] * 2,
        "os^DvPX*",
        strict=True,
    )
]
_SHARED = {"linewidth": 1.0, "markersize": 3.2, "markeredgewidth": 0.6, "markerfacecolor": "white"}
_OTHERS: dict[str, Any] = {"color": "0.78", "linewidth": 0.5}
_MARKERS, _HANDLE = 5, 0.45

Curves = Mapping[str, tuple[np.ndarray, np.ndarray]]


class Panel(NamedTuple):
    """Curves by label, with the title and the scale of their vertical axis."""

    curves: Curves
    title: str
    scale: str = "auto"


def draw_lines(panels: Sequence[Panel], x_title: str, best_first: Sequence[str]) -> Figure:
    """Draw panels over one horizontal axis. If styles run out, the best lines get them."""
    labels = list(panels[0].curves)
    named = labels if len(labels) <= len(_STYLES) else [x for x in best_first if x in labels]
    styles = {label: _SHARED | style for label, style in zip(named, _STYLES, strict=False)}
    legend = styles | ({"the others": _OTHERS} if len(labels) > len(styles) else {})
    columns = max(1, min(len(legend), int(WIDTH / (width_of(legend) + _HANDLE))))
    height, between = 1.7 if len(panels) == 1 else 1.35, 0.12
    total = len(panels) * (height + between) + 2.6 * LINE + rows_for(len(legend), columns)
    figure = new_figure(total + MARGIN)
    all_axes, widths = [figure.add_subplot() for _ in panels], []
    for axes, (curves, title, scale) in zip(all_axes, panels, strict=True):
        _plot(axes, curves, styles)
        fit_axis(axes, "x", (x for x, _ in panels[0].curves.values()), x_title)
        widths.append(width_of(fit_axis(axes, "y", (y for _, y in curves.values()), title, scale)))
    for number, axes in enumerate(all_axes):
        left = min(max(widths), 1.2) + LINE * (1 + max(x.title.count("\n") for x in panels)) + 0.11
        place(axes, left, 2 * MARGIN + number * (height + between), height)
        axes.yaxis.set_label_coords(-(max(widths) + 0.09) / (WIDTH - left - 0.16), 0.5)
        if axes is not all_axes[-1]:
            axes.set(xlabel="", xticklabels=[])
    handles = [Line2D([], [], **style) for style in legend.values()]
    # A label that begins with an underscore would be left out.
    texts = [f" {label}" for label in legend]
    spacing = {"handlelength": 3, "handletextpad": 0.2, "columnspacing": 1, "labelspacing": 0.3}
    figure.legend(
        handles, texts, loc="lower center", ncols=columns, frameon=False, borderaxespad=0, **spacing
    )
    return figure


def _plot(axes: Axes, curves: Curves, styles: Mapping[str, dict[str, Any]]) -> None:
    others = [
        np.column_stack([[*x, np.nan], [*y, np.nan]])
        for label, (x, y) in curves.items()
        if label not in styles
    ]
    if others:
        axes.plot(*np.concatenate(others).T, **_OTHERS)
    for number, (label, style) in enumerate(styles.items()):
        x, y = curves[label]
        # Each line has its markers at other places, and one at its end.
        stride = max(1, len(x) // _MARKERS)
        marked = [*range(stride * number // len(styles), len(x) - 1, stride), len(x) - 1]
        axes.plot(x, y, markevery=marked if len(x) else None, **style)
