"""The linear model of run time in Kheiri and Özcan (2014), section 4.3."""

import re

import numpy as np
import pandas as pd

from experiments.statistics.samples import Sample, samples

_KEYS = ["domain", "options", "hyper_heuristic"]
_FEWEST_SIZES = 2


def fit_run_time(results: pd.DataFrame) -> pd.DataFrame:
    """Fit milliseconds to the target = `a` · n by least squares, for each method.

    n is a magic square's order, or the SIZE of `random:SIZE`. The fit and its `rmse`, also in
    milliseconds, cover the `solved` runs, which must span two `sizes` or more.
    """
    rows = []
    for keys, runs in sized_runs(results).groupby(_KEYS, sort=False):
        solved = runs[runs["solved"]]
        if solved["size"].nunique() >= _FEWEST_SIZES:
            sizes, times = solved["size"].to_numpy(float), 1000 * solved["seconds"].to_numpy(float)
            slope = sizes @ times / (sizes @ sizes)
            rmse = np.sqrt(np.mean((times - slope * sizes) ** 2))
            counts = solved["size"].nunique(), len(solved), len(runs) - len(solved)
            rows.append((*keys, slope, rmse, *counts))
    columns = [*_KEYS, "a", "rmse", "sizes", "solved", "unsolved"]
    return pd.DataFrame(rows, columns=columns).set_index(_KEYS)


def sized_runs(results: pd.DataFrame) -> pd.DataFrame:
    """Return the runs that aim for a target on an instance of known `size`, and if `solved`."""
    parts = [
        sample.runs[[*_KEYS, "seconds"]].assign(size=size, solved=sample.solved)
        for sample in samples(results)
        if sample.has_goal and (size := _size(sample))
    ]
    return (
        pd.concat(parts) if parts else pd.DataFrame(columns=[*_KEYS, "seconds", "size", "solved"])
    )


def _size(sample: Sample) -> int | None:
    pattern = r"(\d+)(?:\s*@.*)?" if sample.domain == "magic_square" else r"random:(\d+)(?::\d+)?"
    match = re.fullmatch(pattern, sample.first["name"].strip(), re.IGNORECASE)
    return int(match[1]) if match else None
