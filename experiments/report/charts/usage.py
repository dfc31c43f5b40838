"""How much each method used each heuristic."""

from collections.abc import Mapping

import numpy as np
from matplotlib.figure import Figure

from experiments.report.charts.sheet import LINE, MARGIN, WIDTH, new_figure, place, width_of

_WIDEST_CELL = 0.5


def draw_usage(shares: Mapping[str, np.ndarray], heuristics: list[str]) -> Figure:
    """Draw a row for each heuristic and a column for each method, with percentages in the cells."""
    left = width_of(heuristics) + 3 * MARGIN
    cell = min(_WIDEST_CELL, (WIDTH - left - MARGIN) / len(shares))
    is_upright = width_of(shares) > cell - MARGIN
    above = (width_of(shares) if is_upright else LINE) + 3 * MARGIN
    height = LINE * len(heuristics)
    figure = new_figure(above + height + 1.6 * LINE)
    axes = place(figure.add_subplot(), left, above, height, WIDTH - left - cell * len(shares))
    table = np.nan_to_num(np.column_stack(list(shares.values())))
    darkest = table.max() or 1
    axes.pcolormesh(table, cmap="Blues", vmin=0, vmax=darkest, edgecolors="white", linewidth=0.4)
    for (row, column), share in np.ndenumerate(table):
        colour = "white" if share > 0.6 * darkest else "black"
        text = "<1" if 0 < share < 0.5 else f"{share:.0f}"
        axes.text(column + 0.5, row + 0.55, text, ha="center", va="center", color=colour, size=6)
    for row, name in enumerate(heuristics):
        axes.text(-MARGIN / cell, row + 0.55, name, ha="right", va="center")
    for column, label in enumerate(shares):
        axes.text(column + 0.5, -0.3, label, ha="center", va="bottom", rotation=90 * is_upright)
    axes.text(len(shares), len(heuristics) + 0.4, "% of a method's calls", ha="right", va="top")
    axes.set(xlim=(0, len(shares)), ylim=(len(heuristics), 0))
    axes.set_axis_off()
    return figure
