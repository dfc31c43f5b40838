"""The figures for each method on each instance."""

import json
import math

import numpy as np
import pandas as pd

from experiments.catalogue.entries import PAIRED_OBJECTIVES
from experiments.statistics.samples import Sample, merge_noise, samples

_KEYS = ["domain", "instance", "hyper_heuristic"]
_COLUMNS = [
    *("runs", "feasible", "mean", "deviation", "median", "best", "steps", "success_rate"),
    *(
        f"{figure}_{clock}_to_target"
        for clock in ("seconds", "steps")
        for figure in ("mean", "deviation", "median", "best")
    ),
    *("at_best_known", "mean_gap", "best_gap"),
]


def summarise(results: pd.DataFrame) -> pd.DataFrame:
    """Return a row per domain, instance and method. A figure that does not apply is NaN.

    `mean`, `deviation`, `median` and `best` are of costs, and `steps` is the mean per run. The
    `..._to_target` columns cover solved runs only, except the median, which is infinite unless
    most runs are solved. Gaps to the best known value are in percent.
    """
    rows = [
        {"domain": sample.domain, "instance": sample.instance, "hyper_heuristic": method} | row
        for sample in samples(results)
        for method, row in summarise_sample(sample).items()
    ]
    return pd.DataFrame(rows, columns=_KEYS + _COLUMNS).set_index(_KEYS)


def summarise_sample(sample: Sample) -> dict[str, dict[str, float]]:
    """Return the figures that apply to one instance, by method."""
    columns = {name: sample.runs[name].to_numpy(float) for name in ("seconds", "steps", "feasible")}
    reached, gaps = _against_best_known(sample)
    rows = {}
    for method, runs in sample.methods.items():
        row = {"runs": len(runs), "feasible": int(columns["feasible"][runs].sum())}
        figures = _describe(sample.costs[runs]) | {"steps": columns["steps"][runs].mean()}
        if sample.has_goal:
            figures["success_rate"] = sample.solved[runs].mean()
            for clock in ("seconds", "steps"):
                efforts = np.where(sample.solved[runs], columns[clock][runs], np.inf)
                figures |= {f"{key}_{clock}_to_target": x for key, x in _describe(efforts).items()}
        if sample.best_known:
            figures["at_best_known"] = int(reached[runs].sum())
            figures["mean_gap"] = gaps[runs].mean()
            figures["best_gap"] = gaps[runs][sample.costs[runs].argmin()]
        rows[method] = row | figures
    return rows


def objective_pairs(sample: Sample) -> list[tuple[float, ...]]:
    """Return each run's two objectives, or [] unless the domain has such a pair."""
    names = PAIRED_OBJECTIVES.get(sample.domain)
    if names is None:
        return []
    parts = map(json.loads, sample.runs["objectives"])
    return [tuple(part.get(name, math.nan) for name in names) for part in parts]


def paired_costs(sample: Sample) -> dict[str, dict[str, str]]:
    """Return each method's `best` and `median` as "tpd/tms" or the like, or {} without a pair.

    A rounded cost would hide the second objective. Of two middle runs, the better is taken.
    """
    pairs, costs = objective_pairs(sample), {}
    for method, runs in sample.methods.items() if pairs else ():
        ranked = sorted(pairs[run] for run in runs)
        texts = [f"{first:.0f}/{second:.0f}" for first, second in ranked]
        costs[method] = {"best": texts[0], "median": texts[(len(texts) - 1) // 2]}
    return costs


def _describe(values: np.ndarray) -> dict[str, float]:
    finite = values[np.isfinite(values)]
    return {
        "mean": finite.mean() if len(finite) else math.nan,
        "deviation": merge_noise(finite).std(ddof=1) if len(finite) > 1 else math.nan,
        "median": np.median(values),
        "best": finite.min() if len(finite) else math.nan,
    }


def _against_best_known(sample: Sample) -> tuple[np.ndarray, np.ndarray]:
    """Return whether each run is as good as the best known value, and its gap in percent."""
    known = sample.best_known
    if known is None:
        return np.empty(0), np.empty(0)
    if known.cost is not None:
        merged = merge_noise(np.append(sample.costs, known.cost))
        return merged[:-1] <= merged[-1], _gaps(merged[:-1], merged[-1])
    pairs = objective_pairs(sample)
    first, second = np.array(pairs, float).T
    if sample.domain == "school_timetabling":
        # Soft costs say nothing between timetables that break different hard constraints.
        gaps = np.where(first == known.parts[0], _gaps(second, known.parts[1]), np.nan)
    else:
        gaps = _gaps(first, known.parts[0])
    return np.array([pair <= known.parts for pair in pairs]), gaps


def _gaps(costs: np.ndarray, known: float) -> np.ndarray:
    if known == 0:
        return np.where(costs == 0, 0.0, np.nan)
    return 100 * (costs - known) / abs(known)
