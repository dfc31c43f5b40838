"""Anytime performance over all instances, as empirical distributions of the time to a target."""

from collections import defaultdict
from functools import partial

import numpy as np
import pandas as pd

from experiments.report.charts.lines import Panel, draw_lines
from experiments.report.charts.sheet import Chart
from experiments.report.names import Names
from experiments.report.sections import Block
from experiments.report.tables import count
from experiments.statistics.samples import TOLERANCE, Sample

# What a target leaves of the way from the median first cost to the best cost of any run.
_LEFT = np.append(np.logspace(-0.2, -4, 20), 0)
# Seconds and steps alike lie on this grid.
_MOMENTS = np.logspace(-6, 13, 19 * 20 + 1)


class Anytime:
    """Gathers the instances one by one, so that their traces need not all be in memory."""

    def __init__(self, names: Names, methods: set[str]) -> None:
        self._names = names
        self._methods = [method for method in names.keys if method in methods]
        self._shares: defaultdict[str, list[dict[str, np.ndarray]]] = defaultdict(list)
        self._longest: defaultdict[str, float] = defaultdict(float)

    def add(self, sample: Sample, traces: pd.DataFrame) -> None:
        """Take in an instance, unless it lacks a method."""
        if set(traces["hyper_heuristic"]) == set(self._methods):
            self._shares[sample.clock].append(shares_reached(traces, sample.clock, _MOMENTS))
            longest = max(sample.runs[sample.clock].max(), traces[sample.clock].max())
            self._longest[sample.clock] = max(self._longest[sample.clock], longest)

    def charts(self) -> list[Block]:
        """Return a chart for the instances that go by seconds, and one for those by steps."""
        return [self._chart(clock, instances) for clock, instances in self._shares.items()]

    def _chart(self, clock: str, instances: list[dict[str, np.ndarray]]) -> Chart:
        means = {x: np.mean([each[x] for each in instances], axis=0) for x in self._methods}
        stop = np.searchsorted(_MOMENTS, max(self._longest[clock], clock == "steps")) + 1
        first = int(np.argmax(np.any(list(means.values()), axis=0)))
        start = max(0, first - 1, np.searchsorted(_MOMENTS, 0.999) if clock == "steps" else 0)
        shown = slice(min(start, stop - 1), stop)
        curves = self._names.for_chart({x: (_MOMENTS[shown], means[x][shown]) for x in means})
        best_first = sorted(curves, key=lambda label: -curves[label][1].sum())
        panels = [Panel(curves, "share of targets reached", "linear")]
        note = (
            "The share of all pairs of a run and a target that have been reached, on "
            f"{count(len(instances), 'instance')}. Higher is better. An instance's {len(_LEFT)} "
            "targets lie ever closer to the best cost of any run, which is the last."
        )
        draw = partial(draw_lines, panels, clock, best_first)
        return Chart(f"ecdf {clock}", f"Anytime performance (ECDF) by {clock}", draw, note)


def shares_reached(traces: pd.DataFrame, clock: str, moments: np.ndarray) -> dict[str, np.ndarray]:
    """Return by method the share of its runs' targets that are reached at each moment."""
    runs = traces.groupby(["hyper_heuristic", "run"], sort=False)
    costs, efforts = traces["cost"].to_numpy(float), traces[clock].to_numpy(float)
    best, first = costs.min(), runs["cost"].first().median()
    noise = 0 if (2 * best).is_integer() else TOLERANCE * abs(best)
    targets = best + _LEFT * (first - best) + noise
    times = defaultdict(list)
    for (method, _), at in runs.indices.items():
        times[method].append(np.append(efforts[at], np.inf)[np.searchsorted(-costs[at], -targets)])
    return {
        method: np.searchsorted(np.sort(own, axis=None), moments, side="right") / np.size(own)
        for method, own in times.items()
    }
