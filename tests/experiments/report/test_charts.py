import math

import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure

from experiments.report.anytime import shares_reached
from experiments.report.charts.boxes import summarise_box
from experiments.report.charts.critical import alike_groups
from experiments.report.charts.lines import Panel, draw_lines
from experiments.report.charts.scales import fit_axis
from experiments.report.convergence import above_the_best, median_so_far


def test_any_values_and_their_ticks_lie_on_the_axis():
    rng = np.random.default_rng(5)
    axes = Figure().add_subplot()
    for _ in range(500):
        offset = rng.choice([0, 0, 1, -1]) * 10.0 ** rng.integers(-3, 12)
        spread = rng.choice([0, 1, 1, 1], 4) * 10.0 ** rng.uniform(-6, 9, 4)
        values = offset + spread * rng.choice([1, 1e-6])
        axes.set_xscale("linear")
        labels = fit_axis(axes, "x", [values], "", rng.choice(["auto", "log", "linear"]))
        low, high = axes.get_xlim()
        assert all(low <= place <= high for place in [*axes.get_xticks(), *values]), values
        assert len(set(labels)) == len(labels) > 0, values


def test_a_box_has_quartiles_whiskers_and_outliers():
    assert summarise_box(np.array([0, 1, 2, 3, 32])) == ([0, 1, 2, 3, 3], [32])


def test_the_median_curve_waits_for_solutions_and_keeps_last_costs():
    points = [(1, 1, 9), (1, 2, 0), (2, 2, 8), (2, 5, 4), (3, 3, 7)]
    trace = pd.DataFrame(points, columns=["run", "seconds", "cost"])
    assert median_so_far(trace, "seconds", np.array([1, 2, 3, 9])).tolist() == [np.inf, 8, 7, 4]


def test_close_ends_of_a_long_fall_lie_points_apart_and_differ_in_grey():
    ends = [48191, 48200, 48230, 48300, 48500]
    curves = {str(end): (np.array([1, 100]), np.array([700_000, end])) for end in ends}
    figure = draw_lines([Panel(above_the_best(curves), "", "log")], "steps", [])
    (axes,) = figure.axes
    heights = [axes.transData.transform(line.get_xydata()[-1])[1] for line in axes.lines]
    assert np.diff(heights).min() * 72 / figure.dpi > 5
    assert len({(line.get_linestyle(), line.get_marker()) for line in axes.lines}) == len(ends)


@pytest.mark.parametrize(
    ("difference", "groups"),
    [
        (0.4, []),
        (1.1, [(1, 2), (3.5, 4)]),
        (1.6, [(1, 2), (2, 3.5), (3.5, 4)]),
        (math.inf, [(1, 4)]),
    ],
)
def test_a_bar_joins_each_longest_run_of_alike_ranks(difference, groups):
    assert alike_groups([1, 1.5, 2, 3.5, 4], difference) == groups


def test_the_ecdf_counts_the_pairs_of_a_run_and_a_target():
    points = [("a", 1, 0, 9), ("a", 1, 5, 0), ("a", 2, 0, 9), ("b", 1, 0, 9), ("b", 1, 2, 4)]
    traces = pd.DataFrame(points, columns=["hyper_heuristic", "run", "steps", "cost"])
    shares = shares_reached(traces, "steps", np.array([1, 2, 5]))
    assert shares["a"].tolist() == [0, 0, 0.5]
    assert shares["b"].tolist() == [0, 1 / 21, 1 / 21]
