"""The critical-difference diagram of Demšar (2006)."""

import math
from collections.abc import Mapping

from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from experiments.report.charts.sheet import LINE, MARGIN, new_figure, place, width_of

_BAR = 0.45  # the room for a bar, in rows


def draw_critical(ranks: Mapping[str, float], difference: float) -> Figure:
    """Draw the mean ranks, the best first, with a bar across each group that is not told apart."""
    labels = [f"{label} ({rank:.2f})" for label, rank in ranks.items()]
    values = list(ranks.values())
    groups = alike_groups(values, difference)
    first_row = _BAR * len(groups) + 0.9
    rows, above = first_row + len(values) - 0.4, (4.2 if math.isfinite(difference) else 2.6) * LINE
    figure = new_figure(above + rows * LINE + MARGIN)
    left = width_of(labels) + 4 * MARGIN
    axes = place(figure.add_subplot(), left, above, rows * LINE, right=0.12)
    edge = 1 - 0.02 * (len(values) - 1)
    for number, (label, rank) in enumerate(zip(labels, values, strict=True)):
        row = first_row + number
        axes.plot([rank, rank, edge], [0, row, row], color="0.35", linewidth=0.5, clip_on=False)
        axes.text(-0.035, row, label, ha="right", va="center", transform=axes.get_yaxis_transform())
    for number, (low, high) in enumerate(groups, 1):
        axes.plot(
            [low, high], [_BAR * number] * 2, "k", lw=2, solid_capstyle="round", clip_on=False
        )
    if math.isfinite(difference):
        ends = [1, min(1 + difference, len(values))]
        axes.plot(ends, [-3.2] * 2, "|-", color="black", linewidth=0.8, markersize=4, clip_on=False)
        axes.text(
            -0.035,
            -3.2,
            f"CD = {difference:.2f}",
            ha="right",
            va="center",
            transform=axes.get_yaxis_transform(),
        )
    axes.set(xlim=(1, len(values)), ylim=(rows, 0), yticks=[], xlabel="mean rank")
    ticks = MaxNLocator(7, integer=True, steps=[1, 2, 5, 10]).tick_values(1, len(values))
    axes.set_xticks(sorted({1, *(int(tick) for tick in ticks if 1 <= tick <= len(values))}))
    axes.xaxis.tick_top()
    axes.xaxis.set_label_position("top")
    axes.spines[["left", "bottom"]].set_visible(False)
    axes.spines["top"].set_visible(True)
    return figure


def alike_groups(ranks: list[float], difference: float) -> list[tuple[float, float]]:
    """Return the ends of each longest run of sorted ranks that lie within the difference."""
    groups, reached = [], 0
    for start, rank in enumerate(ranks):
        end = max(at for at, other in enumerate(ranks) if other - rank < difference)
        if end > max(start, reached):
            groups.append((rank, ranks[end]))
            reached = end
    return groups
