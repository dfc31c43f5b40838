"""How the best cost falls during a run."""

import numpy as np
import pandas as pd

from experiments.report.charts import line_chart
from experiments.report.sections import Block
from experiments.statistics.samples import Sample

_POINTS = 60
# Before this share of the longest run, constructions would flatten all the rest of the chart.
_FIRST_SHARE = 1e-3


def convergence(sample: Sample, traces: pd.DataFrame, best_first: list[str]) -> list[Block]:
    """Return a chart of each method's median best cost so far, if the runs have traces."""
    ends = {
        method: efforts.max()
        for method, efforts in sample.by_method(sample.runs[sample.clock].to_numpy(float)).items()
    }
    # Below the quickest method's end, so that every method gets a curve.
    start = min(_FIRST_SHARE * max(ends.values()), 0.1 * min(ends.values()))
    start = max(start, 1 if sample.clock == "steps" else 1e-6)
    lines = {}
    for method, points in traces.groupby("hyper_heuristic", sort=False):
        if method in ends:
            moments = np.geomspace(start, max(ends[method], start), _POINTS)
            lines[method] = moments, median_so_far(points, sample.clock, moments)
    if not lines:
        return []
    return [line_chart("Median best cost so far", (sample.clock, "cost"), lines, best_first)]


def median_so_far(points: pd.DataFrame, clock: str, moments: np.ndarray) -> np.ndarray:
    """Return the median over runs of the best cost at each moment.

    A run counts as infinite before its first solution, and keeps its last cost after its end.
    """
    runs, efforts, costs = (points[name].to_numpy(float) for name in ("run", clock, "cost"))
    starts = np.flatnonzero(np.diff(runs)) + 1
    curves = [
        np.append(np.inf, cost)[np.searchsorted(effort, moments, side="right")]
        for effort, cost in zip(np.split(efforts, starts), np.split(costs, starts), strict=True)
    ]
    return np.median(curves, axis=0)
