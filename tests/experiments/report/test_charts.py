import numpy as np
import pandas as pd
import pytest

from experiments.report.charts import box_plot
from experiments.report.convergence import median_so_far
from experiments.report.scales import Scale


def test_any_values_and_their_ticks_lie_on_the_axis():
    rng = np.random.default_rng(5)
    for _ in range(500):
        offset = rng.choice([0, 0, 1, -1]) * 10.0 ** rng.integers(-3, 12)
        spread = rng.choice([0, 1, 1, 1], 4) * 10.0 ** rng.uniform(-6, 9, 4)
        values = offset + spread * rng.choice([1, 1e-6])
        scale = Scale.fitting([values], 0, 100)
        places, labels = zip(*scale.ticks(), strict=True)
        assert all(0 <= place <= 100 for place in [*places, *scale(values)]), values
        assert len(set(labels)) == len(labels), values


def test_a_box_has_quartiles_whiskers_outliers_and_unsolved_runs():
    values = np.array([0, 1, 2, 3, 32, np.inf])
    (box,) = box_plot("", "", {"a": values}, linear=True).boxes
    assert [(mark - 24) / 11 for mark in box.marks] == pytest.approx([0, 1, 2, 3, 3])
    assert (box.outliers, box.remark) == ([376], "1 unsolved")


def test_the_median_curve_waits_for_solutions_and_keeps_last_costs():
    points = [(1, 1, 9), (1, 2, 0), (2, 2, 8), (2, 5, 4), (3, 3, 7)]
    trace = pd.DataFrame(points, columns=["run", "seconds", "cost"])
    assert median_so_far(trace, "seconds", np.array([1, 2, 3, 9])).tolist() == [np.inf, 8, 7, 4]
