"""How the best cost falls during a run."""

from functools import partial

import numpy as np
import pandas as pd

from experiments.report.charts.lines import Panel, draw_lines
from experiments.report.charts.sheet import Chart
from experiments.report.names import Names
from experiments.report.sections import Block
from experiments.statistics.samples import Sample, merge_noise

_POINTS = 80
# Before this share of the longest run, constructions would flatten all the rest of the chart.
_FIRST_SHARE = 1e-3
_NOTE = (
    "The lower panel has the same curves as distances above the best final median, so that it "
    "shows how the runs end."
)


def convergence(
    sample: Sample, traces: pd.DataFrame, best_first: list[str], names: Names
) -> list[Block]:
    """Return a chart of each method's median best cost so far, if the runs have traces."""
    efforts = sample.by_method(sample.runs[sample.clock].to_numpy(float))
    ends = {method: values.max() for method, values in efforts.items()}
    # Below the quickest method's end, so that every method gets a curve.
    start = min(_FIRST_SHARE * max(ends.values()), 0.1 * min(ends.values()))
    start = max(start, 1 if sample.clock == "steps" else 1e-6)
    curves = {}
    for method, points in traces.groupby("hyper_heuristic", sort=False):
        if method in ends:
            moments = np.geomspace(start, max(ends[method], start), _POINTS)
            # A run's last best may come a rounding error after its end.
            costs = median_so_far(points, sample.clock, np.append(moments[:-1], np.inf))
            curves[names.in_chart(method)] = moments[np.isfinite(costs)], costs[np.isfinite(costs)]
    curves = {label: curve for label, curve in curves.items() if len(curve[0])}
    if not curves:
        return []
    panels = [Panel(curves, "median best cost\n")]
    if min(costs[-1] for _, costs in curves.values()):  # Above an end of 0, both would be the same.
        panels.append(Panel(above_the_best(curves), "above the best end\n", "log"))
    draw = partial(draw_lines, panels, sample.clock, list(map(names.in_chart, best_first)))
    name = f"convergence {sample.domain} {sample.instance}"
    return [Chart(name, "Median best cost so far", draw, _NOTE if panels[1:] else "")]


def above_the_best(
    curves: dict[str, tuple[np.ndarray, np.ndarray]],
) -> dict[str, tuple[np.ndarray, np.ndarray]]:
    """Return each curve less the lowest end. On a logarithmic axis, close ends then lie apart."""
    ends = np.unique(merge_noise(np.array([costs[-1] for _, costs in curves.values()])))
    # Distances far below that between the two best ends would only use up the axis.
    noise = (ends[1] - ends[0]) / 10 if len(ends) > 1 else 1e-9 * abs(ends[0])
    return {
        label: (moments, np.where(costs - ends[0] > noise, costs - ends[0], 0))
        for label, (moments, costs) in curves.items()
    }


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
