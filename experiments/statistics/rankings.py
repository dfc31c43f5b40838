"""Rankings across instances. Each takes medians: a row per instance, a column per method."""

import math

import numpy as np
import pandas as pd
from scipy import stats

from experiments.statistics.pairwise import SIGNIFICANCE
from experiments.statistics.permutations import friedman_p_value
from experiments.statistics.samples import TOLERANCE, merge_noise

POINTS = (10, 8, 6, 5, 4, 3, 2, 1)


def formula_one(medians: pd.DataFrame, tolerance: float = TOLERANCE) -> pd.DataFrame:
    """Return the points of CHeSC 2011 for each instance and method. `.sum()` gives the totals.

    The eight lowest medians earn 10, 8, 6, 5, 4, 3, 2 and 1. Those equal to within the relative
    `tolerance` share the points of their places. The published totals have a tolerance of 0.
    """
    merged = _merged(medians, tolerance)
    first = merged.rank(axis="columns", method="min").to_numpy(int)
    last = merged.rank(axis="columns", method="max").to_numpy(int)
    earned = np.cumsum([0, *POINTS, *[0] * len(medians.columns)])
    points = (earned[last] - earned[first - 1]) / (last - first + 1)
    return pd.DataFrame(points, medians.index, medians.columns)


def mean_ranks(medians: pd.DataFrame) -> pd.Series:
    """Return each method's Friedman mean rank, where 1 is the best and ties share their ranks."""
    return _merged(medians).rank(axis="columns").mean()


def friedman(medians: pd.DataFrame) -> float:
    """Return the p-value of Friedman's test, or NaN below three methods or two instances."""
    merged = _merged(medians).to_numpy()
    if merged.shape[0] < 2 or merged.shape[1] < 3:
        return math.nan
    return friedman_p_value(merged)


def critical_difference(medians: pd.DataFrame) -> float:
    """Return by how much two mean ranks must differ in Nemenyi's test at 95% (Demšar 2006).

    It is infinite unless Friedman's test finds a difference first.
    """
    instances, methods = medians.shape
    if (
        instances < 2
        or methods < 2
        or friedman_p_value(_merged(medians).to_numpy()) >= SIGNIFICANCE
    ):
        return math.inf
    spread = stats.studentized_range.ppf(1 - SIGNIFICANCE, methods, math.inf)
    return float(spread * math.sqrt(methods * (methods + 1) / (12 * instances)))


def normalise(medians: pd.DataFrame) -> pd.DataFrame:
    """Scale each instance's medians from 0, the best, to 1 (Kheiri 2014, equation 5.1).

    Where all are equal, all are 0.
    """
    merged = _merged(medians)
    best, worst = merged.min(axis="columns"), merged.max(axis="columns")
    return merged.sub(best, axis="index").div((worst - best).replace(0, 1), axis="index")


def _merged(medians: pd.DataFrame, tolerance: float = TOLERANCE) -> pd.DataFrame:
    """Make near-equal medians equal. A missing one comes last."""
    rows = [merge_noise(row, tolerance) for row in medians.fillna(np.inf).to_numpy(float)]
    return pd.DataFrame(np.reshape(rows, medians.shape), medians.index, medians.columns)
