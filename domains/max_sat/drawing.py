"""A picture of an assignment."""

from typing import TYPE_CHECKING

import numpy as np

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def draw_clauses(true_counts: np.ndarray, axes: "Axes") -> None:
    """Draw how many clauses have each number of true literals, with the broken ones in red."""
    clauses = np.bincount(true_counts, minlength=2)
    colours = ["tab:red"] + ["tab:blue"] * (len(clauses) - 1)
    axes.bar_label(axes.bar(np.arange(len(clauses)), clauses, color=colours))
    axes.locator_params(integer=True)
    axes.set(xlabel="true literals in the clause", ylabel="clauses")
